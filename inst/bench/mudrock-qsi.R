# The mud-rock line in two North Sea wells (Avseth, Mukerji and Mavko): how well the low-Vp flag
# finds well 2's oil sand, and how well each well predicts the other. With the package installed:
#   LITHOFIT_DATA=path/to/data Rscript inst/bench/mudrock-qsi.R

library(lithofit)

read_qsi <- function(number) {
  file <- sprintf("qsiwell%d.csv", number)
  well <- read.csv(file.path(Sys.getenv("LITHOFIT_DATA"), "sonic", "qsi", file))
  well[c("VP", "VS")] <- well[c("VP", "VS")] / 1000
  well[complete.cases(well[c("VP", "VS")]), ]
}
wells <- list(`2` = read_qsi(2), `5` = read_qsi(5))

# Saturation was computed only near the reservoir. Samples without it count among the rest.
well <- wells$`2`
oil <- !is.na(well$SWE) & well$SWE < 0.6
flag_shares <- function(formula, fitted_on) {
  rows <- if (fitted_on == "all") TRUE else is.na(well$SWE) | well$SWE == 1
  scored <- augment(fit_mudrock(formula, well[rows, ]), well)
  data.frame(
    model = deparse(formula), fitted_on, oil_departure = mean(scored$.departure[oil]),
    oil_flagged = mean(scored$.low_vp[oil]), rest_flagged = mean(scored$.low_vp[!oil])
  )
}
cat(sum(oil), "samples of well 2 have SWE below 0.6, and", sum(!oil), "do not.\n")
shares <- Map(flag_shares, rep(c(VP ~ VS, VS ~ VP), each = 2), c("all", "brine"))
print(do.call(rbind, shares), digits = 3, row.names = FALSE)

blind_error <- function(formula, known, blind) {
  measured <- wells[[blind]][[all.vars(formula)[[1]]]]
  rmse <- function(predicted) sqrt(mean((predicted - measured)^2))
  curve <- predict(fit_mudrock(formula, wells[[known]]), wells[[blind]], interval = "prediction")
  data.frame(
    model = deparse(formula), known, blind, rmse = rmse(curve$fit),
    least_squares = rmse(predict(lm(formula, wells[[known]]), wells[[blind]])),
    within_80 = mean(measured >= curve$lwr & measured <= curve$upr)
  )
}
errors <- Map(blind_error, rep(c(VP ~ VS, VS ~ VP), each = 2), c("2", "5"), c("5", "2"))
print(do.call(rbind, errors), digits = 3, row.names = FALSE)
