# Blind errors (m) of formation tops, and the coverage of their 80% intervals, in simulated fields
# of many kinds. Six further wells are picked in each of `fields` fields of a kind.
#
#   Rscript inst/bench/tops-simulated.R [fields]
library(lithofit)
source(system.file("bench", "tops-fields.R", package = "lithofit"))

fields <- as.integer(c(commandArgs(trailingOnly = TRUE), 3)[[1]])
set.seed(2024)
picks <- lapply(field_kinds, function(kind) {
  kind$wells <- utils::modifyList(field_defaults, kind)$wells + 6
  do.call(rbind, replicate(fields, simplify = FALSE, {
    field <- do.call(simulate_field, kind)
    suppressMessages(pick_blind(field$logs, field$tops, unique(field$logs$well)[1:6]))
  }))
})
picks$all <- do.call(rbind, picks)
print(do.call(rbind, lapply(picks, score_picks)), digits = 2)
