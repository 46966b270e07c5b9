plain_rows <- function() {
  data.frame(y = c(1, 2, 3, 4, 5, 6), a = c(1, 10, 0, NA, 100, 1000), zone = c("u", "v"), w = 0:5)
}

test_that("incomplete, infinite and weightless rows are dropped and counted", {
  frame <- model_frame(y ~ log10(a) + zone, plain_rows(), rlang::quo(w))
  expect_equal(frame$rows, c(2, 5, 6))
  expect_equal(frame$x[["log10(a)"]], c(1, 2, 3))
  expect_equal(frame$weights, c(1, 4, 5))
  expect_equal(describe_rows(frame), "3 rows (2 incomplete and 1 of weight zero dropped)")
  routed <- model_frame(y ~ log10(a), plain_rows(), na.action = na.pass, routes_missing = TRUE)
  expect_equal(routed$x[[1]], c(0, 1, NA, NA, 2, 3))
})

test_that("na.exclude pads and na.fail refuses", {
  fit <- fit_supsmu(y ~ a, plain_rows(), na.action = stats::na.exclude)
  expect_equal(which(is.na(residuals(fit))), 4)
  expect_length(fitted(fit), 6)
  expect_refused(fit_supsmu(y ~ a, plain_rows(), na.action = "na.fail"), "1 row of `data`")
  expect_refused(fit_supsmu(y ~ a, plain_rows(), na.action = 3), "na.action")
})

test_that("terms become columns, and a column taken away is not needed", {
  d <- friedman(20, 5)
  d$zone <- c("u", "v")
  frame <- model_frame(y ~ poly(x1, 2) + x2:zone + x3:x4, d)
  expect_named(frame$x, c("poly(x1, 2)1", "poly(x1, 2)2", "x2:zoneu", "x2:zonev", "x3:x4"))
  expect_equal(frame$spec$term_of, c(1, 1, 2, 2, 3))
  expect_equal(model_rows(frame$spec, d[3, ])$x, frame$x[3, ], ignore_attr = TRUE)
  expect_equal(model_frame(y ~ . - zone, replace(d, "zone", NA))$n, 20)
  expect_equal(colSums(predictor_matrix(model_frame(y ~ zone, d)$x)), c(zoneu = 10, zonev = 10))
})

test_that("new rows are matched to the types and levels of the fit", {
  d <- data.frame(friedman(60, 5), zone = c("u", "v"), day = as.Date("2020-01-01") + 1:60)
  fit <- fit_ace(y ~ x4 + zone + day, d)
  expect_equal(predict(fit, transform(d, zone = factor(zone, c("v", "u")))), fitted(fit))
  expect_warning(unseen <- predict(fit, replace(d[1:2, ], "zone", c("u", "q"))), "has not seen")
  expect_equal(is.na(unseen), c(FALSE, TRUE))
  expect_equal(predict(fit, replace(d[1:2, ], "x4", NA)), c(NA_real_, NA))
  expect_refused(predict(fit, replace(d, "x4", "0.5")), "was numeric")
  expect_refused(predict(fit, as.matrix(d)), "a data frame")
  expect_refused(predict(fit, d, type = "prob"), "factor response")
  expect_warning(predict(fit, d, levl = 0.9), "ignores `levl`")
})

test_that("a formula or data that cannot be used is named", {
  d <- plain_rows()
  outside <- 1:6
  expect_refused(fit_supsmu(y ~ outside, d), "no column outside")
  expect_refused(fit_supsmu(y ~ I(a * outside), d), "no column outside")
  expect_refused(fit_supsmu("y ~ a", d), "a formula")
  expect_refused(fit_supsmu(~a, d), "left side")
  expect_refused(fit_supsmu(y ~ 1, d), "no predictor")
  expect_refused(fit_supsmu(y ~ a + offset(w), d), "offset")
  expect_refused(fit_supsmu(y ~ a), "`data` is missing")
  expect_refused(fit_supsmu(data = d), "`formula` is missing")
  expect_refused(fit_supsmu(zone ~ a, d), "must be numeric")
  expect_refused(fit_supsmu(cbind(y, w) ~ a, d), "single column")
  expect_refused(fit_supsmu(y ~ log(zone), d), "cannot be evaluated")
  expect_refused(fit_supsmu(y ~ mean(a), d), "one value for each row")
  expect_refused(fit_supsmu(y ~ as.complex(a), d), "numbers or categories")
  expect_refused(fit_supsmu(y ~ a, cbind(d, a = 1)), "several columns")
  expect_refused(fit_supsmu(y ~ a, replace(d, "a", NA)), "a has no finite value")
  expect_refused(fit_supsmu(y ~ a, d, weights = -w), "not negative")
  expect_refused(fit_supsmu(y ~ a, d, weights = 1:2), "each of the 6 rows")
  expect_refused(fit_supsmu(y ~ a, d, weights = nothing), "could not be evaluated")
})

test_that("an error names the function that the user called", {
  error <- tryCatch(transforms(fit_ace(y ~ q, plain_rows())), error = identity)
  expect_equal(conditionCall(error), quote(fit_ace()))
})

test_that("a summary inside a term keeps the value that it had in the fit", {
  d <- friedman(80, 5)
  index <- y ~ I((x4 - min(x4)) / diff(range(x4))) + I((x1 - stats::quantile(x1, 0.1))^2)
  for (fit in list(fit_ace(index, d), fit_stepwise(index, d), fit_knn(index, d))) {
    expect_equal(predict(fit, d[7, ]), predict(fit, d)[[7]])
  }
  by_row <- quote(sapply(x1, function(x1) max(x1, 0.5)))
  expect_identical(fix_summaries(by_row, d, baseenv()), by_row)
})

test_that("weights are found beside the formula, as lm() finds them", {
  formula <- local({
    beside <- 1:6
    y ~ w
  })
  expect_equal(model_frame(formula, plain_rows(), rlang::quo(beside))$weights, 1:6)
})
