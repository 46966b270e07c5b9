# Simulated fields for the studies of formation tops. The other tops-*.R scripts source this file.
#
# A field is a column of formations, each with its own level, trend and pattern of beds. The pattern
# drifts across the field, and each well stretches it, loses formations, lies at its own structural
# level and is logged by its own tools over its own interval.

# A bedded signal of unit variance on [0, 1], with beds of about `bed` and larger cycles.
bedding <- function(bed) {
  layers <- lapply(c(1, 4, 16) * bed, function(size) {
    count <- ceiling(1 / size) + 1
    list(edges = sort(runif(count - 1)), values = rnorm(count) + (rexp(count) - 1) * (size == bed))
  })
  function(u) {
    Reduce(`+`, lapply(layers, function(l) l$values[findInterval(u, l$edges) + 1])) / 2
  }
}

# One value a well, of unit variance, that varies smoothly across the field.
across_field <- function(xy) {
  waves <- matrix(rnorm(16, sd = 4), 2)
  drop(cos(xy %*% waves + rep(runif(8, 0, 2 * pi), each = nrow(xy))) %*% rep(0.5, 8))
}

# The function of (well, position) that gives the shaliness and the tightness of one unit of rock.
rock_unit <- function(thickness, level, xy, s) {
  drift <- across_field(xy)
  angle <- across_field(xy)
  beds <- replicate(6, bedding(min(s$bed * exp(rnorm(1, sd = 0.5)) / thickness, 0.5)))
  rough <- s$rough * exp(rnorm(2, sd = 0.5))
  trend <- rnorm(2, sd = s$trend)
  function(well, u) {
    local <- bedding(min(s$bed / thickness, 0.5))
    vapply(1:2, function(i) {
      lateral <- cos(angle[well]) * beds[[2 + i]](u) + sin(angle[well]) * beds[[4 + i]](u)
      other <- sqrt(0.6) * lateral + sqrt(0.4) * local(if (i == 1) u else 1 - u)
      pattern <- sqrt(s$continuity) * beds[[i]](u) + sqrt(1 - s$continuity) * other
      s$contrast * (level[[i]] + trend[[i]] * (u - 0.5)) + s$facies * drift[well] +
        rough[[i]] * pattern
    }, u)
  }
}

# Lengths are in metres. `continuity` is the share of the bedding that all wells have in common,
# `facies` the drift of a formation's level, `swell` the deviation of log thickness, and `outside`
# the range of logged rock above and below the tops (negative to start or end among them).
# `lenses` is the share of the rock in bodies met by one well only; `picking` the tops' error.
field_defaults <- list(
  wells = 8, formations = 6, thickness = 50, bed = 1.5, contrast = 0.8, continuity = 0.5,
  facies = 0.25, swell = 0.35, missing = 0, relief = 50, outside = c(50, 150), calibration = 0.1,
  cyclic = FALSE, sampling = 0.1524, gaps = 0.1, curves = c("GR", "RHOB"),
  rough = 0.6, trend = 0.8, lenses = 0.1, picking = 0.3
)

simulate_field <- function(...) {
  s <- utils::modifyList(field_defaults, list(...))
  xy <- matrix(runif(2 * s$wells), s$wells)
  cover <- ceiling(1.5 * max(s$outside) / 80) + 1
  targets <- cover + seq_len(s$formations)
  usual <- rep(100, 2 * cover + s$formations)
  usual[targets] <- s$thickness * exp(rnorm(s$formations, sd = 0.6))
  units <- lapply(seq_along(usual), function(k) {
    level <- if (s$cyclic) c(1, -1) * (-1)^k + rnorm(2, sd = 0.25) else rnorm(2)
    rock_unit(usual[[k]], level, xy, s)
  })
  thickness <- vapply(usual, function(h) {
    h * exp(s$swell * (0.9 * across_field(xy) + rnorm(s$wells, sd = 0.4)))
  }, numeric(s$wells))
  for (k in targets[-c(1, s$formations)]) {
    if (runif(1) < 0.5) thickness[pnorm(across_field(xy)) < 2 * s$missing, k] <- 0
  }
  datum <- 2000 + s$relief * across_field(xy)
  wells <- lapply(seq_len(s$wells), function(well) {
    edges <- cumsum(c(0, thickness[well, ]))
    simulate_well(well, edges - edges[[cover + 1]] + datum[[well]], units, targets, s)
  })
  lapply(c(logs = "logs", tops = "tops"), function(part) do.call(rbind, lapply(wells, `[[`, part)))
}

simulate_well <- function(well, edges, units, targets, s) {
  ends <- range(edges[targets]) + c(-1, 1) * runif(2, s$outside[[1]], s$outside[[2]])
  ends <- c(min(ends[[1]], mean(edges[targets]) - 20), max(ends[[2]], mean(edges[targets]) + 20))
  depth <- seq(max(ends[[1]], edges[[1]]), min(ends[[2]], max(edges) - 1), by = s$sampling)
  unit <- findInterval(depth, edges)
  rock <- matrix(0, length(depth), 2)
  for (k in unique(unit)) {
    u <- (depth[unit == k] - edges[[k]]) / (edges[[k + 1]] - edges[[k]])
    u <- u + 0.08 * runif(1, -1, 1) * sin(pi * u) + 0.04 * runif(1, -1, 1) * sin(3 * pi * u)
    eroded <- if (runif(1) < 2 * s$missing) runif(1, 0, 0.5) else 0
    rock[unit == k, ] <- units[[k]](well, eroded + (1 - eroded) * u)
  }
  for (lens in seq_len(rpois(1, s$lenses * diff(range(depth)) / (s$thickness / 4)))) {
    within <- abs(depth - sample(depth, 1)) < rexp(1) * s$thickness / 8
    rock[within, ] <- rock[within, ] + rep(rnorm(2, sd = 1.2), each = sum(within))
  }
  burial <- (depth - 2000) / 600
  logs <- data.frame(
    well = sprintf("W%03d", well), depth = depth,
    GR = 75 * exp(0.3 * read_tool(rock[, 1], s)),
    RHOB = 2.35 + 0.08 * (read_tool(0.3 * rock[, 1] + rock[, 2], s) + burial),
    DT = 95 + 9 * (read_tool(0.5 * rock[, 1] - 0.8 * rock[, 2], s) - 1.5 * burial)
  )[c("well", "depth", s$curves)]
  for (curve in s$curves[-1]) {
    if (runif(1) < 3 * s$gaps) logs[[curve]][seq_len(runif(1, 0, 0.7) * nrow(logs))] <- NA
  }
  present <- diff(edges)[targets] > 0 & edges[targets] > min(depth) & edges[targets] < max(depth)
  tops <- data.frame(
    well = logs$well[[1]], formation = sprintf("F%02d", seq_along(targets)),
    depth = sort(edges[targets] + rnorm(length(targets), sd = s$picking))
  )
  list(logs = logs, tops = tops[present, ])
}

# A tool blurs the rock and adds noise. Its gain and offset change at a casing shoe.
read_tool <- function(rock, s) {
  blurred <- as.double(stats::filter(rock, c(1, 2, 3, 2, 1) / 9, circular = TRUE))
  run <- 1 + (seq_along(rock) > runif(1, 0, 2) * length(rock))
  gain <- exp(rnorm(1, sd = s$calibration) + rnorm(2, sd = s$calibration / 2))
  offset <- 3 * (rnorm(1, sd = s$calibration) + rnorm(2, sd = s$calibration / 2))
  gain[run] * (blurred + rnorm(length(rock), sd = 0.15 * exp(rnorm(1, sd = 0.2)))) + offset[run]
}

field_kinds <- list(
  "plain" = list(),
  "gamma ray alone" = list(curves = "GR"),
  "thin cyclic beds" = list(formations = 13, thickness = 5, bed = 0.6, cyclic = TRUE, swell = 0.2,
                            outside = c(3, 30), curves = "GR"),
  "thick beds" = list(thickness = 200, bed = 3, outside = c(50, 400), sampling = 0.3),
  "whole logs" = list(outside = c(100, 1000), relief = 150, swell = 0.55, sampling = 0.3,
                      curves = c("GR", "RHOB", "DT")),
  "large relief" = list(relief = 500, outside = c(50, 600), curves = "GR", sampling = 0.3),
  "missing formations" = list(missing = 0.2, formations = 8, swell = 0.5),
  "partial logs" = list(outside = c(-130, 100), formations = 8),
  "poor calibration" = list(calibration = 0.35, curves = "GR"),
  "no bed continuity" = list(continuity = 0.05, swell = 0.6, contrast = 1),
  "no contrast" = list(contrast = 0.15, continuity = 0.7, curves = "GR"),
  "blocky" = list(continuity = 0, bed = 0.2, rough = 0.3, trend = 0, lenses = 0, facies = 0.05,
                  calibration = 0.03, picking = 0, curves = "GR"),
  "texture alone" = list(continuity = 0, bed = 0.2, contrast = 0, facies = 0, lenses = 0,
                         formations = 3, thickness = 100, curves = "GR"),
  "rifted" = list(swell = 0.9, continuity = 0.25, missing = 0.1, lenses = 0.25, relief = 200,
                  outside = c(100, 900), picking = 1.5, sampling = 0.3, calibration = 0.2,
                  curves = c("GR", "RHOB", "DT")),
  "fluvial" = list(contrast = 0.4, continuity = 0.25, lenses = 0.4, facies = 0.4, swell = 0.2,
                   thickness = 20, wells = 14, outside = c(10, 100), picking = 1, curves = "GR"),
  "four wells" = list(wells = 4, curves = "GR", swell = 0.5),
  "two tops" = list(formations = 2, continuity = 0.3),
  "forty wells" = list(wells = 40, curves = "GR", continuity = 0.25, facies = 0.5, swell = 0.5,
                       sampling = 0.3)
)

# The tops of `wells`, picked by a model of the other wells, beside the actual ones.
pick_blind <- function(logs, tops, wells, ...) {
  fit <- fit_tops(logs, tops[!tops$well %in% wells, ], ...)
  picks <- pick_tops(fit, logs[logs$well %in% wells, ])
  known <- tops[!tops$well %in% wells, ]
  picks$baseline <- tapply(known$depth, known$formation, median)[picks$formation]
  picks$actual <- tops$depth[match(paste(picks$well, picks$formation),
                                   paste(tops$well, tops$formation))]
  picks
}

# A top that was missed has an infinite error, and is not covered by its 80% interval.
score_picks <- function(picks) {
  present <- picks[!is.na(picks$actual), ]
  error <- abs(present$depth - present$actual)
  error[is.na(error)] <- Inf
  data.frame(
    tops = length(error), median = median(error),
    p90 = quantile(error, 0.9, type = 1, names = FALSE),
    baseline = median(abs(present$baseline - present$actual), na.rm = TRUE),
    coverage = mean(is.finite(error) & present$actual >= present$lwr &
                      present$actual <= present$upr),
    width = median(present$upr - present$lwr, na.rm = TRUE), missed = sum(is.infinite(error)),
    absent = sum(is.na(picks$actual)), invented = sum(is.na(picks$actual) & !is.na(picks$depth))
  )
}
