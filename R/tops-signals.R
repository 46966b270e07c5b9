# Each curve is split into signals of unit variance. At the same level of rock, a signal in two
# wells is taken as bivariate normal, with a correlation learnt from the known tops.

# `cells` is about how many cells hold one independent value, and `usual` is the correlation assumed
# before any wells are seen. The first four are bands of wavelength.
log_signals <- data.frame(
  cells = c(2.5, 8, 32, 128, 32, 32, 32),
  usual = c(0.4, 0.5, 0.5, 0.5, 0.5, 0.5, 0.3),
  row.names = c("laminae", "beds", "bedsets", "cycles", "field", "own", "texture")
)
coarse_cells <- 4

# The power to which the likelihood is raised. Below about 2, the prior on stretch overrules good
# matches in simulated fields; from 2 to 6 the errors hardly change.
signal_power <- 2.5

# For each curve, a matrix of cells by signals.
well_signals <- function(well) {
  lapply(well$curves, function(curve) {
    smooth <- function(half) tapered_mean(curve$own, half)
    levels <- cbind(curve$own, smooth(2), smooth(7), smooth(28), smooth(112))
    bands <- levels[, -5, drop = FALSE] - levels[, -1, drop = FALSE]
    texture <- log(running_mean(curve$attributes$G6 %||% (NA * curve$own), 4) + 1e-6)
    texture <- texture - stats::median(texture, na.rm = TRUE)
    cbind(
      apply_columns(bands, unit_signal), soft_limit(running_mean(curve$field, 1)),
      soft_limit(running_mean(curve$own, 1)), unit_signal(texture)
    )
  })
}

apply_columns <- function(x, fn, ...) {
  do.call(cbind, lapply(seq_len(ncol(x)), function(j) fn(x[, j], ...)))
}

# One coal or cemented bed must not outweigh the rest of a formation.
soft_limit <- function(z) {
  2.5 * tanh(z / 2.1)
}

unit_signal <- function(x) {
  soft_limit(x / max(1.25 * mean(abs(x), na.rm = TRUE), 1e-6))
}

# The correlation of each signal (rows) of each curve between wells at the same level of rock.
signal_correlations <- function(references, curves) {
  n <- length(references)
  pairs <- which(upper.tri(diag(n)), arr.ind = TRUE)
  pairs <- pairs[spread_sample(nrow(pairs), 60), , drop = FALSE]
  usual <- log_signals$usual
  vapply(curves, function(curve) {
    found <- vapply(seq_len(nrow(pairs)), function(i) {
      pair_correlations(references[[pairs[i, 1]]], references[[pairs[i, 2]]], curve)
    }, usual)
    pmax(rowMeans(cbind(found, usual), na.rm = TRUE), 0)
  }, usual)
}

# Levels are matched in proportion between shared tops. That drifts away from the tops, so each
# signal is compared only within a few of its own wavelengths of them.
pair_correlations <- function(a, b, curve) {
  shared <- !is.na(a$tops + b$tops)
  x <- a$signals[[curve]]
  y <- b$signals[[curve]]
  if (!any(shared) || is.null(x) || is.null(y)) {
    return(rep(NA_real_, nrow(log_signals)))
  }
  cell <- seq_len(nrow(x)) - 0.5
  tops <- a$tops[shared]
  partner <- ceiling(cell + interpolate(list(x = tops, y = b$tops[shared] - tops), cell))
  y <- y[as.integer(replace(partner, partner < 1 | partner > nrow(y), NA)), , drop = FALSE]
  distance <- do.call(pmin, lapply(tops, function(top) abs(cell - top)))
  weight <- exp(-outer(distance, 3 * log_signals$cells, "/")) + 0 * x * y
  2 * colSums(weight * x * y, na.rm = TRUE) / colSums(weight * (x^2 + y^2), na.rm = TRUE)
}

# The log likelihood ratio of x and y with correlation r, against independence, is
#   (2 r x y - r^2 x^2 - r^2 y^2) / (2 (1 - r^2)) - log(1 - r^2) / 2.
# Its sum over signals is the dot product of a known well's features with those of a new well.
warp_features <- function(signals, correlations, cells, known, coarse = FALSE) {
  used <- seq_len(nrow(log_signals))
  weight <- signal_power / log_signals$cells
  # Errors in the known tops hide part of each correlation, so a third of the usual one is kept.
  correlations <- (2 * correlations + log_signals$usual) / 3
  if (coarse) {
    used <- used[-1]
    weight <- coarse_cells * weight
    cells <- ceiling(cells / coarse_cells)
  }
  do.call(cbind, lapply(colnames(correlations), function(curve) {
    if (is.null(signals[[curve]])) {
      return(matrix(0, cells, length(used) + 2))
    }
    x <- signals[[curve]][, used, drop = FALSE]
    if (coarse) x <- apply_columns(x, coarse_means)
    logged <- !is.na(x[, 1])
    x[is.na(x)] <- 0
    r <- correlations[used, curve]
    own <- -drop(x^2 %*% (weight[used] * r^2 / (2 * (1 - r^2))))
    if (known) {
      own <- own - logged * sum(weight[used] * log(1 - r^2)) / 2
      cbind(x * rep(weight[used] * r / (1 - r^2), each = cells), own, logged, deparse.level = 0)
    } else {
      cbind(x, logged, own, deparse.level = 0)
    }
  }))
}

coarse_means <- function(x) {
  length(x) <- coarse_cells * ceiling(length(x) / coarse_cells)
  colMeans(matrix(x, coarse_cells), na.rm = TRUE)
}
