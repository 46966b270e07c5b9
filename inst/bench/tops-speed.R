# Time and memory to pick 100 simulated wells of 10,000 samples from 20 known wells.
#
#   Rscript inst/bench/tops-speed.R
library(lithofit)
source(system.file("bench", "tops-fields.R", package = "lithofit"))

set.seed(1)
field <- simulate_field(
  wells = 120, formations = 10, thickness = 80, swell = 0.25, outside = c(1200, 1200),
  curves = c("GR", "RHOB", "DT")
)
logs <- do.call(rbind, lapply(split(field$logs, field$logs$well), function(well) {
  well[(nrow(well) - 10000) %/% 2 + 1:10000, ]
}))
wells <- unique(logs$well)
tops <- field$tops
rm(field)

seconds <- function(code) system.time(suppressMessages(code))[["elapsed"]]
known <- tops[tops$well %in% wells[1:20], ]
cat(sprintf("Fit to 20 wells: %.1f s\n", seconds(fit <- fit_tops(logs, known))))
for (count in c(25, 50, 100)) {
  new <- logs[logs$well %in% wells[20 + seq_len(count)], ]
  time <- seconds(picks <- pick_tops(fit, new))
  cat(sprintf("Pick %3d wells: %.1f s, %.0f ms a well\n", count, time, 1000 * time / count))
}
both <- merge(picks, tops, by = c("well", "formation"), suffixes = c("", "_actual"))
error <- abs(both$depth - both$depth_actual)
cat(sprintf("Median error: %.2f m, by %s\n", median(error, na.rm = TRUE), glance(fit)$method))
if (file.exists("/proc/self/status")) {
  peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  cat(sprintf("Peak memory of the process: %.0f MB\n", as.numeric(gsub("\\D", "", peak)) / 1024))
}
