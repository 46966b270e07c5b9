# Times each method beside its peer, from the user's call to its return, and prints the tables.
#
#   Rscript inst/bench/speed.R          the peer's time over ours, on one thread and two
#   Rscript inst/bench/speed.R growth   time at two sizes, and predict() on 1e7 rows
#   Rscript inst/bench/speed.R memory   peak memory at two sizes, on Linux
#
# Further words keep only the files of races/ that they name, as in `speed.R ace tree`. Peers that
# are not installed are passed over. Run it on an idle machine.
library(lithofit)
bench <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(bench, "measure.R"))
options(cli.progress_show_after = Inf)

words <- commandArgs(TRUE)
mode <- c(intersect(words, c("growth", "memory")), "races")[[1]]
topics <- setdiff(words, mode)
rows <- list()

on_threads <- function(threads, run) {
  old <- options(lithofit.threads = threads)
  on.exit(options(old))
  timed(run)
}

# `error(fit, data)` gives either side's error, to show that the speed costs no accuracy.
race <- function(label, peer, data, ours, theirs, needs = character(), error = NULL) {
  if (mode != "races") {
    return(invisible())
  }
  if (!has_packages(needs)) {
    return(message(label, ": passed over, as it needs ", toString(needs)))
  }
  message(label)
  set.seed(1)
  d <- data()
  one <- on_threads(1, function() ours(d))
  two <- on_threads(2, function() ours(d))
  rival <- timed(function() theirs(d))
  errors <- if (is.null(error)) NA_real_ else error(two$value, d) / error(rival$value, d)
  rows[[length(rows) + 1]] <<- data.frame(
    Work = label, Peer = peer, `One thread` = rival$seconds / one$seconds,
    `Two threads` = rival$seconds / two$seconds, `Our time (s)` = two$seconds,
    `Our error over the peer's` = errors, check.names = FALSE
  )
}

growth <- function(label, data, run, predict = FALSE, sizes = c(1e5, 1e6)) {
  if (mode == "races") {
    return(invisible())
  }
  message(label)
  set.seed(1)
  small <- data(sizes[[1]])
  large <- data(sizes[[2]])
  figures <- if (mode == "memory") peaks(run, small, large) else times(run, small, large, predict)
  rows[[length(rows) + 1]] <<- data.frame(
    Work = label, Rows = toString(sub("e\\+0", "e", format(sizes, scientific = TRUE))), figures,
    check.names = FALSE
  )
}

times <- function(run, small, large, predict) {
  first <- timed(function() run(small))
  second <- timed(function() run(large))$seconds
  predicting <- NA_real_
  if (predict) {
    many <- list2DF(lapply(small, rep_len, 1e7))
    predicting <- timed(function() stats::predict(first$value, many))$seconds
  }
  list(
    `Time (s)` = second, `Time ratio` = second / first$seconds,
    `predict(), 1e7 rows (s)` = predicting
  )
}

# Each in a new process, where no memory freed earlier can hide the peak.
peaks <- function(run, small, large) {
  megabytes <- vapply(list(small, large), function(d) {
    callr::r(args = list(peak_megabytes, run, d), function(measure, run, d) {
      library(lithofit)
      measure(function() run(d))
    })
  }, 0)
  list(`Peak, smaller (MB)` = megabytes[[1]], `Peak, larger (MB)` = megabytes[[2]])
}

for (file in list.files(file.path(bench, "races"), "[.]R$", full.names = TRUE)) {
  if (length(topics) == 0 || sub("[.]R$", "", basename(file)) %in% topics) source(file, new.env())
}
print_markdown(rows)
