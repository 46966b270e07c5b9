# Times select_features() at the size of Wood's (2023) runs, which took 38 to 100 s: 1,969 rows, 14
# features and 100 iterations. The rows are simulated, and their class depends on three features.
#
#   Rscript inst/bench/select.R
library(lithofit)
bench <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(bench, "measure.R"))
options(cli.progress_show_after = Inf)

set.seed(1)
x <- matrix(rnorm(1969 * 14), 1969, dimnames = list(NULL, paste0("x", 1:14)))
rows <- data.frame(x, y = factor(rowSums(x[, 1:3]^2) > 2.37))

print_markdown(lapply(c("jaya", "de", "pso", "cuckoo", "sca", "exhaustive"), function(optimizer) {
  run <- function(...) {
    timed(function() {
      set.seed(1)
      select_features(y ~ ., rows, optimizer, ...)
    })
  }
  usual <- run()
  paper <- run(split = "random", population = 60)
  data.frame(
    Optimizer = optimizer, `Defaults (s)` = usual$seconds, Subsets = glance(usual$value)$subsets,
    Chosen = toString(selected(usual$value)), `Random split, 60 members (s)` = paper$seconds,
    check.names = FALSE
  )
}))
