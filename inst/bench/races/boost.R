# Both grow 200 trees six deep on all rows and columns, with 255 bins and the same penalties. The
# peer always has two threads. The error is the RMSE in new rows.
race(
  "Boosting, 1e5 x 8, 200 trees",
  peer = "LightGBM", needs = "lightgbm", data = function() friedman(1e5),
  ours = function(d) {
    fit_boost(
      y ~ ., d,
      rounds = 200, learning_rate = 0.1, max_depth = 6, min_weight = 20,
      subsample = 1, colsample = 1
    )
  },
  theirs = function(d) {
    settings <- list(
      objective = "regression", learning_rate = 0.1, max_depth = 6, num_leaves = 64,
      min_data_in_leaf = 20, lambda_l2 = 1, max_bin = 255, num_threads = 2, verbose = -1
    )
    lightgbm::lgb.train(settings, lightgbm::lgb.Dataset(as.matrix(d[1:8]), label = d$y), 200)
  },
  error = function(fit, d) {
    set.seed(2)
    new <- friedman(2e4)
    rows <- if (inherits(fit, "lithofit_boost")) new else as.matrix(new[1:8])
    sqrt(mean((predict(fit, rows) - new$y)^2))
  }
)

growth(
  "fit_boost, 200 trees",
  data = friedman, run = function(d) fit_boost(y ~ ., d, rounds = 200), predict = TRUE
)
