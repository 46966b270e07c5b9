# The depth shift of each core run, from the agreement of plug porosity with a log.
#
# A run's evidence is a curve of log Bayes factors over a grid of shifts: "the plugs follow the log
# at this shift" against "they have nothing to do with it". A well's runs scatter about a common
# shift, so each run's prior comes from the evidence of the others.

shift_rules <- list(
  step = 0.025, # m, of the grid
  min_plugs = 6,
  doubt = 0.1, # the chance that a run's plugs do not follow the log at any shift
  scatter = 0.5, # m, the scale of the runs' shifts about their well's
  odds = 10, # the Bayes factor that counts as clear
  support = 2, # the same, where the well's other runs agree
  run_within = 0.3, # m: a run's shift is clear if most of its probability lies this near
  well_within = 1,
  split_odds = 1000
)

# The shift of each plug, the table of `runs`, and the `profiles` that plot() draws.
find_shifts <- function(logs, core, samples, plugs, max_shift, curve) {
  curves <- if (is.null(curve)) porosity_curves(logs) else curve
  poro <- core[["poro"]]
  if (!is.null(poro) && !is.numeric(poro) && !all(is.na(poro))) {
    abort_input("{.field poro} in {.arg core} must be numeric. Read the table with {.fn read_core}.")
  }
  core$poro <- if (is.null(poro)) NA_real_ else as.double(poro)
  grid <- shift_grid(max_shift)
  shifts <- numeric(nrow(core))
  found <- list()
  for (well in names(plugs)) {
    rows <- plugs[[well]][order(core$depth[plugs[[well]]], na.last = NA)]
    log <- lapply(logs[c("depth", curves)], `[`, samples[[well]])
    for (run in shift_well(log, core[rows, ], grid)) {
      shifts[rows[run$rows]] <- run$shift
      found[[length(found) + 1]] <- describe_core_run(run, well)
    }
  }
  runs <- data.table::setDF(data.table::rbindlist(lapply(found, `[[`, "summary")))
  report_shifts(runs, vapply(found, `[[`, 0, "beyond"), max_shift)
  list(shifts = shifts, runs = runs, profiles = lapply(found, `[[`, "profile"))
}

porosity_curves <- function(logs) {
  curves <- names(Filter(is.numeric, logs))
  computed <- grep("^(PHI[TED]?|DPHI|DPOR|TPOR|POR[TE])$", curves, ignore.case = TRUE, value = TRUE)
  intersect(c("RHOB", computed, "NPHI", "DT", "VP"), curves)
}

porosity_sign <- function(curve) {
  if (grepl("rho|den|^(v[ps]|r(t|s|xo)|[sc]?gr|vsh|vcl)", curve, ignore.case = TRUE)) -1 else 1
}

# The grid runs on past the limit, to notice a run that needs more than is `allowed`.
shift_grid <- function(max_shift) {
  steps <- min(ceiling(max_shift / shift_rules$step), 400)
  places <- seq(-steps - min(2 * steps, 200), steps + min(2 * steps, 200))
  shifts <- round(places * max(max_shift / steps, 1e-6), 9)
  allowed <- abs(places) <= steps
  # Student's t on two degrees of freedom, as a few runs lie metres from the rest.
  spread <- stats::dt(outer(shifts[allowed], shifts[allowed], `-`) / shift_rules$scatter, 2)
  prior <- stats::dt(shifts[allowed] / 2.5, 2)
  list(
    all = shifts, allowed = allowed, shifts = shifts[allowed], prior = prior / sum(prior),
    spread = sweep(spread, 2, colSums(spread), `/`)
  )
}

# A well's runs, each with its `rows` among the `plugs`, its `shift` and the `basis` for it.
shift_well <- function(log, plugs, grid) {
  log$gaps <- log_gaps(log$depth)
  labels <- plugs[["core"]]
  numbered <- !all(is.na(labels))
  if (!numbered) labels <- runs_from_gaps(plugs$depth)
  rows <- split(seq_len(nrow(plugs)), factor(labels, unique(labels), exclude = NULL))
  runs <- lapply(rows, core_run, log, plugs, grid)
  if (!numbered) {
    runs <- unlist(lapply(runs, split_core_run, log, plugs, grid), recursive = FALSE)
    names(runs) <- seq_along(runs)
  }
  Map(c, runs, choose_shifts(runs, grid), label = names(runs))
}

runs_from_gaps <- function(depth) {
  steps <- diff(depth)
  gap <- max(3, 5 * stats::median(steps[steps > 0]), na.rm = TRUE)
  cumsum(c(TRUE, steps > gap))[seq_along(depth)]
}

# The plugs in `rows` that have a porosity, the best `curve` for them, its `readings` at each of them
# under each shift, and the `evidence`.
core_run <- function(rows, log, plugs, grid) {
  used <- rows[is.finite(plugs$poro[rows])]
  used <- used[spread_sample(length(used), 2000)]
  run <- list(rows = rows, ends = range(plugs$depth[rows]), depth = plugs$depth[used], poro = plugs$poro[used])
  position <- log_position(log$depth, c(outer(run$depth, grid$all, `+`)), log$gaps)
  readings <- lapply(log[setdiff(names(log), c("depth", "gaps"))], read_curve, position)
  cover <- vapply(readings, \(values) sum(!is.na(values)), 0)
  run$curve <- c(names(cover)[cover > 0 & cover >= 0.7 * max(cover, 0)], NA_character_)[1]
  values <- if (is.na(run$curve)) NA_real_ else porosity_sign(run$curve) * readings[[run$curve]]
  run$readings <- matrix(values, length(used), length(grid$all))
  near <- log$depth >= run$ends[1] + min(grid$shifts) & log$depth <= run$ends[2] + max(grid$shifts)
  if (!is.na(run$curve)) run$log <- list(depth = log$depth[near], values = log[[run$curve]][near])
  c(run, shift_evidence(run$depth, run$poro, run$readings))
}

# The `correlation` and log Bayes factor (`evidence`) at each shift.
shift_evidence <- function(depth, poro, readings) {
  none <- list(correlation = rep(NA_real_, ncol(readings)), evidence = numeric(ncol(readings)))
  if (length(poro) < 4 || all(is.na(readings))) {
    return(none)
  }
  x <- smooth_plugs(depth, limit_outliers(poro))
  y <- limit_outliers(readings)
  seen <- !is.na(y)
  n <- colSums(seen)
  centre <- function(values) replace(values - rep(colSums(values * seen, TRUE) / n, each = nrow(seen)), !seen, 0)
  x <- centre(matrix(x, nrow(y), ncol(y)))
  y <- centre(y)
  varies <- colSums(x^2) > 1e-12 * n & colSums(y^2) > 1e-12 * n & n >= 4
  r <- ifelse(varies, colSums(x * y) / sqrt(colSums(x^2) * colSums(y^2)), NA)
  lagged <- function(z) sum(z[-1, ] * z[-nrow(z), ]) / max(sum(z^2), 1e-12)
  # Bartlett's count of independent pairs, for two first-order autoregressions.
  memory <- max(lagged(x), 0) * max(lagged(y), 0)
  n <- pmax(n * (1 - memory) / (1 + memory), pmin(n, 4))
  # Jeffreys's approximation, for a correlation that can only be positive.
  capped <- clamp(r, c(-0.99, 0.99))
  evidence <- 0.5 * log(pi / (2 * n - 1)) - (n - 3) / 2 * log1p(-capped^2) +
    log(2) + stats::pnorm(atanh(capped) * sqrt(n - 3), log.p = TRUE)
  list(correlation = r, evidence = replace(evidence, is.na(r), 0))
}

# Pulls in wild values, such as a pyrite nodule or a washout, which would rule a correlation.
limit_outliers <- function(x) {
  ends <- stats::quantile(x[spread_sample(length(x), 5000)], c(0.1, 0.9), na.rm = TRUE, names = FALSE)
  if (!isTRUE(diff(ends) > 0)) x else pmin(pmax(x, ends[1] - diff(ends)), ends[2] + diff(ends))
}

# A log averages half a metre of rock, so close plugs are averaged likewise.
smooth_plugs <- function(depth, poro, width = 0.15) {
  weights <- exp(-0.5 * (outer(depth, depth, `-`) / width)^2)
  c(weights %*% poro) / rowSums(weights)
}

log_mean_exp <- function(x, weights = 1 / length(x)) {
  max(x) + log(sum(weights * exp(x - max(x))))
}

# Cores that follow each other leave no gap, yet each has its own shift.
split_core_run <- function(run, log, plugs, grid, least = 20) {
  n <- length(run$poro)
  if (n < 2 * least) {
    return(list(run))
  }
  evidence_of <- function(part) {
    shift_evidence(run$depth[part], run$poro[part], run$readings[part, grid$allowed])$evidence
  }
  cuts <- unique(round(seq(least, n - least, length.out = 12)))
  gains <- vapply(cuts, function(cut) {
    upper <- evidence_of(1:cut)
    lower <- evidence_of((cut + 1):n)
    log_mean_exp(upper) + log_mean_exp(lower) - log_mean_exp(upper + lower)
  }, 0)
  upper <- plugs$depth[run$rows] <= run$depth[cuts[which.max(gains)]]
  if (max(gains) < log(shift_rules$split_odds) || all(upper)) {
    return(list(run))
  }
  parts <- lapply(split(run$rows, !upper), core_run, log, plugs, grid)
  unlist(lapply(parts, split_core_run, log, plugs, grid), recursive = FALSE)
}

# The peak of a probability over the grid, and whether most of it lies `within` that far.
probable_shift <- function(log_probability, shifts, within) {
  probability <- exp(log_probability - max(log_probability))
  near <- abs(shifts - shifts[which.max(probability)]) <= within
  list(
    shift = round(stats::weighted.mean(shifts[near], probability[near]), 3),
    clear = sum(probability[near]) > 0.6 * sum(probability)
  )
}

# For each run its `shift` and `basis`, and the shift `beyond` the limit that would suit it better.
choose_shifts <- function(runs, grid) {
  rules <- shift_rules
  beyond <- vapply(runs, function(run) {
    gain <- max(run$evidence[!grid$allowed]) - max(run$evidence[grid$allowed], 0)
    if (gain > log(rules$split_odds)) grid$all[which.max(run$evidence)] else NA
  }, 0)
  evidence <- Map(function(run, beyond) {
    own <- run$evidence[grid$allowed] * is.na(beyond)
    top <- pmax(own, 0)
    top + log((1 - rules$doubt) * exp(own - top) + rules$doubt * exp(-top))
  }, runs, beyond)
  # What each run says about the well's shift.
  votes <- lapply(evidence, \(own) max(own) + log(c(crossprod(grid$spread, exp(own - max(own))))))
  all_votes <- Reduce(`+`, votes, 0)
  well <- probable_shift(all_votes + log(grid$prior), grid$shifts, rules$well_within)
  well$clear <- well$clear && log_mean_exp(all_votes, grid$prior) > log(rules$odds)
  Map(function(run, own, vote, beyond) {
    others <- all_votes - vote
    prior <- c(grid$spread %*% (grid$prior * exp(others - max(others))))
    best <- probable_shift(own + log(prior), grid$shifts, rules$run_within)
    odds <- log_mean_exp(own, prior / sum(prior))
    agrees <- well$clear && abs(best$shift - well$shift) < rules$well_within
    needed <- if (agrees) rules$support else rules$odds
    if (length(run$poro) >= rules$min_plugs && best$clear && odds > log(needed)) {
      list(shift = best$shift, basis = "run", beyond = beyond, grid = grid$all)
    } else {
      list(shift = well$shift * well$clear, basis = if (well$clear) "well" else "none", beyond = beyond, grid = grid$all)
    }
  }, runs, evidence, votes, beyond)
}

describe_core_run <- function(run, well) {
  correlation <- function(shift) run$correlation[which.min(abs(run$grid - shift))]
  summary <- list(
    well = well, run = run$label, top = run$ends[1], base = run$ends[2], plugs = length(run$poro),
    curve = run$curve, shift = run$shift, basis = run$basis, before = correlation(0),
    after = correlation(run$shift)
  )
  list(summary = summary, beyond = run$beyond, profile = run[intersect(c("depth", "poro", "log"), names(run))])
}

report_shifts <- function(runs, beyond, max_shift) {
  named <- paste0(runs$well, " run ", runs$run)
  own <- runs[runs$basis == "run", ]
  pooled <- named[runs$basis == "well"]
  if (any(runs$basis != "none")) {
    moved <- format_number(range(runs$shift[runs$basis != "none"]), 2)
    tell_user(c(
      "Shifted {sum(runs$basis != 'none')} of {nrow(runs)} core run{?s}, by {paste(unique(moved), collapse = ' to ')} m.",
      i = if (nrow(own) > 0) {
        "The median correlation of porosity with {.or {.field {unique(own$curve)}}} went from
         {round(stats::median(own$before, na.rm = TRUE), 2)} to {round(stats::median(own$after), 2)}.
         {.fn plot} shows each run."
      },
      i = if (length(pooled) > 0) "With few plugs or weak evidence, {.val {pooled}} took the well's shift."
    ))
  }
  reason <- ifelse(runs$plugs == 0, "the core has no porosity", ifelse(
    is.na(runs$curve), "no density, neutron or sonic log covers the core",
    "there are too few plugs or the evidence is weak"
  ))
  for (why in unique(reason[runs$basis == "none"])) {
    warn_user(c(
      "No shift was applied to {.val {named[runs$basis == 'none' & reason == why]}}, as {why}.",
      i = "Give your own with {.arg shift}, name a log with {.arg curve}, or say {.code shift = FALSE}."
    ))
  }
  if (!all(is.na(beyond))) {
    warn_user(c(
      "{.val {named[!is.na(beyond)]}} would match better at {round(beyond[!is.na(beyond)], 1)} m.",
      i = "That is past {.code max_shift = {max_shift}}. Raise it if such a shift is possible."
    ))
  }
}
