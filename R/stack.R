#' Combine learners, judged in held-out wells
#'
#' Fits every learner and combines their predictions. Each well is also held out in turn, which
#' gives the error to expect in an unseen well and the prediction intervals. The folds run through
#' the `future` package when a plan is set, with the same result.
#'
#' @inheritParams model_arguments
#' @export
fit_stack <- function(formula, data, learners = NULL, group = "well", combine = "median",
                      folds = 10, weights = NULL, na.action = na.omit) {
  settings <- stack_settings(learners, substitute(learners), group, combine, folds)
  frame <- model_frame(
    formula, data, rlang::enquo(weights), na.action,
    min_rows = stack_min_rows, exclude = group, keep = c(group, "depth")
  )
  data <- member_data(data, frame)
  stack <- run_stack(varying_formula(frame), data, frame$y, settings)
  frame <- carry_member_columns(frame, stack$members, data)
  new_model(
    "stack", "Stack", frame, match.call(), settings,
    stack = stack, selected = member_terms(stack$members, frame$spec$labels),
    needs = frame$spec$labels
  )
}

stack_min_rows <- 10

stack_settings <- function(learners, code, group, combine, folds) {
  list(
    learners = if (!is.null(learners)) check_learners(learners, code), group = check_string(group),
    combine = check_choice(combine, c("median", "mean", "weights")), folds = check_count(folds, 2)
  )
}

# Returns the `members` fitted to all of `data`, their `shares` (NULL for the median), the `limits`
# of a prediction, the learners `left_out`, the `blind` test of each member and of their combination
# (called "combined"), and the `spread` of that test's residuals.
run_stack <- function(formula, data, y, settings) {
  learners <- settings$learners %||% default_learners(settings$group)
  settings$learners <- stats::setNames(learners, make.unique(c("combined", names(learners)))[-1])
  stack <- learn_stack(formula, data, y, settings)
  combined <- combined_blind(stack, formula, data, settings)
  stack$blind$predicted <- c(list(combined = combined), stack$blind$predicted)
  stack$spread <- residual_spread(y, combined, data[[".weights"]])
  stack
}

learn_stack <- function(formula, data, y, settings) {
  learners <- lapply(settings$learners, member_learner)
  blind <- test_members(formula, data, learners, settings)
  fits <- fit_members(formula, data, learners)
  left_out <- report_left_out(blind, fits)
  kept <- setdiff(names(learners), names(left_out))
  blind$predicted <- blind$predicted[kept]
  shares <- switch(settings$combine,
    mean = rep(1 / length(kept), length(kept)),
    weights = stacking_weights(do.call(cbind, blind$predicted), y, data[[".weights"]])
  )
  list(
    members = lapply(fits[kept], `[[`, "values"), shares = shares, limits = prediction_limits(y),
    left_out = left_out, blind = blind
  )
}

# Weights are learnt, so their error comes from learning them again without each fold.
combined_blind <- function(stack, formula, data, settings) {
  blind <- stack$blind
  if (settings$combine != "weights") {
    return(combine_predictions(blind$predicted, stack$shares, stack$limits))
  }
  settings$learners <- settings$learners[names(stack$members)]
  held_out <- held_out_predictions(formula, data, list(stack = inner_stack(settings)), blind$fold)
  report_failures(held_out)
  held_out$predicted$stack
}

inner_stack <- function(settings) {
  force(settings)
  function(formula, data) {
    stack <- learn_stack(formula, data, model_frame(formula, data)$y, settings)
    structure(stack, class = "lithofit_inner_stack")
  }
}

#' @export
predict.lithofit_inner_stack <- function(object, newdata, ...) {
  stack_predict(object, newdata)
}

# blind_test() in at most `settings$folds` folds. `group` labels each row by its own well, and `by`
# says whether wells or blocks were held out.
test_members <- function(formula, data, learners, settings) {
  groups <- stack_groups(data, settings$group, settings$folds)
  data$.fold <- groups$fold
  blind <- withCallingHandlers(
    blind_test(formula, data, learners, group = ".fold"),
    lithofit_learner_failed = function(w) tryInvokeRestart("muffleWarning")
  )
  blind[c("note", "fold", "by")] <- groups[c("note", "fold", "by")]
  if (groups$by == "group") blind$group <- as_factor(data[[settings$group]])
  blind
}

# A model of a handful of rows says nothing about the model of them all, so when one well holds
# nearly every row it is cut into blocks.
stack_groups <- function(data, group, folds) {
  blocks <- min(folds, 5)
  groups <- held_out_groups(data, group, blocks, max_folds = folds)
  if (nrow(data) - max(table(groups$fold)) >= min(20, nrow(data) / 4) || groups$by != "group") {
    return(groups)
  }
  contiguous_blocks(data, blocks, paste("one", group, "holds nearly every row"))
}

# For each learner, what collect_conditions() gives. Warnings are passed on.
fit_members <- function(formula, data, learners) {
  fits <- map_seeded(learners, member_worker(formula, data), "Fitting the learners")
  for (name in names(fits)) {
    for (text in unique(fits[[name]]$warnings)) warn_user("{name}: {text}")
  }
  fits
}

member_worker <- function(formula, data) {
  list(formula, data)
  function(learner) collect_conditions(learner(formula, data))
}

# Warns of each learner that failed anywhere, and returns their first messages by name.
report_left_out <- function(blind, fits) {
  silent <- Filter(function(values) all(is.na(values)), blind$predicted)
  causes <- c(
    unlist(lapply(fits, `[[`, "error")),
    stats::setNames(blind$failures$message, blind$failures$learner),
    vapply(silent, function(values) "It predicted no held-out row.", "")
  )
  causes <- causes[!duplicated(names(causes))]
  if (length(causes) == length(fits)) {
    abort_input(c(
      "Every learner failed, on all the rows or with a group held out.",
      x = "{names(causes)[[1]]}: {causes[[1]]}",
      i = "Try the learner by itself on the same formula and data."
    ))
  }
  for (name in names(causes)) {
    warn_user(
      c("The learner {.val {name}} failed and is left out.", x = "{causes[[name]]}"),
      class = "lithofit_learner_failed"
    )
  }
  causes
}

stack_predict <- function(stack, data) {
  predict_in_pieces(data, function(piece) {
    combine_predictions(lapply(stack$members, predict, piece), stack$shares, stack$limits)
  })
}

#' @export
predict_rows.lithofit_stack <- function(model, rows, ...) {
  stack_predict(model$stack, rows$data)
}

#' @export
predict_interval.lithofit_stack <- function(model, rows, level, ...) {
  spread_interval(model$stack$spread, stack_predict(model$stack, rows$data), level)
}
