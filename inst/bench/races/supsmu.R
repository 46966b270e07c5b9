race(
  "Supersmoother, 1e6",
  peer = "stats::supsmu", data = function() wave(1e6),
  ours = function(d) fit_supsmu(y ~ x, d), theirs = function(d) supsmu(d$x, d$y)
)
growth("fit_supsmu", data = wave, run = function(d) fit_supsmu(y ~ x, d), predict = TRUE)
