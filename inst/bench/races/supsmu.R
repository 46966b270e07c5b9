noisy_wave <- function(n) {
  x <- runif(n)
  data.frame(x = x, y = sin(8 * x) + rnorm(n))
}

race(
  "Supersmoother, 1e6",
  peer = "stats::supsmu", data = function() noisy_wave(1e6),
  ours = function(d) fit_supsmu(y ~ x, d), theirs = function(d) supsmu(d$x, d$y)
)
growth("fit_supsmu", data = noisy_wave, run = function(d) fit_supsmu(y ~ x, d), predict = TRUE)
