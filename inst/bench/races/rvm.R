# kernlab's sigma is 1 / (2 width^2). The error is against the true function, in new rows.
race(
  "RVM, 1,000 x 8",
  peer = "kernlab", needs = "kernlab", data = function() friedman(1000),
  ours = function(d) fit_rvm(y ~ ., d, width = sqrt(10)),
  theirs = function(d) kernlab::rvm(scale(d[1:8]), d$y, kpar = list(sigma = 0.05)),
  error = function(fit, d) {
    set.seed(2)
    new <- friedman(5000)
    predicted <- if (isS4(fit)) {
      kernlab::predict(fit, scale(new[1:8], colMeans(d[1:8]), sapply(d[1:8], sd)))
    } else {
      predict(fit, new)
    }
    sqrt(mean((predicted - attr(new, "truth"))^2))
  }
)
growth("fit_rvm", data = friedman, run = \(d) fit_rvm(y ~ ., d), sizes = c(2e3, 2e4))
growth("fit_rvm", data = friedman, run = \(d) fit_rvm(y ~ ., d), predict = TRUE)
