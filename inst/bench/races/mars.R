race_earth <- function(label, rows, ...) {
  race(
    label,
    peer = "earth", needs = "earth", data = function() friedman(rows),
    ours = function(d) fit_mars(y ~ ., d, degree = 2, max_terms = 41, ...),
    theirs = function(d) earth::earth(y ~ ., d, degree = 2, nk = 41),
    error = function(fit, d) sqrt(mean((predict(fit, d) - d$y)^2))
  )
}

race_earth("MARS, 5e4 x 8, degree 2", 5e4)
race_earth("MARS, 5e4 x 8, degree 2, knots not thinned", 5e4, max_knots = 16000)
race_earth("MARS, 1,000 x 8, degree 2", 1000)

growth(
  "fit_mars",
  data = friedman, run = function(d) fit_mars(y ~ ., d, degree = 2, max_terms = 41), predict = TRUE
)
