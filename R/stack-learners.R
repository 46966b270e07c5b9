# The learners of fit_stack() and fit_permeability() when the user names none.

default_learners <- function() {
  list(ace = fit_ace, linear = stats::lm)
}
