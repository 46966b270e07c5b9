# What the benchmarks share: clocks, peak memory and simulated data.

# Friedman's (1991) function of five predictors, with noise; any other predictors have no effect.
friedman <- function(n, p = 8) {
  x <- matrix(runif(n * p), n, dimnames = list(NULL, paste0("x", seq_len(p))))
  truth <- 10 * sin(pi * x[, 1] * x[, 2]) + 20 * (x[, 3] - 0.5)^2 + 10 * x[, 4] + 5 * x[, 5]
  structure(data.frame(x, y = truth + rnorm(n)), truth = truth)
}

wave <- function(n) {
  x <- runif(n)
  data.frame(x = x, y = sin(8 * x) + rnorm(n))
}

has_packages <- function(packages) {
  all(vapply(packages, requireNamespace, NA, quietly = TRUE))
}

# The `seconds` that one call takes, and its `value`. Quick calls are repeated for 0.3 s a round,
# and the figure is the median of up to three rounds: fewer once they have taken ten seconds.
timed <- function(run) {
  rounds <- numeric()
  while (length(rounds) < 3 && sum(rounds) < 10) {
    invisible(gc())
    runs <- 0
    start <- Sys.time()
    utils::capture.output(while (runs == 0 || elapsed(start) < 0.3) {
      value <- run()
      runs <- runs + 1
    })
    rounds <- c(rounds, elapsed(start) / runs)
  }
  list(seconds = stats::median(rounds), value = value)
}

elapsed <- function(start) {
  as.numeric(Sys.time() - start, units = "secs")
}

# The most resident memory (MB) that `run()` adds to the process. NA except on Linux.
peak_megabytes <- function(run) {
  if (!file.exists("/proc/self/clear_refs")) {
    return(NA_real_)
  }
  status <- function(field) {
    as.numeric(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE))) / 1024
  }
  invisible(gc())
  cat("5", file = "/proc/self/clear_refs")
  before <- status("VmRSS")
  run()
  status("VmHWM") - before
}

print_markdown <- function(rows) {
  table <- do.call(rbind, rows)
  if (is.null(table)) {
    return(invisible())
  }
  figures <- vapply(table, is.numeric, NA)
  table[figures] <- lapply(table[figures], function(x) {
    ifelse(is.na(x), "", trimws(formatC(signif(x, 3), digits = 3, format = "fg", big.mark = ",")))
  })
  lines <- rbind(names(table), ifelse(figures, "--:", "---"), as.matrix(table))
  writeLines(c("", paste("|", apply(lines, 1, paste, collapse = " | "), "|")))
}
