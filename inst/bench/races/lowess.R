race(
  "LOWESS, 1e6",
  peer = "stats::lowess", data = function() wave(1e6),
  ours = function(d) fit_lowess(y ~ x, d, span = 0.3), theirs = function(d) lowess(d$x, d$y, 0.3)
)
race(
  "LOWESS, 2e4, delta = 0",
  peer = "stats::lowess", data = function() wave(2e4),
  ours = function(d) fit_lowess(y ~ x, d, span = 0.3, delta = 0),
  theirs = function(d) lowess(d$x, d$y, 0.3, delta = 0)
)
growth("fit_lowess", data = wave, run = function(d) fit_lowess(y ~ x, d), predict = TRUE)
growth("fit_lowess, delta = 0", data = wave, run = \(d) fit_lowess(y ~ x, d, delta = 0))
growth(
  "fit_mudrock",
  data = function(n) transform(data.frame(VS = runif(n, 1, 3)), VP = 1.2 * VS + rnorm(n, 1.3, 0.1)),
  run = function(d) fit_mudrock(VP ~ VS, d), predict = TRUE
)
