# Electrofacies and the workflows have no peer to race, so only their growth is measured.

growth(
  "electrofacies",
  data = friedman, run = function(d) electrofacies(~ x1 + x2 + x3 + x4, d, k = 6), predict = TRUE
)
growth(
  "fit_permeability",
  data = function(n) transform(friedman(n), perm = 10^(y / 5), well = rep_len(1:10, n)),
  run = function(d) fit_permeability(perm ~ x1 + x2 + x3 + x4 + x5, d),
  sizes = c(2000, 20000), predict = TRUE
)
