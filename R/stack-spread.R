# What the residuals in held-out wells say about a new prediction.

residual_spread <- function(measured, predicted, weights = NULL) {
  scored <- which(!is.na(predicted))
  if (!is.null(weights)) scored <- scored[repeated_by_weight(weights[scored])]
  list(residuals = (measured - predicted)[scored])
}

spread_interval <- function(spread, fit, level) {
  ends <- stats::quantile(spread$residuals, c(1 - level, 1 + level) / 2, names = FALSE)
  list(fit = fit, lwr = fit + min(ends[[1]], 0), upr = fit + max(ends[[2]], 0))
}

spread_log_mean <- function(spread, fit) {
  fit + log10(mean(10^spread$residuals))
}
