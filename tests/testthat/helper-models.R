# Every model that takes a formula, with what sets it apart from the common case.
model_table <- list(
  supsmu = list(single = TRUE),
  lowess = list(single = TRUE),
  mudrock = list(single = TRUE, unbounded = TRUE, intervals = TRUE),
  ace = list(),
  stepwise = list(unbounded = TRUE, intervals = TRUE),
  stepwise_ace = list(fitter = "fit_stepwise", settings = list(model = "ace")),
  tree = list(routes = TRUE, classifies = TRUE),
  mars = list(),
  rvm = list(intervals = TRUE),
  knn = list(classifies = TRUE),
  svm = list(classifies = TRUE, needs = "e1071"),
  boost = list(routes = TRUE, classifies = TRUE),
  stack = list(
    intervals = TRUE, settings = list(learners = list(ace = fit_ace, linear = stats::lm))
  ),
  by_facies = list(settings = list(k = 2)),
  permeability = list(intervals = TRUE)
)

# Calls the model's fit_*() function by name from the caller's frame, as a user would.
fit_kind <- function(kind, ...) {
  entry <- model_table[[kind]]
  for (package in entry$needs) testthat::skip_if_not_installed(package)
  fitter <- as.name(entry$fitter %||% paste0("fit_", kind))
  withr::local_seed(1)
  eval(as.call(c(fitter, match.call(expand.dots = FALSE)$..., entry$settings)), parent.frame())
}
