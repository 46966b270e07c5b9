growth(
  "fit_svm",
  data = friedman, run = function(d) fit_svm(y ~ ., d), predict = TRUE, sizes = c(1e3, 1e4)
)
