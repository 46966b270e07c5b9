# Robust straight lines through velocities: one, or two with a break between them.

line_at <- function(line, x) {
  line[[1]] + line[[2]] * x
}

# The median slope from each point in the slow half to its partner in the fast half (Theil, 1950).
resistant_line <- function(x, y) {
  sorted <- order(x, y)
  slow <- utils::head(sorted, length(x) %/% 2)
  fast <- utils::tail(sorted, length(x) %/% 2)
  slopes <- (y[fast] - y[slow]) / (x[fast] - x[slow])
  slope <- if (any(is.finite(slopes))) stats::median(slopes[is.finite(slopes)]) else 0
  c(stats::median(y - slope * x), slope)
}

# Cleveland's (1979) robustness weights.
bisquare_weights <- function(residual) {
  cutoff <- max(6 * stats::median(abs(residual)), 1e-9)
  pmax(1 - (residual / cutoff)^2, 0)^2
}

# Intercept and slope. The slope is NaN if x does not vary among the rows that have weight.
least_squares_line <- function(x, y, weights = NULL) {
  weights <- weights %||% rep(1, length(x))
  centre <- c(sum(weights * x), sum(weights * y)) / sum(weights)
  across <- x - centre[[1]]
  squares <- sum(weights * across^2)
  slope <- if (squares > 1e-20 * sum(weights)) sum(weights * across * y) / squares else NaN
  c(centre[[2]] - slope * centre[[1]], slope)
}

robust_line <- function(x, y, weights = NULL) {
  line <- resistant_line(x, y)
  for (pass in 1:50) {
    refit <- least_squares_line(x, y, (weights %||% 1) * bisquare_weights(y - line_at(line, x)))
    if (anyNA(refit)) break
    change <- max(abs(refit - line))
    line <- refit
    if (change < 1e-6) break
  }
  line
}

# A table of the two trends, or NULL if the data hold only one. The search is on a sample.
two_trends <- function(x, y, weights) {
  rows <- spread_sample(length(x), 5000)
  sample <- list(x = x[rows], y = y[rows], weights = weights[rows] %||% rep(1, length(rows)))
  if (length(rows) < 60 || length(unique(sample$x)) < 10) {
    return(NULL)
  }
  sample$weights <- sample$weights / mean(sample$weights)
  local <- lowess_smooth(sample$x, sample$y, sample$weights, lowess_settings(0.25))
  sample$sd <- max(stats::mad(sample$y - local$fitted, center = 0), 1e-3)
  split <- best_split(sample)
  distinct <- !is.null(split) && forms_trend(split, sample) && leaves_first_trend(split, sample)
  if (!distinct || !beats_curve(split, sample, local)) {
    return(NULL)
  }
  fast <- x >= split$start
  data.frame(
    trend = c("first", "second"), from = c(min(x), split$start), to = c(max(x[!fast]), max(x)),
    intercept = c(split$slow[[1]], split$fast[[1]]), slope = c(split$slow[[2]], split$fast[[2]]),
    rows = c(sum(!fast), sum(fast))
  )
}

# Tukey's loss for each row: the squared standardised residual when small, and bounded.
trend_loss <- function(sample, fitted) {
  cutoff <- 4.685
  inside <- pmax(1 - ((sample$y - fitted) / (cutoff * sample$sd))^2, 0)
  sample$weights * cutoff^2 / 3 * (1 - inside^3)
}

# The lines on the `slow` and `fast` sides of `start`, and their `fitted` values and `loss`.
split_lines <- function(sample, start, fit_line) {
  fast <- sample$x >= start
  split <- list(start = start, slow = fit_line(!fast), fast = fit_line(fast))
  split$fitted <- ifelse(fast, line_at(split$fast, sample$x), line_at(split$slow, sample$x))
  split$loss <- sum(trend_loss(sample, split$fitted))
  split
}

# The best of a grid of breaks, refined by turns: the lines for the break, the break for the lines.
best_split <- function(sample) {
  sorted <- order(sample$x)
  x <- sample$x[sorted]
  fewest <- max(20, length(x) / 20)
  places <- which(diff(x) > 0)
  places <- places[places >= fewest & length(x) - places >= fewest]
  if (length(places) == 0) {
    return(NULL)
  }
  quick <- function(rows) resistant_line(sample$x[rows], sample$y[rows])
  robust <- function(rows) robust_line(sample$x[rows], sample$y[rows], sample$weights[rows])
  starts <- x[places[spread_sample(length(places), 20)] + 1]
  splits <- lapply(starts, split_lines, sample = sample, fit_line = quick)
  split <- splits[[which.min(vapply(splits, `[[`, 0, "loss"))]]
  for (pass in 1:4) {
    loss <- lapply(split[c("slow", "fast")], function(line) {
      cumsum(trend_loss(sample, line_at(line, sample$x))[sorted])[places]
    })
    start <- x[[places[[which.min(loss$slow - loss$fast)]] + 1]]
    if (pass > 1 && start == split$start) break
    split <- split_lines(sample, start, robust)
  }
  split
}

# One curved trend is not two, so the rival is a robust cubic, which has as many coefficients.
# Neighbouring log samples are correlated, and count for fewer (Bartlett, 1935).
beats_curve <- function(split, sample, local) {
  design <- cbind(1, stats::poly(sample$x, 3))
  fitted <- local$fitted
  for (pass in 1:10) {
    weights <- sample$weights * bisquare_weights(sample$y - fitted)
    fitted <- stats::lm.wfit(design, sample$y, pmax(weights, 1e-9))$fitted.values
  }
  signs <- sign(sample$y - split$fitted)
  correlation <- max(sin(pi / 2 * mean(signs[-1] * signs[-length(signs)])), 0)
  gain <- sum(trend_loss(sample, fitted)) - split$loss
  gain * (1 - correlation) / (1 + correlation) > 10
}

# Spikes in the predictor, or a stuck tool, make a cluster but no line: their correlation is low.
forms_trend <- function(split, sample) {
  fast <- sample$x >= split$start
  inverse <- inverse_line(sample$x[fast], sample$y[fast], split$fast)
  isTRUE(split$fast[[2]] > 0 && split$fast[[2]] * inverse[[2]] > 0.5^2)
}

# The line of x on y, through the points that are near `line`.
inverse_line <- function(x, y, line) {
  least_squares_line(y, x, bisquare_weights(y - line_at(line, x)))
}

# Noise in x flattens the line within each of two clusters, though both lie on one trend. The true
# slope is between those of y on x and of x on y, so the fast rocks must lie clear of both lines.
leaves_first_trend <- function(split, sample) {
  slow <- sample$x < split$start
  inverse <- inverse_line(sample$x[slow], sample$y[slow], split$slow)
  at <- stats::median(sample$x[!slow])
  gaps <- line_at(split$fast, at) - c(line_at(split$slow, at), (at - inverse[[1]]) / inverse[[2]])
  isTRUE(all(gaps > sample$sd) || all(gaps < -sample$sd))
}
