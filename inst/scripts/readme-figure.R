# Draws the README's picture from the simulated example field. Run it from the checkout's root.
library(lithofit)
field <- system.file("extdata", "field", package = "lithofit")
logs <- read_wells(file.path(field, "las"))
plugs <- match_core(logs, read_core(file.path(field, "core.csv")))
set.seed(1)
fit <- fit_permeability(perm ~ GR + RHOB + NPHI + log10(RT), plugs)
logs[c("PERM", "PERM_lwr", "PERM_upr", "PERM_outside")] <-
  augment(fit, logs)[c(".fitted", ".lwr", ".upr", ".outside")]

png("man/figures/permeability.png", 1100, 620, res = 100)
plot_logs(
  logs,
  core = plugs, wells = "LF-1", curves = list("GR", "RT", c("RHOB", "NPHI"), "PERM"),
  depth = range(plugs$depth[plugs$well == "LF-1"]) + c(-5, 5)
)
invisible(dev.off())
