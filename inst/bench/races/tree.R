race(
  "Tree, 1e5 x 8, ten folds",
  peer = "rpart", needs = "rpart", data = function() friedman(1e5),
  ours = function(d) {
    fit_tree(y ~ ., d, cp = 1e-4, min_split = 20, min_leaf = 7, folds = 10, surrogates = 0)
  },
  theirs = function(d) {
    rpart::rpart(y ~ ., d, cp = 1e-4, xval = 10, maxcompete = 0, maxsurrogate = 0)
  },
  error = function(fit, d) sqrt(mean((predict(fit, d) - d$y)^2))
)

race(
  "Tree, 1e5 x 8, four classes, gaps and surrogates",
  peer = "rpart", needs = "rpart",
  data = function() {
    d <- friedman(1e5)
    d[1:8] <- lapply(d[1:8], function(x) replace(x, stats::runif(length(x)) < 0.05, NA))
    replace(d, "y", list(cut(d$y, stats::quantile(d$y), include.lowest = TRUE)))
  },
  ours = function(d) fit_tree(y ~ ., d, cp = 1e-4, prune = "none"),
  theirs = function(d) rpart::rpart(y ~ ., d, cp = 1e-4, xval = 10, maxcompete = 0),
  error = function(fit, d) mean(max.col(predict(fit, d, type = "prob"), "first") != unclass(d$y))
)

growth("fit_tree", data = friedman, run = function(d) fit_tree(y ~ ., d), predict = TRUE)
