#' Predict permeability from logs
#'
#' Fits several learners to the logarithm of permeability and combines them. Each well is held out
#' in turn to measure how wrong the result will be in a well without core.
#'
#' @inheritParams fit_stack
#' @export
fit_permeability <- function(formula, data, learners = NULL, group = "well", combine = "median",
                             folds = 10, fallback = FALSE, weights = NULL, na.action = na.omit) {
  settings <- stack_settings(learners, substitute(learners), group, combine, folds)
  settings$fallback <- fallback
  weights <- rlang::enquo(weights)
  plugs <- plug_frame(formula, data, weights, na.action, group)
  optional <- fallback_logs(fallback, plugs$frame$spec)
  warn_of_lost_wells(plugs, group)
  model <- permeability_model(plugs$frame, plugs$data, match.call(), settings)
  model$not_positive <- plugs$not_positive
  model$fallbacks <- lapply(optional, function(log) {
    formula <- formula_of_terms(model$spec, !terms_reading(model$spec, log))
    frame <- plug_frame(formula, plugs$data, weights, na.omit, group)$frame
    permeability_model(frame, plugs$data, model$call, replace(settings, "fallback", FALSE))
  })
  model
}

permeability_model <- function(frame, data, call, settings) {
  data <- member_data(data, frame)
  formula <- varying_formula(frame)
  response <- make.names(paste0("log10_", frame$spec$response))
  data[setdiff(all.vars(formula[[2]]), all.vars(formula[[3]]))] <- NULL
  data[[response]] <- log10(frame$y)
  formula[[2]] <- as.name(response)
  stack <- run_stack(formula, data, data[[response]], settings)
  stack$blind$response <- paste0("log10(", frame$spec$response, ")")
  frame <- carry_member_columns(frame, stack$members, data)
  new_model(
    "permeability", "Permeability", frame, call, settings,
    stack = stack, cored_range = lapply(Filter(is.numeric, frame$x), range),
    selected = member_terms(stack$members, frame$spec$labels), needs = frame$spec$labels
  )
}

# The model frame of the plugs that have a logarithm, and the `data` with the others set to NA.
plug_frame <- function(formula, data, weights, na.action, group) {
  frame_of <- function(data) {
    model_frame(
      formula, data, weights, na.action,
      min_rows = stack_min_rows, exclude = c(group, "censored", "core", "core_depth", "shift"),
      keep = c(group, "depth", "censored")
    )
  }
  if (missing(formula)) abort_input("{.arg formula} is missing. Give one such as {.code perm ~ GR}.")
  data <- check_data(data)
  frame <- frame_of(data)
  left <- frame$spec$formula[[2]]
  if (rlang::is_call(left, c("log", "log10", "log2"))) {
    abort_input(c(
      "The left side of {.arg formula} must be permeability in mD, not its logarithm.",
      i = "Write {.code {deparse1(left[[2]])} ~ ...}: the model takes the logarithm itself."
    ))
  }
  bad <- frame$rows[frame$y <= 0]
  if (length(bad) > 0) {
    warn_user(c(
      "{.field {frame$spec$response}} is zero or negative in {length(bad)} plug{?s}, which
       {?has/have} no logarithm and {?is/are} left out.",
      i = "To keep plugs that were too tight to measure, give them the laboratory's lower limit."
    ), class = "lithofit_not_positive")
    data[bad, intersect(all.vars(left), names(data))] <- NA
    frame <- frame_of(data)
  }
  list(frame = frame, data = data, not_positive = length(bad))
}

# A cored well that lacks a log loses all its plugs, which a count of dropped rows would hide.
warn_of_lost_wells <- function(plugs, group) {
  spec <- plugs$frame$spec
  wells <- as.character(plugs$data[[group]])
  cored <- !is.na(evaluate_response(spec, plugs$data, "numeric"))
  for (well in setdiff(wells[cored], c(wells[plugs$frame$rows], NA))) {
    logs <- plugs$data[cored & wells %in% well, unique(unlist(spec$columns)), drop = FALSE]
    lacking <- names(Filter(function(log) all(is.na(log)), logs))
    if (length(lacking) > 0) {
      warn_user(c(
        "{.val {well}} has no {.field {lacking}}, so its {nrow(logs)} plug{?s} {?is/are} left out.",
        i = "Take {.field {lacking}} out of the formula, or see {.arg fallback}."
      ), class = "lithofit_lost_well")
    }
  }
}

# The logs that get a model without them, named by themselves.
fallback_logs <- function(fallback, spec) {
  logs <- unique(unlist(spec$columns))
  spared <- Filter(function(log) !all(terms_reading(spec, log)), logs)
  if (rlang::is_bool(fallback)) fallback <- if (fallback) spared else character()
  if (!is.character(fallback)) abort_argument("fallback", "TRUE, FALSE or names of logs", fallback)
  if (!all(fallback %in% spared)) {
    abort_input(c(
      "{.arg fallback} names {.val {setdiff(fallback, spared)}}, which the model cannot do without
       or does not use.",
      i = "The formula's logs are {.field {logs}}."
    ))
  }
  stats::setNames(nm = unique(fallback))
}

terms_reading <- function(spec, column) {
  reads <- vapply(spec$columns, function(columns) column %in% columns, NA)
  colSums(attr(spec$terms, "factors")[reads, , drop = FALSE]) > 0
}
