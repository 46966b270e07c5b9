# Blind errors (m) of formation tops in eight Troll wells, and the coverage of their 80% intervals,
# with and without attributes. Each well is picked by a model of the other seven.
#
#   LITHOFIT_DATA=path/to/data Rscript inst/bench/tops-troll.R
#
# The folder tops/troll holds the FORCE 2020 logs and the Norwegian Offshore Directorate's tops.
library(lithofit)
source(system.file("bench", "tops-fields.R", package = "lithofit"))

folder <- file.path(Sys.getenv("LITHOFIT_DATA"), "tops", "troll")
logs <- suppressMessages(read_wells(Sys.glob(file.path(folder, "*.las"))))
formations <- c(
  "BALDER FM", "SELE FM", "LISTA FM", "CROMER KNOLL GP", "DRAUPNE FM", "SOGNEFJORD FM"
)
tops <- read.csv(file.path(folder, "strat_litho_wellbore.csv"), fileEncoding = "UTF-8-BOM")
tops <- with(tops, data.frame(well = wlbName, formation = lsuName, depth = lsuTopDepth))
tops <- tops[tops$well %in% logs$well & tops$formation %in% formations, ]
tops <- aggregate(depth ~ well + formation, tops, min)

# Margins are random so that an interval's ends give no pick away.
set.seed(1)
interval <- do.call(rbind, lapply(split(logs, logs$well), function(well) {
  ends <- range(tops$depth[tops$well == well$well[1]]) + c(-1, 1) * runif(2, 50, 150)
  well[well$depth > ends[1] & well$depth < ends[2], ]
}))

cases <- expand.grid(
  attributes = c(TRUE, FALSE), logs = c("interval", "whole"), curves = c("GR RHOB DT", "GR"),
  stringsAsFactors = FALSE
)
scores <- Map(function(attributes, extent, curves) {
  set.seed(1)
  picks <- lapply(unique(logs$well), function(well) {
    suppressMessages(pick_blind(
      if (extent == "whole") logs else interval, tops, well,
      curves = strsplit(curves, " ")[[1]], attributes = attributes
    ))
  })
  score_picks(do.call(rbind, picks))
}, cases$attributes, cases$logs, cases$curves)
print(cbind(cases, do.call(rbind, scores)), digits = 3, row.names = FALSE)
