# Placing wells in a survey: at its nearest locations, and on its times.

# The columns by which `wells` can be placed among the locations in `headers`.
placing_columns <- function(wells, headers) {
  choices <- list(c("inline", "crossline"), "cdp", "crossline", "inline", c("x", "y"))
  for (columns in choices) {
    has <- function(table) {
      all(vapply(columns, \(name) is.numeric(table[[name]]) && any(is.finite(table[[name]])), NA))
    }
    if (has(wells) && has(headers) && max(location_index(headers, columns)) == nrow(headers)) {
      return(columns)
    }
  }
  if (nrow(headers) > 1) {
    abort_input(c(
      "The wells have no location that singles out a trace of the survey.",
      i = "Give them {.field {location_keys(headers)}}, or {.field x} and {.field y} if it has those."
    ))
  }
}

# For each row of `wells`, its nearest location, or NA if that is more than `reach` steps of the
# numbering away. Map positions may be five times as far, as wells are projected onto lines.
nearest_locations <- function(wells, headers, reach = 0.75) {
  columns <- placing_columns(wells, headers)
  if (is.null(columns)) {
    return(rep(1L, nrow(wells)))
  }
  steps <- location_steps(headers[columns])
  scaled <- function(table) {
    axes <- Map(`/`, table[columns], steps)
    complex(real = axes[[1]], imaginary = if (length(axes) == 2) axes[[2]] else 0)
  }
  places <- scaled(headers)
  wanted <- round(8 * scaled(wells)) / 8
  nearest <- rep(NA_integer_, nrow(wells))
  for (rows in split(which(is.finite(wanted)), wells$well[is.finite(wanted)], drop = TRUE)) {
    points <- unique(wanted[rows])
    within <- function(part) part(places) == clamp(part(places), range(part(points)) + c(-1, 1) * reach)
    near <- which(within(Re) & within(Im))
    if (length(near) == 0) next
    found <- vapply(points, function(point) {
      distance <- Mod(places[near] - point)
      if (min(distance) <= reach) near[[which.min(distance)]] else NA_integer_
    }, 0L)
    nearest[rows] <- found[match(wanted[rows], points)]
  }
  nearest
}

location_steps <- function(places) {
  typical <- function(gaps) if (any(gaps > 0, na.rm = TRUE)) stats::median(gaps[gaps > 0], TRUE) else 1
  if (identical(names(places), c("x", "y"))) {
    return(as.list(rep(5 * typical(sqrt(diff(places$x)^2 + diff(places$y)^2)) / 0.75, 2)))
  }
  lapply(places, function(x) typical(diff(sort(unique(x)))))
}

# The rows of `wells` that lie in the survey, with their `.location`, as a list by well.
place_wells <- function(wells, survey, arg = "wells") {
  if (anyNA(wells$well)) abort_input("{.field well} is missing in some rows of {.arg {arg}}.")
  check_well_times(wells$time, survey$time, arg)
  wells <- wells[is.finite(wells$time), , drop = FALSE]
  wells$well <- factor(wells$well, unique(wells$well))
  wells$.location <- nearest_locations(wells, survey$headers)
  outside <- is.na(wells$.location)
  lost <- setdiff(levels(wells$well), wells$well[!outside])
  if (length(lost) > 0) {
    columns <- placing_columns(wells, survey$headers)
    extent <- paste(columns, vapply(survey$headers[columns], describe_range, "", 9))
    abort_input(c(
      "The well{?s} {.val {lost}} {?lies/lie} outside the survey, or {?has/have} no location.",
      i = paste0("The survey covers ", toString(extent), ". Correct the location, or leave it out.")
    ))
  }
  if (any(outside)) {
    warn_user(c(
      "Left out {sum(outside)} row{?s} outside the survey, or with no location.",
      i = "The rows belong to {.val {as.character(unique(wells$well[outside]))}}."
    ))
  }
  lapply(split(wells[!outside, ], wells$well[!outside]), function(well) well[order(well$time), ])
}

check_well_times <- function(time, survey_time, arg) {
  if (!is.numeric(time) || !any(is.finite(time))) {
    abort_input("{.field time} in {.arg {arg}} must hold two-way times in seconds.")
  }
  if (stats::median(time, na.rm = TRUE) > max(20, survey_time)) {
    abort_input(c(
      "{.field time} in {.arg {arg}} runs {describe_range(time)}, which looks like milliseconds.",
      i = "Times are in seconds: divide by 1000."
    ))
  }
}

# The place in `x` (ascending) of the value nearest to each of `at`.
nearest_sample <- function(x, at) {
  findInterval(at, (x[-1] + x[-length(x)]) / 2) + 1L
}

# The wells' paths through `time`: the `survey` at their locations, and for each time and well the
# `location` within it and the `cell` of a matrix of its traces. A path goes straight on, at the
# same location, above and below the well's rows.
well_paths <- function(wells, survey, time) {
  visited <- sort(unique(unlist(lapply(wells, `[[`, ".location"), use.names = FALSE)))
  location <- vapply(wells, function(well) {
    match(well$.location[nearest_sample(well$time, time)], visited)
  }, integer(length(time)), USE.NAMES = FALSE)
  list(
    survey = survey_part(survey, visited), location = location,
    cell = c(row(location) + length(time) * (location - 1))
  )
}
