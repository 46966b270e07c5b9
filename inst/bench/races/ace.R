# The error is the share of the transformed response's variance that the transforms leave.
race_ace <- function(label, rows, response, ...) {
  race(
    label,
    peer = paste("acepack", if (has_packages("acepack")) packageVersion("acepack")),
    needs = "acepack", data = function() friedman(rows),
    ours = function(d) fit_ace(y ~ ., d, response = response),
    theirs = function(d) acepack::ace(as.matrix(d[1:8]), d$y, ...),
    error = function(fit, d) {
      scores <- if (inherits(fit, "lithofit_ace")) transforms(fit) else data.frame(fit$ty, fit$tx)
      1 - cor(scores[[1]], rowSums(scores[-1]))^2
    }
  )
}

race_ace("ACE, 1e5 x 8", 1e5, "smooth")
race_ace("ACE, 1e5 x 8, monotone response", 1e5, "monotone", mon = 0)
race_ace("ACE, 1,000 x 8, monotone response", 1000, "monotone", mon = 0)
growth("fit_ace", data = friedman, run = function(d) fit_ace(y ~ ., d), predict = TRUE)
