# Installs what is needed and runs the tests. From a checkout:
#
#   Rscript inst/scripts/test.R [pattern]
#
# `pattern` keeps the test files whose names match. Tests on public data run when the environment
# variable LITHOFIT_DATA names their folder.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- normalizePath(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "..", ".."))
source(file.path(root, "inst", "scripts", "setup.R"))

install_missing(
  needed = c(described_packages(root, "Imports"), "testthat", "withr"),
  wanted = setdiff(described_packages(root, "Suggests"), c("knitr", "rmarkdown"))
)
install_lithofit(root)

Sys.setenv(NOT_CRAN = "true", R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
# Without this, testthat's processx hides the ends of forked children from parallel.
Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")
pattern <- commandArgs(TRUE)
results <- as.data.frame(testthat::test_dir(
  file.path(root, "tests", "testthat"),
  filter = if (length(pattern) > 0) pattern[[1]], reporter = "summary",
  package = "lithofit", load_package = "installed", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error
skipped <- results$skipped & !failed
cat(sum(!failed & !skipped), "passed,", sum(failed), "failed,", sum(skipped), "skipped\n")
quit(status = as.integer(any(failed)))
