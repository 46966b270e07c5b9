# How well match_core() recovers known depth shifts, beside no shift and beside the peak of each
# run's correlation with density. With the package installed:
#   LITHOFIT_DATA=path/to/data Rscript inst/bench/core-shifts.R
# Without LITHOFIT_DATA only the simulated example field is used.

library(lithofit)
quietly <- function(code) suppressMessages(suppressWarnings(code))
set.seed(1)

# Each set has `logs`, and `core` at its true or published depth on them.
example_set <- function() {
  path <- function(name) system.file("extdata", "field", name, package = "lithofit")
  core <- merge(read_core(path("core.csv")), read.csv(path("true-shifts.csv")))
  core$depth <- core$depth + core$shift
  list(logs = read_wells(path("las")), core = core)
}

public_sets <- function(folder) {
  path <- function(...) file.path(folder, "permeability", ...)
  two <- Map(function(well, shifted) {
    file <- path("two-wells", paste0(well, "_rcal.csv"))
    read_core(file, well, columns = c(depth = shifted))[c("well", "depth", "poro")]
  }, c("well_1", "well_2"), c("Depth Shifted", "Shift"))
  list(
    volve = list(
      logs = read_wells(path("volve", "15-9-19-A.las")),
      core = read_core(path("volve", "15_9-19A-CORE.csv"), well = "15/9-19 A")
    ),
    two_wells = list(
      logs = read_wells(path("two-wells", c("well_1.las", "well_2.las"))),
      core = do.call(rbind, two)
    )
  )
}

peak_shift <- function(run, log) {
  shifts <- seq(-5, 5, 0.05)
  density <- approx(log$depth, log$RHOB, outer(run$depth, shifts, `+`))$y
  shifts[which.min(quietly(cor(run$poro, matrix(density, nrow(run)), use = "pairwise")))][1]
}

# Cuts `runs` runs of `plugs` plugs from one well, moves them, and returns each method's errors.
trial <- function(set, runs, plugs, shuffled) {
  well <- sample(unique(set$core$well), 1)
  core <- set$core[set$core$well == well & !is.na(set$core$poro), c("well", "depth", "poro")]
  core <- core[order(core$depth), ]
  starts <- (sample(nrow(core) %/% plugs, min(runs, nrow(core) %/% plugs)) - 1) * plugs
  core <- core[c(outer(seq_len(plugs), starts, `+`)), ]
  core$core <- rep(seq_along(starts), each = plugs)
  truth <- runif(1, -3, 3) + rnorm(length(starts), sd = 0.5)
  core$depth <- core$depth - truth[core$core]
  if (shuffled) core$poro <- sample(core$poro)
  matched <- quietly(match_core(set$logs, core))
  found <- matched$shift[!duplicated(core$core)]
  log <- set$logs[set$logs$well == matched$well[1], ]
  peak <- vapply(split(core, core$core), peak_shift, 0, log)
  cbind(none = abs(truth), peak = abs(peak - truth), ours = abs(found - truth), moved = found != 0)
}

folder <- Sys.getenv("LITHOFIT_DATA")
sets <- quietly(c(list(example = example_set()), if (dir.exists(folder)) public_sets(folder)))
cases <- data.frame(runs = c(1, 1, 1, 4, 4, 4, 3), plugs = c(8, 15, 40, 8, 15, 30, 30))
cases$shuffled <- seq_len(nrow(cases)) == nrow(cases)
cat("Mean error in metres, the share of runs moved, and the share left over 0.5 m out.\n")
for (name in names(sets)) {
  results <- do.call(rbind, Map(function(...) {
    errors <- do.call(rbind, lapply(1:40, \(i) trial(sets[[name]], ...)))
    c(colMeans(errors, na.rm = TRUE), out = colMeans(errors[, 2:3] > 0.5, na.rm = TRUE))
  }, cases$runs, cases$plugs, cases$shuffled))
  print(cbind(set = name, cases, round(results, 2)), row.names = FALSE)
}
