# Both classify the training rows by their ten nearest neighbours.
race(
  "Nearest neighbours, 2e4 x 8",
  peer = "class", needs = "class", data = function() transform(friedman(2e4), y = factor(y > 14)),
  ours = function(d) fitted(fit_knn(y ~ ., d, k = 10)),
  theirs = function(d) class::knn(scale(d[1:8]), scale(d[1:8]), d$y, k = 10)
)

growth("fit_knn", data = friedman, run = function(d) fit_knn(y ~ ., d, k = 10), predict = TRUE)
