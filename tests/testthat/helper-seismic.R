# A small simulated survey over four layers, and wells in it.

small_survey <- function(cdps = 40, offsets = 0, ..., seed = 1) {
  withr::local_seed(seed)
  layers <- data.frame(VP = c(2, 2.6, 2.2, 3.2), RHOB = c(2, 2.3, 2.1, 2.5), poisson = 0.3)
  horizons <- function(u, v) c(0.2, 0.4, 0.6) + 0.1 * sin(3 * u) * c(1, 0.8, 1) + 0.04 * v
  simulate_gathers(layers, horizons, cdps, offsets = offsets, time = (0:199) * 0.004, ...)
}

survey_wells <- function(survey, at = c(2, 20, 39), columns = "cdp") {
  rows <- survey$truth[survey$truth$cdp %in% at, ]
  data.frame(well = paste0("W", rows$cdp), rows[c(columns, "time", "VP", "RHOB", "lambda")])
}

true_section <- function(survey, property = "VP") {
  matrix(survey$truth[[property]], length(survey$time))
}

lines_file <- function(..., frame = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".txt", .local_envir = frame)
  writeLines(c(...), path)
  path
}
