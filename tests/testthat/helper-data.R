# Friedman's (1991) simulated function of five predictors; any others are noise.
friedman <- function(n, p = 8, seed = 1) {
  withr::local_seed(seed)
  x <- matrix(stats::runif(n * p), n, dimnames = list(NULL, paste0("x", seq_len(p))))
  truth <- 10 * sin(pi * x[, 1] * x[, 2]) + 20 * (x[, 3] - 0.5)^2 + 10 * x[, 4] + 5 * x[, 5]
  structure(data.frame(x, y = truth + stats::rnorm(n)), truth = truth)
}

field_path <- function(...) {
  system.file("extdata", "field", ..., package = "lithofit", mustWork = TRUE)
}

# Public data that cannot be shipped with the package.
public_data <- function(...) {
  folder <- Sys.getenv("LITHOFIT_DATA")
  testthat::skip_if_not(dir.exists(folder), "LITHOFIT_DATA does not name a folder")
  file.path(folder, ...)
}
