# Simulates the example field: eight wells as LAS, a core table, formation tops and the true shifts
# of the cores. Nothing in it was measured. From the package's root:
#   Rscript inst/scripts/make-example-field.R [folder]
#
# Rock is built bed by bed on a 5 cm grid. Logs see it through each tool's vertical resolution, with
# noise and a small calibration error; plugs see it point by point, at the driller's depth.

folder <- c(commandArgs(trailingOnly = TRUE), "inst/extdata/field")[1]
set.seed(20, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")
cell <- 0.05
gas_water_contact <- 2135

# `rock` is log10 of permeability (mD) at 20% porosity without clay; `bed` is the mean thickness.
facies <- read.table(header = TRUE, text = "
  name       clay  poro  grain  rock  bed
  shale      0.80  0.09  2.70   1.2   2.5
  organic    0.88  0.13  2.50   0.2   3.0
  siltstone  0.36  0.14  2.67   1.9   1.2
  sandstone  0.07  0.24  2.65   2.4   2.2
  cemented   0.06  0.07  2.68   1.6   0.5
  limestone  0.04  0.13  2.71   1.4   2.0
  marl       0.32  0.07  2.71   0.8   0.9
")

# Mean thickness (m), the share of each facies' beds, and how much more clay lies at the base.
formations <- read.table(header = TRUE, text = "
  name        thick  shale  organic  siltstone  sandstone  cemented  limestone  marl  trend
  overburden  18     0.55   0        0.45       0          0         0          0      0
  Alder       24     0.90   0        0          0          0         0          0.10  -0.10
  Birch       30     0      0        0          0          0         0.72       0.28   0.05
  Cedar       16     0.15   0.85     0          0          0         0          0      0
  Elm         42     0.04   0        0.22       0.56       0.18      0          0      0.14
  Hazel       12     0.85   0        0.15       0          0         0          0      0
  Larch       38     0.18   0        0.30       0.44       0.08      0          0     -0.08
  Rowan       20     0.75   0        0.25       0          0         0          0      0
")

# `style` picks the vendor's mnemonics and units.
wells <- read.table(header = TRUE, text = "
  name  start  style   cored  lacks    absent
  LF-1  2010   plain   TRUE   -        -
  LF-2  2024   plain   TRUE   -        -
  LF-3  1998   vendor  TRUE   -        -
  LF-4  2032   feet    TRUE   DTS      -
  LF-5  2016   metric  TRUE   -        Hazel
  LF-6  2044   plain   TRUE   -        -
  LF-7  2005   vendor  FALSE  PEF      -
  LF-8  2028   plain   FALSE  DTS      -
")

curves <- read.table(header = TRUE, text = "
  name  vendor  unit   metric  factor   digits  resolution  noise  about
  GR    GR      GAPI   GAPI    1        1       0.45        2.5    'Gamma ray'
  CALI  HCAL    IN     MM      25.4     2       0.20        0.02   Caliper
  RHOB  RHOZ    G/CM3  KG/M3   1000     3       0.40        0.012  'Bulk density'
  NPHI  TNPH    V/V    %       100      3       0.55        0.008  'Neutron porosity, limestone'
  PEF   PEFZ    B/E    B/E     1        2       0.30        0.08   'Photoelectric factor'
  RT    ILD     OHMM   OHMM    1        2       0.90        0.015  'Deep resistivity'
  DT    DTCO    US/F   US/M    3.28084  1       0.60        0.8    'Compressional slowness'
  DTS   DTSM    US/F   US/M    3.28084  1       0.70        1.8    'Shear slowness'
")

# A Gaussian average whose width at half height is `resolution` metres.
blur <- function(x, resolution) {
  weights <- dnorm(-40:40, sd = resolution / 2.355 / cell)
  padded <- c(rep(x[1], 40), x, rep(x[length(x)], 40))
  stats::filter(padded, weights / sum(weights))[40 + seq_along(x)]
}

# Noise of unit variance that is alike over about `scale` metres.
wander <- function(n, scale) {
  memory <- exp(-cell / scale)
  c(stats::filter(rnorm(n, sd = sqrt(1 - memory^2)), memory, "recursive", init = rnorm(1)))
}

lay_formation <- function(formation) {
  n <- round(formation$thick * exp(rnorm(1, sd = 0.15)) / cell)
  kind <- sample(nrow(facies), 200, replace = TRUE, prob = unlist(formation[facies$name]))
  bed <- rep(seq_along(kind), ceiling(facies$bed[kind] * rgamma(200, 2, 2) / cell))[seq_len(n)]
  data.frame(
    formation = formation$name, facies[kind[bed], ], sorting = rnorm(200)[bed],
    muddier = formation$trend * seq(-0.5, 0.5, length.out = n), row.names = NULL
  )
}

lay_rock <- function(well) {
  present <- formations[formations$name != well$absent, ]
  rock <- do.call(rbind, lapply(split(present, seq_len(nrow(present))), lay_formation))
  n <- nrow(rock)
  rock$depth <- well$start + cell * (seq_len(n) - 1)
  extra_clay <- rock$muddier + (0.025 + 0.06 * rock$clay) * wander(n, 1)
  rock$clay <- pmin(pmax(rock$clay + extra_clay, 0.01), 0.98)
  rock$carbonate <- rock$name %in% c("limestone", "marl")
  spread <- ifelse(rock$carbonate, 0.24, 0.1)
  rock$poro <- rock$poro * exp(spread * (rock$sorting + wander(n, 0.6)) - 0.6 * extra_clay)
  # After Kozeny and Carman: a power of porosity, cut by clay, scaled by the size of the grains.
  rock$perm <- 10^(rock$rock + 4.2 * log10(rock$poro / 0.2) - 3.4 * rock$clay^1.3 +
    0.18 * rock$sorting + 0.15 * wander(n, 2) + rnorm(1, sd = 0.08))
  # Leverett's scaling: better rock, higher above the contact, holds less water.
  height <- pmax(gas_water_contact - rock$depth, 0) * (rock$formation == "Elm")
  rock$sw <- pmin(0.1 + (0.25 * height * sqrt(rock$perm / rock$poro))^-0.45, 1)
  rock
}

# Velocities in km/s. Wet clastics take Vs from Han, Nur and Morgan (1986) and lie about the
# mud-rock line of Castagna, Batzle and Eastwood (1985); limestone has Vp / Vs near 1.9 (Pickett,
# 1963).
wet_velocities <- function(rock) {
  n <- nrow(rock)
  vs <- 3.52 - 4.91 * rock$poro - 1.89 * rock$clay - 0.1 + 0.03 * wander(n, 1.5)
  vp <- 1.36 + 1.16 * vs + 0.035 * wander(n, 1.5)
  lime <- 1 / (rock$poro / 1.6 + (1 - rock$poro) / (6.4 - 3.4 * rock$clay))
  list(
    vp = ifelse(rock$carbonate, lime, vp),
    vs = ifelse(rock$carbonate, lime / (1.9 + 0.02 * wander(n, 1.5)), vs)
  )
}

# Gassmann's (1951) substitution of gas for brine, in GPa.
gas_bulk_modulus <- function(wet, poro, sw, mineral = 37, brine = 2.6, gas = 0.08) {
  stiffening <- function(fluid) fluid / (poro * (mineral - fluid))
  ratio <- wet / (mineral - wet) - stiffening(brine) + stiffening(1 / (sw / brine + (1 - sw) / gas))
  mineral * ratio / (1 + ratio)
}

# What perfect tools would read. Resistivity is in log10, and follows Archie with a term for clay.
ideal_logs <- function(rock) {
  gas <- rock$poro * (1 - rock$sw)
  wet_density <- rock$grain * (1 - rock$poro) + 1.03 * rock$poro
  density <- wet_density - 0.8 * gas
  wet <- wet_velocities(rock)
  shear <- wet_density * wet$vs^2
  bulk <- gas_bulk_modulus(wet_density * wet$vp^2 - 4 / 3 * shear, rock$poro, rock$sw)
  washout <- pmax(wander(nrow(rock), 3) - 0.6, 0) * rock$clay^2
  organic <- rock$name == "organic"
  # The nuclear tools read the flushed zone, where mud filtrate has replaced most of the gas.
  data.frame(
    GR = 18 + 115 * rock$clay + 55 * organic - 6 * rock$carbonate + 3 * wander(nrow(rock), 4),
    CALI = 8.5 + 0.25 * rock$clay + 1.6 * washout - 0.12 * (rock$perm > 50),
    RHOB = wet_density - 0.3 * gas - 0.04 * washout,
    NPHI = rock$poro + 0.26 * rock$clay - 0.035 * (!rock$carbonate) - 0.35 * gas + 0.05 * organic,
    PEF = ifelse(rock$carbonate, 5 - 2.2 * rock$clay, 1.85 + 1.7 * rock$clay) +
      1.1 * (rock$name == "cemented"),
    RT = -log10(rock$poro^2 * rock$sw^2 / 0.05 + 0.4 * rock$clay^2 * rock$sw) + 0.45 * organic,
    DT = 304.8 / sqrt((bulk + 4 / 3 * shear) / density),
    DTS = 304.8 / sqrt(shear / density)
  )
}

measure_logs <- function(rock, well) {
  step <- if (well$style == "feet") 0.1524 else 0.15
  depth <- step * seq(ceiling(min(rock$depth) / step), floor(max(rock$depth) / step))
  logs <- Map(function(truth, resolution, noise) {
    approx(rock$depth, blur(truth, resolution), depth, rule = 2)$y +
      noise * (rnorm(length(depth)) + 0.6 * rnorm(1))
  }, ideal_logs(rock)[curves$name], curves$resolution, curves$noise)
  logs$RT <- 10^logs$RT
  # The sonic sits highest in the tool string and so stops short of the bottom.
  logs$DT[depth > max(depth) - 2] <- NA
  logs$DTS[depth > max(depth) - 2] <- NA
  data.frame(depth, logs[names(logs) != well$lacks])
}

write_well <- function(logs, well) {
  shown <- curves[match(names(logs)[-1], curves$name), ]
  metric <- well$style == "metric"
  factors <- if (metric) shown$factor else rep(1, nrow(shown))
  unit <- if (well$style == "feet") "FT" else "M"
  depth <- logs$depth / if (unit == "FT") 0.3048 else 1
  columns <- Map(function(values, factor, digits) {
    text <- ifelse(is.na(values), "-999.25", sprintf("%.*f", digits, values * factor))
    formatC(text, width = max(nchar(text[!is.na(values)])))
  }, logs[-1], factors, shown$digits - floor(log10(factors)))
  item <- function(name, unit, value, about) {
    sprintf(" %-4s.%-6s %14s : %s", name, unit, value, about)
  }
  writeLines(c(
    "~Version",
    item(c("VERS", "WRAP"), "", c("2.0", "NO"), c("CWLS LAS", "One line a depth")),
    "~Well",
    item(
      c("STRT", "STOP", "STEP"), unit, sprintf("%.2f", c(range(depth), diff(depth[1:2]))),
      c("First depth", "Last depth", "Step")
    ),
    item(
      c("NULL", "WELL", "FLD"), "", c("-999.25", well$name, "Simulated"), c("Null", "Well", "Field")
    ),
    "~Curve",
    item("DEPT", unit, "", "Measured depth"),
    item(
      if (well$style == "vendor") shown$vendor else shown$name,
      if (metric) shown$metric else shown$unit, "", shown$about
    ),
    "~Other",
    " Simulated data.",
    "~ASCII",
    do.call(paste, c(list(sprintf("%.2f", depth)), columns))
  ), file.path(folder, "las", paste0(well$name, ".las")))
}

# One run in the limestone and one in each sand. Log depth is the driller's depth plus `shift`.
cut_core <- function(rock, well) {
  starts <- rock$depth[match(c("Birch", "Elm", "Larch"), rock$formation)] + runif(3, 1, 8)
  shifts <- round(runif(1, -2.5, 2.5) + rnorm(3, sd = 0.5), 2)
  run <- rep(1:3, c(30, 60, 45))
  depth <- round(starts[run] + 0.3 * sequence(tabulate(run)) + runif(length(run), -0.05, 0.05), 2)
  plugs <- rock[round((depth + shifts[run] - well$start) / cell) + 1, ]
  n <- nrow(plugs)
  kh <- plugs$perm * 10^rnorm(n, sd = 0.2)
  kv <- kh * 10^(rnorm(n, -0.2, 0.15) - plugs$clay)
  reported <- function(k) ifelse(k < 0.01, "<0.01", as.character(signif(k, 3)))
  core <- data.frame(
    Well = well$name, Core = run, "Depth (m)" = sprintf("%.2f", depth),
    "Porosity (%)" = sprintf("%.1f", 100 * pmax(plugs$poro + rnorm(n, sd = 0.01), 0.005)),
    "Kh (mD)" = ifelse(runif(n) < 0.02, "NMP", reported(kh)),
    "Kv (mD)" = ifelse(seq_len(n) %% 4 == 0, reported(kv), ""),
    Lithology = plugs$name, check.names = FALSE
  )
  list(
    plugs = core[plugs$clay < 0.6 | runif(n) < 0.4, ],
    shifts = data.frame(well = well$name, core = 1:3, shift = shifts)
  )
}

write_rows <- function(tables, file) {
  write.csv(do.call(rbind, tables), file.path(folder, file), row.names = FALSE, quote = FALSE)
}

dir.create(file.path(folder, "las"), recursive = TRUE, showWarnings = FALSE)
field <- lapply(split(wells, wells$name), function(well) {
  rock <- lay_rock(well)
  write_well(measure_logs(rock, well), well)
  first <- rock[!duplicated(rock$formation), ][-1, ]
  tops <- data.frame(well$name, first$formation, sprintf("%.2f", first$depth))
  c(
    list(tops = setNames(tops, c("Well", "Formation", "Top (m)"))),
    if (well$cored) cut_core(rock, well)
  )
})
write_rows(lapply(field, `[[`, "plugs"), "core.csv")
write_rows(lapply(field, `[[`, "tops"), "tops.csv")
write_rows(lapply(field, `[[`, "shifts"), "true-shifts.csv")
