#' Convert logs from depth to seismic time
#'
#' Finds the two-way time of every log sample, and averages the logs down to the seismic's sampling.
#'
#' @section Times:
#' With a `checkshot`, times pass through its points. Between and beyond them they follow the sonic
#' log, corrected for its drift, or without a sonic are linear in vertical depth. Samples that
#' neither reaches are left out.
#'
#' Without one, the sonic is integrated over vertical depth from its first sample. That sample's
#' time is `start_time`, or else comes from its depth below the seismic `datum` at the `replacement`
#' velocity. Such times are often tens of milliseconds out: see [tie_well()].
#'
#' The sonic is `DT` (us/ft), or else `VP` (km/s). Its gaps, and readings outside 0.75 to 10 km/s,
#' are bridged. Where a well runs level or climbs, only samples deeper than all before are kept.
#'
#' @section Averaging:
#' Logs are low-pass filtered, to half amplitude at three quarters of the Nyquist frequency, so that
#' thin beds do not alias. A result stays within the range of the readings near it, and is `NA`
#' where less than half its interval was logged. Text and factors take the nearest sample.
#'
#' @param logs A data frame with `depth` (m, measured) and curves, and `well` if there are several.
#' @param checkshot A data frame with `depth` and `time`, as from [read_checkshot()]. Without a
#'   `reference` column its depths are measured from the logs' zero. For several wells give it a
#'   `well` column, or give a named list.
#' @param deviation The well's path, as from [read_deviation()], given like `checkshot`. A table of
#'   `depth` and `tvd` will do, with `east` and `north` if known. Without it the well is vertical.
#' @param time The sample interval (s), or the seismic's times, or a [seismic] object.
#' @param kb The height of the logs' zero above sea level (m). Like the next three, it is one number
#'   or a vector named by well.
#' @param datum The height of the seismic's time zero above sea level (m).
#' @param start_time The two-way time of the first sonic sample (s).
#' @param replacement The average velocity from the datum to the first sonic sample (km/s).
#' @param wellhead The map position of the wellhead as `c(x, y)` in metres, or a data frame with
#'   `well`, `x` and `y`.
#' @return A data frame with a row for each well and time: `well` (if given), `time`, `depth`, `tvd`
#'   (m below the logs' zero), `x` and `y` along the path if there is a `wellhead`, and the curves.
#'   Numeric locations in `logs`, such as `cdp`, are carried like curves.
#' @seealso [tie_well()], [fit_propagation()]
#' @examples
#' logs <- data.frame(depth = seq(1000, 1300, 0.5))
#' logs$DT <- ifelse(logs$depth < 1150, 120, 80)
#' head(depth_to_time(logs, start_time = 1))
#'
#' checkshot <- data.frame(depth = c(1000, 1300), time = c(1, 1.21))
#' tail(depth_to_time(logs, checkshot))
#' @export
depth_to_time <- function(logs, checkshot = NULL, deviation = NULL, time = 0.004, kb = NULL,
                          datum = 0, start_time = NULL, replacement = NULL, wellhead = NULL) {
  logs <- check_data(logs, "depth")
  if (!is.numeric(logs$depth) || sum(is.finite(logs$depth)) < 2) {
    abort_input("{.field depth} in {.arg logs} must hold two numbers or more.")
  }
  grid <- time_grid(time)
  logs <- logs[is.finite(logs$depth), , drop = FALSE]
  labels <- as.character(logs[["well"]] %||% rep("the well", nrow(logs)))
  wells <- split(logs, factor(labels, unique(labels)))
  tables <- list(checkshot = checkshot, deviation = deviation, wellhead = wellhead)
  numbers <- list(kb = kb, datum = datum, start_time = start_time, replacement = replacement)
  timed <- lapply(names(wells), function(name) {
    own <- c(
      Map(table_of_well, tables, names(tables), name, length(wells)),
      Map(number_of_well, numbers, names(numbers), name)
    )
    well_in_time(wells[[name]], own, grid, name)
  })
  data.table::setDF(data.table::rbindlist(timed, fill = TRUE))
}

time_grid <- function(time) {
  if (inherits(time, "lithofit_seismic")) time <- time$time
  if (length(check_sample_times(time)) > 1) {
    return(list(origin = time[[1]], interval = sample_interval(time), span = range(time)))
  }
  if (time >= coarsest_interval) check_sample_times(c(0, time), "time")
  list(origin = 0, interval = check_number(time, 1e-6), span = c(-Inf, Inf))
}

table_of_well <- function(x, arg, well, wells) {
  if (is.null(x)) {
    return(NULL)
  }
  if (is.data.frame(x) && !is.null(x[["well"]])) x <- split(x, as.character(x$well))
  if (is.data.frame(x) || !is.list(x)) {
    if (wells > 1 && (arg != "checkshot" || !identical(x$reference[1], "tvdss"))) {
      abort_input(c(
        "{.arg logs} holds {wells} wells, but {.arg {arg}} does not say which it is for.",
        i = "Give it a {.field well} column, or give a list named by well."
      ))
    }
    return(x)
  }
  place <- if (length(x) == 1 && well == "the well") 1 else match_wells(well, rlang::names2(x))
  if (is.na(place)) {
    tell_user("{.arg {arg}} has nothing for {.val {well}}, only for {.val {names(x)}}.")
  } else {
    x[[place]]
  }
}

number_of_well <- function(x, arg, well) {
  if (!is.null(names(x)) && well != "the well") x <- x[match_wells(well, names(x))]
  if (!is.null(x) && !identical(is.na(unname(x)), TRUE)) check_number(x, arg = arg)
}

# `own` holds the well's share of depth_to_time()'s arguments.
well_in_time <- function(logs, own, grid, name) {
  logs <- logs[order(logs$depth), , drop = FALSE]
  own$deviation <- own$deviation %||% data.frame(depth = 0, inclination = 0, azimuth = 0)
  path <- well_position(own$deviation, logs$depth)
  descends <- path$tvd > cummax(c(-Inf, path$tvd[-nrow(path)])) + 1e-9
  logs <- logs[descends, , drop = FALSE]
  path <- path[descends, , drop = FALSE]
  sonic <- sonic_times(logs, path$tvd)
  times <- if (is.null(own$checkshot)) {
    sonic + first_sonic_time(sonic, path$tvd, own, name)
  } else {
    calibrated_times(path$tvd, sonic, checkshot_levels(own, name))
  }
  timed <- which(!is.na(times))
  at <- grid_times(grid, times[timed], name)
  left_out <- length(descends) - length(timed)
  if (left_out > 0) {
    tell_user("Left out {left_out} sample{?s} of {.val {name}} with no time, or no deeper than before.")
  }
  places <- c(list(depth = logs$depth, tvd = path$tvd), map_positions(path, own$wellhead))
  places <- lapply(places, function(x) interpolate(list(x = times[timed], y = as.double(x[timed])), at))
  curves <- lapply(logs[timed, setdiff(names(logs), c("time", names(places))), drop = FALSE], function(x) {
    if (is.numeric(x)) resample_log(times[timed], x, at, grid$interval) else x[nearest_sample(times[timed], at)]
  })
  if (!is.null(logs[["well"]])) curves$well <- rep(logs$well[[1]], length(at))
  is_well <- names(curves) == "well"
  new_table(c(curves[is_well], list(time = at), places, curves[!is_well]))
}

grid_times <- function(grid, times, name) {
  steps <- if (length(times) > 1) (clamp(range(times), grid$span) - grid$origin) / grid$interval
  first <- ceiling(steps[1] - 1e-6)
  last <- floor(steps[2] + 1e-6)
  if (is.null(steps) || steps[[1]] == steps[[2]] || first > last || last - first > 1e7) {
    abort_input(c(
      "No sample of {.val {name}} falls on the times asked for.",
      i = "Check that the checkshot or the sonic covers the logs, and that times are in seconds."
    ))
  }
  grid$origin + grid$interval * (first:last)
}

map_positions <- function(path, wellhead) {
  if (is.null(wellhead)) {
    return(NULL)
  }
  if (all(c("x", "y") %in% names(wellhead))) wellhead <- unlist(wellhead[c("x", "y")])
  if (!is.numeric(wellhead) || length(wellhead) != 2 || !all(is.finite(wellhead))) {
    abort_argument("wellhead", "one x and one y for each well", wellhead)
  }
  check_data(path, c("east", "north"), "deviation")
  list(x = wellhead[[1]] + path$east, y = wellhead[[2]] + path$north)
}

# In km/s, with NA for readings that no rock gives. NULL if there is no sonic.
sonic_velocity <- function(logs) {
  for (curve in intersect(c("DT", "VP"), names(logs))) {
    values <- logs[[curve]]
    if (!is.numeric(values) || !any(values > 0, na.rm = TRUE)) next
    velocity <- if (curve == "DT") 304.8 / values else values
    plausible <- velocity >= 0.75 & velocity <= 10
    if (mean(plausible[which(values > 0)]) < 0.5) {
      abort_input(c(
        "{.field {curve}} runs {describe_range(values)}, which does not look like a sonic log.",
        i = "{.field DT} is in us/ft and {.field VP} in km/s, as {.fn read_wells} gives them."
      ))
    }
    return(replace(velocity, !plausible, NA))
  }
}

# Two-way times from the first sonic sample to the last, and NA outside them.
sonic_times <- function(logs, tvd) {
  velocity <- sonic_velocity(logs)
  times <- rep(NA_real_, length(tvd))
  if (sum(!is.na(velocity)) > 1) {
    logged <- Reduce(`:`, range(which(!is.na(velocity))))
    slowness <- bridge_gaps(1e-3 / velocity, tvd)[logged]
    times[logged] <- cumsum(c(0, diff(tvd[logged]) * (slowness[-1] + slowness[-length(logged)])))
  }
  times
}

first_sonic_time <- function(sonic, tvd, own, name) {
  if (all(is.na(sonic))) {
    abort_input("{.val {name}} needs a {.arg checkshot}, or a sonic log as {.field DT} or {.field VP}.")
  }
  if (!is.null(own$start_time)) {
    return(check_number(own$start_time, -1, 20, arg = "start_time"))
  }
  logged <- which(!is.na(sonic))
  below_datum <- tvd[[logged[[1]]]] - (own$kb %||% 0) + (own$datum %||% 0)
  if (is.null(own$replacement)) {
    top <- utils::head(logged, 100)
    own$replacement <- 2e-3 * diff(range(tvd[top])) / max(sonic[top])
    if (abs(below_datum) > 1) {
      warn_user(c(
        "The {round(below_datum)} m above the sonic of {.val {name}} were given the velocity at its
         top, {format_number(own$replacement)} km/s, so its times may be far out.",
        i = "Give a {.arg checkshot}, a {.arg start_time} or a {.arg replacement} velocity."
      ))
    }
  }
  2e-3 * below_datum / check_number(own$replacement, 0.1, 10, arg = "replacement")
}

# The checkshot as times `y` at vertical depths `x` below the logs' zero, both increasing.
checkshot_levels <- function(own, name) {
  shots <- check_data(own$checkshot, c("depth", "time"), "checkshot")
  shots <- shots[is.finite(shots$depth) & is.finite(shots$time), , drop = FALSE]
  check_well_times(shots$time, 0, "checkshot")
  reference <- as.character(shots[["reference"]] %||% "md")[[1]]
  check_choice(reference, depth_references)
  depth <- shots$depth
  if (endsWith(reference, "ss")) {
    depth <- depth + own$kb %||% abort_input(c(
      "The checkshot of {.val {name}} is measured from sea level, and the logs are not.",
      i = "Give the height of the logs' zero above sea level as {.arg kb}."
    ))
  }
  if (startsWith(reference, "md")) depth <- well_position(own$deviation, depth)$tvd
  levels <- sort(unique(depth))
  time <- vapply(split(shots$time, match(depth, levels)), mean, 0, USE.NAMES = FALSE)
  onward <- time > cummax(c(-Inf, time[-length(time)]))
  if (!all(onward)) {
    warn_user("Left out {sum(!onward)} checkshot{?s} of {.val {name}} no later than one above.")
  }
  list(x = as.double(levels[onward]), y = time[onward])
}

# The sonic's time, stretched between levels to meet them. Outside the sonic the clock runs at the
# checkshot's own pace, and outside the checkshot at the sonic's.
calibrated_times <- function(tvd, sonic, levels) {
  depths <- sort(unique(c(tvd, levels$x)))
  logged <- !is.na(sonic)
  covered <- function(span) depths[-1] <= max(span, -Inf) & depths[-length(depths)] >= min(span, Inf)
  steps <- ifelse(covered(levels$x), diff(interpolate(levels, depths)), NA)
  if (any(logged)) {
    own <- covered(tvd[logged])
    steps[own] <- diff(interpolate(list(x = tvd[logged], y = sonic[logged]), depths))[own]
  }
  # Only the run of known steps that holds the checkshot can be timed.
  run <- cumsum(c(0, is.na(steps)))
  clock <- cumsum(c(0, replace(steps, is.na(steps), 0)))
  at_levels <- clock[match(levels$x, depths)]
  beyond <- clock - clamp(clock, range(at_levels))
  times <- interpolate(list(x = at_levels, y = levels$y), clock) + beyond
  replace(times, run != run[[match(levels$x[[1]], depths)]], NA)[match(tvd, depths)]
}
