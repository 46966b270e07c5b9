race(
  "Stepwise, 5e4 x 30",
  peer = "stats::step", data = function() friedman(5e4, 30),
  ours = function(d) fit_stepwise(y ~ ., d),
  theirs = function(d) step(lm(y ~ ., d), direction = "both", trace = 0),
  error = function(fit, d) sqrt(mean(residuals(fit)^2))
)
race(
  "Stepwise, 5e4 x 30, backward",
  peer = "leaps", needs = "leaps", data = function() friedman(5e4, 30),
  ours = function(d) fit_stepwise(y ~ ., d, direction = "backward"),
  theirs = function(d) leaps::regsubsets(y ~ ., d, nvmax = 30, method = "backward")
)
growth("fit_stepwise", data = friedman, run = function(d) fit_stepwise(y ~ ., d), predict = TRUE)
