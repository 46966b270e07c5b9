# Compressional and shear sonic from other logs with fit_stack()'s default, scored as in the SPWLA
# PDDA contest of 2020. With the package installed:
#   LITHOFIT_DATA=path/to/data Rscript inst/bench/missing-sonic.R
#
# The score is sqrt((MSE of DTC + MSE of DTS) / 2) in the test well, in us/ft. The logs and their
# cleaning were chosen on the training wells alone.

library(lithofit)
folder <- file.path(Sys.getenv("LITHOFIT_DATA"), "sonic", "pdda2020")
if (!dir.exists(folder)) stop("Set LITHOFIT_DATA to the folder of public data.", call. = FALSE)
read_logs <- function(name) {
  logs <- read.csv(file.path(folder, name))
  replace(logs, logs == -999, NA)
}

# Impossible readings are dropped, and a running median of 11 samples removes spikes.
clean <- function(logs) {
  logs$CNC[logs$CNC < -0.15 | logs$CNC > 1] <- NA
  logs$ZDEN[logs$ZDEN < 1.5 | logs$ZDEN > 3.2] <- NA
  for (curve in c("CNC", "GR", "ZDEN", "HRD")) {
    logs[[curve]] <- ave(logs[[curve]], logs$well, FUN = function(x) runmed(x, 11))
  }
  logs
}

# The training file runs three wells together, and the caliper shows where they meet. The caliper
# is no predictor, as it only tells the bit size, and nor is PE, which is near zero in one well.
known <- read_logs("train.csv")
known$well <- paste("well", 1 + findInterval(seq_len(nrow(known)), c(13126, 19913)))
known <- clean(known)
blind <- clean(transform(read_logs("test.csv"), well = "test"))
measured <- read_logs("real_test_result.csv")

set.seed(1)
mse <- vapply(c("DTC", "DTS"), function(sonic) {
  fit <- fit_stack(reformulate(c("CNC", "GR", "ZDEN", "log10(HRD)"), sonic), known)
  print(fit)
  predicted <- predict(fit, blind, interval = "prediction")
  stopifnot(!anyNA(predicted))
  truth <- measured[[sonic]]
  mse <- mean((predicted$fit - truth)^2)
  cat(sprintf(
    "In the test well: RMSE %.2f, and the 80%% interval holds %.0f%%.\n\n",
    sqrt(mse), 100 * mean(truth >= predicted$lwr & truth <= predicted$upr)
  ))
  mse
}, 0)
cat(sprintf("Score %.2f (winner 12.36, tenth 16.41, organisers' forest 17.93)\n", sqrt(mean(mse))))
