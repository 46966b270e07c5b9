# Simulated plugs. `truth` is log10 of the median permeability, about which the error is normal.
simulated_plugs <- function(n = 240, wells = 6, noise = 0.4, seed = 1) {
  withr::local_seed(seed)
  plugs <- data.frame(
    well = paste0("W", sort(rep_len(seq_len(wells), n))), depth = 2000 + seq_len(n) / 4,
    GR = stats::runif(n, 20, 100), RHOB = stats::runif(n, 2.2, 2.6), RT = 10^stats::runif(n)
  )
  plugs$truth <- 1 - 6 * (plugs$RHOB - 2.4) - (plugs$GR - 60) / 50
  plugs$perm <- 10^(plugs$truth + stats::rnorm(n, sd = noise))
  plugs
}

# A learner that ignores its data and predicts `value`.
constant_learner <- function(value) {
  function(formula, data) stats::lm(y ~ 1, data.frame(y = value))
}

# Three well-separated clouds of `each` rows, in rising order of GR.
simulated_facies <- function(each = 60, seed = 1) {
  withr::local_seed(seed)
  rock <- rep(1:3, each)
  data.frame(
    rock = c("sand", "lime", "shale")[rock],
    GR = c(20, 60, 120)[rock] + stats::rnorm(3 * each, sd = 4),
    RHOB = c(2.2, 2.7, 2.4)[rock] + stats::rnorm(3 * each, sd = 0.02),
    NPHI = c(0.2, 0.05, 0.35)[rock] + stats::rnorm(3 * each, sd = 0.015)
  )
}
