# Simulates a SEG-Y volume, propagates a property through it, and reports traces a second and each
# process's peak memory (on Linux). With the package, callr, future and future.apply installed:
#   Rscript inst/bench/propagate.R [GIGABYTES] [FOLDER]
# The defaults are 4 GB and the temporary folder, which needs room for the input and one output.
# The files are deleted afterwards. Run it on an idle machine.

library(lithofit)
bench <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(bench, "measure.R"))
arguments <- commandArgs(TRUE)
gigabytes <- as.numeric(c(arguments, 4)[[1]])
folder <- c(arguments[-1], tempdir())[[1]]

crosslines <- 500
time <- seq(0, by = 0.004, length.out = 1000)
inlines <- max(ceiling(gigabytes * 2^30 / (crosslines * (240 + 4 * length(time)))), 3)

free_gigabytes <- function(folder) {
  fields <- strsplit(system2("df", c("-Pk", shQuote(folder)), stdout = TRUE)[[2]], " +")[[1]]
  as.numeric(fields[[4]]) / 2^20
}

# Twenty simulated lines, gone through forward and back as often as the size needs. Returns five
# wells, logged over the whole record.
write_volume <- function(path) {
  volume <- simulate_gathers(cdps = crosslines, lines = 20, offsets = 0, time = time)
  simulated <- rep_len(c(1:20, 19:2), inlines)
  connection <- file(path, "wb")
  on.exit(close(connection))
  for (number in seq_len(inlines)) {
    line <- subset(volume, volume$headers$inline == simulated[[number]])
    line$headers[c("inline", "y")] <- list(number, 25 * number)
    one <- write_segy(line, paste0(path, ".line"), format = "ibm32", overwrite = TRUE)
    bytes <- readBin(one, "raw", file.size(one))
    writeBin(if (number == 1) bytes else bytes[3601:length(bytes)], connection)
  }
  unlink(one)
  truth <- volume$truth
  do.call(rbind, Map(function(well, inline, crossline) {
    rows <- truth$inline == simulated[[inline]] & truth$crossline == crossline
    data.frame(well, inline, crossline, truth[rows, c("time", "lambda")])
  }, LETTERS[1:5], ceiling(inlines * c(1, 1, 5, 9, 9) / 10), c(50, 450, 250, 50, 450)))
}

# Runs in a process of its own, so that its peak memory is that of propagate() alone.
measure <- function(fit, input, output, workers, threads) {
  peak <- function() {
    status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
    c(as.numeric(gsub("\\D", "", grep("VmHWM", status, value = TRUE))) / 1024, NA)[[1]]
  }
  options(lithofit.threads = threads, cli.progress_show_after = Inf)
  if (workers > 1) {
    cluster <- parallel::makeCluster(workers)
    on.exit(parallel::stopCluster(cluster))
    parallel::clusterCall(cluster, options, lithofit.threads = threads)
    future::plan(future::cluster, workers = cluster)
  }
  seconds <- system.time(lithofit::propagate(fit, input, output))[["elapsed"]]
  environment(peak) <- baseenv()
  others <- if (workers > 1) unlist(parallel::clusterCall(cluster, peak))
  list(seconds = seconds, peak = max(peak(), others))
}

run <- function() {
  if (.Platform$OS.type == "unix" && free_gigabytes(folder) < 2.5 * gigabytes) {
    stop(folder, " needs ", 2.5 * gigabytes, " GB free.")
  }
  paths <- tempfile(c("input", "output"), folder, ".sgy")
  on.exit(unlink(paths))
  set.seed(1)
  wells <- write_volume(paths[[1]])
  fit <- fit_propagation(paths[[1]], wells, "lambda")
  print(fit)
  Map(function(workers, threads) {
    on.exit(unlink(paths[[2]]))
    result <- callr::r(measure, list(fit, paths[[1]], paths[[2]], workers, threads))
    data.frame(
      `Input (GB)` = file.size(paths[[1]]) / 2^30, Workers = workers, `Threads each` = threads,
      `Time (s)` = result$seconds, `Traces a second` = inlines * crosslines / result$seconds,
      `Largest process (MB)` = result$peak, `Output's MD5` = unname(tools::md5sum(paths[[2]])),
      check.names = FALSE
    )
  }, workers = c(1, 1, 2), threads = c(1, 2, 1))
}

print_markdown(run())
