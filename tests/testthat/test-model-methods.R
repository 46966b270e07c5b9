test_that("update() repeats the settings and weights, with or without the first data", {
  d <- friedman(80, 5)
  fit <- fit_ace(y ~ x1 + x4, d, bass = 2, weights = x5)
  bigger <- fit_ace(y ~ x1 + x4 + sqrt(x2), d, bass = 2, weights = x5)
  expect_equal(fitted(update(fit, . ~ . + sqrt(x2))), fitted(bigger))
  expect_equal(nobs(update(fit, data = d[1:30, ])), 30)
  wider <- fitted(fit_ace(y ~ x1 + x4, d, bass = 9, weights = x5))
  rm(d)
  expect_equal(fitted(update(fit, bass = 9)), wider)
  expect_refused(update(fit, colour = 1), "no argument `colour`")
  expect_refused(update(fit, . ~ ., 3), "Name each")
  expect_refused(update(fit, "x"), "a formula")
})

test_that("augment() adds residuals only where the response is known", {
  fit <- fit_stepwise(log(dist) ~ speed, datasets::cars)
  expect_equal(augment(fit)$.resid, residuals(fit))
  new <- augment(fit, newdata = data.frame(speed = 9), interval = "prediction")
  expect_named(new, c("speed", ".fitted", ".lwr", ".upr"))
})

test_that("importance by shuffling ranks the stronger term first", {
  fit <- fit_ace(y ~ x5 + x4, friedman(500))
  scores <- term_importance.lithofit_model(fit)
  expect_equal(scores[["x4"]] / scores[["x5"]], 4, tolerance = 0.3)
})

test_that("an error of any class inside a prediction points to the model", {
  fit <- fit_stepwise(dist ~ speed, datasets::cars)
  expect_refused(predict(fit, data.frame(pace = 1)), "^[^:]*no column")
  expect_refused(withCallingHandlers(list()[[1]], error = blame_model), "could not predict")
})

test_that("update() keeps weights that were local to the function which made the fit", {
  d <- friedman(80, 5)
  weighted_fit <- function(formula) {
    local_weights <- rep(1:4, 20)
    fit_ace(formula, d, weights = local_weights)
  }
  expect_equal(fitted(update(weighted_fit(y ~ x1), . ~ . + x4)), fitted(weighted_fit(y ~ x1 + x4)))
})

test_that("update() keeps an na.action that reached the fit through a wrapper", {
  d <- friedman(80, 5)
  d$x1[[3]] <- NA
  wrapper <- function(...) fit_ace(y ~ x1, d, ...)
  expect_length(fitted(update(wrapper(na.action = stats::na.exclude), bass = 2)), 80)
})
