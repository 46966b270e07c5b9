# ACE, stepwise ACE, a pruned tree and MARS, each fitted per electrofacies, in Salt Creek's blind
# well G517, beside Tables 2.8 and 4.5 of Xie (2008). With the package installed:
#   LITHOFIT_DATA=path/to/data Rscript inst/bench/thesis-comparison.R
#
# Errors are of ln k. `thesis_way` has the thesis's eight facies, each plug in its likeliest and no
# borrowing from the field; `eight_blended` blends and borrows. `default` is fit_by_facies() as it
# comes, and `no_facies` the learner alone. With 173 plugs, a mean squared error here has a standard
# error of about 0.3.

library(lithofit)
script <- sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "fields.R"))

salt <- salt_creek()
formula <- update(salt$formula, log(perm) ~ .)
known <- salt$plugs[salt$plugs$well != "G517", ]
blind <- salt$plugs[salt$plugs$well == "G517", ]
eight <- electrofacies(formula[-2], known, k = 8)
chosen <- electrofacies(formula[-2], known)

learners <- list(
  ACE = fit_ace, `stepwise ACE` = function(f, d) fit_stepwise(f, d, model = "ace"),
  tree = fit_tree, MARS = fit_mars
)
thesis <- rbind(mse = c(2.25, 1.9728, 2.2546, 2.1267), mae = c(1.15, 1.0682, 1.1798, 1.12))
ways <- list(
  thesis_way = function(learner) {
    fit_by_facies(formula, known, learner, eight, blend = FALSE, min_rows = 0)
  },
  eight_blended = function(learner) fit_by_facies(formula, known, learner, eight),
  default = function(learner) fit_by_facies(formula, known, learner, chosen),
  no_facies = function(learner) learner(formula, known)
)
fits <- lapply(ways, function(way) {
  lapply(learners, function(learner) {
    set.seed(1)
    way(learner)
  })
})
losses <- list(mse = function(error) mean(error^2), mae = function(error) mean(abs(error)))
for (measure in names(losses)) {
  ours <- sapply(fits, sapply, function(fit) losses[[measure]](augment(fit, blind)$.resid))
  cat("\n", toupper(measure), " of ln k in G517\n", sep = "")
  print(round(cbind(thesis = thesis[measure, ], ours), 2))
}
cat("\nBIC chose", glance(chosen)$k, "facies for the default.\n\n")
print(summary(fits$thesis_way$`stepwise ACE`, blind))
