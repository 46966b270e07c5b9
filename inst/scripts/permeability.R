# From LAS files and core sheets to a permeability log for each well. It installs what is needed.
#
#   Rscript inst/scripts/permeability.R [LAS ...] [CORE ...] [--out=FOLDER] [--logs=TERMS]
#
# LAS      LAS files, or folders of them. With no paths at all, the simulated example field.
# CORE     CSV or Excel core sheets, or folders of them that hold no LAS file.
# --out    Where the results go: lithofit-output by default. A second run replaces the first's.
# --logs   The predictors, as in --logs="GR + RHOB + log10(RT)". By default, those of GR, RHOB,
#          NPHI, DT and log10(RT) that four plugs in five have.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
script <- gsub("~+~", " ", script, fixed = TRUE)
root <- normalizePath(file.path(dirname(script), "..", ".."))
source(file.path(root, "inst", "scripts", "setup.R"))

arguments <- commandArgs(TRUE)
option <- function(name, default = NULL) {
  given <- grep(paste0("^--", name, "="), arguments, value = TRUE)
  if (length(given) > 0) sub("^[^=]*=", "", given[[1]]) else default
}
give_up <- function(...) stop(..., call. = FALSE)

sort_paths <- function(paths) {
  if (!all(file.exists(paths))) give_up("There is no ", toString(paths[!file.exists(paths)]), ".")
  is_las <- function(files) grepl("[.]las([.]gz)?$", files, ignore.case = TRUE)
  inside <- lapply(paths, function(path) {
    files <- if (dir.exists(path)) list.files(path, full.names = TRUE) else path
    if (any(is_las(files))) files[is_las(files)] else files[!dir.exists(files)]
  })
  files <- unlist(inside)
  if (all(is_las(files)) || !any(is_las(files))) {
    give_up("Give both LAS files and core sheets: see the top of ", script, ".")
  }
  list(las = files[is_las(files)], core = files[!is_las(files)])
}

usual_terms <- function(plugs) {
  terms <- c(GR = "GR", RHOB = "RHOB", NPHI = "NPHI", DT = "DT", RT = "log10(RT)")
  measured <- plugs[!is.na(plugs$perm), intersect(names(terms), names(plugs)), drop = FALSE]
  common <- names(measured)[which(colMeans(!is.na(measured)) >= 0.8)]
  if (length(common) == 0) give_up("The plugs have none of the usual logs. Name some with --logs.")
  terms[common]
}

save_plot <- function(name, draw) {
  grDevices::png(file.path(out, name), 1700, 1100, res = 120)
  on.exit(grDevices::dev.off())
  force(draw)
}

unknown <- grep("^--(?!out=|logs=)", arguments, value = TRUE, perl = TRUE)
if (length(unknown) > 0) give_up("Unknown option ", unknown[[1]], ": see the top of ", script, ".")
paths <- arguments[!startsWith(arguments, "--")]
if (length(paths) == 0) paths <- file.path(root, "inst", "extdata", "field", c("las", "core.csv"))
files <- sort_paths(paths)
out <- option("out", "lithofit-output")
las_folder <- file.path(out, "las")
if (normalizePath(las_folder, mustWork = FALSE) %in% normalizePath(dirname(files$las))) {
  give_up("The results would replace the LAS files in ", las_folder, ". Choose another --out.")
}

excel <- any(grepl("[.]xls[xm]?$", files$core, ignore.case = TRUE))
install_missing(c(described_packages(root, "Imports"), if (excel) "readxl"))
install_lithofit(root)
library(lithofit)
options(warn = 1, rlang_backtrace_on_error = "none", showErrorCalls = FALSE)

logs <- read_wells(files$las)
plugs <- match_core(logs, read_core(files$core))
formula <- reformulate(option("logs", usual_terms(plugs)), "perm")
needed <- intersect(all.vars(formula)[-1], names(logs))
lacking <- Filter(function(log) any(tapply(is.na(logs[[log]]), logs$well, all)), needed)
set.seed(1)
fit <- fit_permeability(formula, plugs, fallback = if (length(needed) > 1) lacking else FALSE)

predicted <- augment(fit, logs)
logs[c("PERM", "PERM_lwr", "PERM_upr", "PERM_outside")] <-
  predicted[c(".fitted", ".lwr", ".upr", ".outside")]
dir.create(out, showWarnings = FALSE, recursive = TRUE)
write_las(logs, las_folder, overwrite = file.exists(file.path(out, "summary.txt")))

cored <- utils::head(unique(plugs$well), 2)
depths <- range(plugs$depth[plugs$well %in% cored], na.rm = TRUE) + c(-15, 15)
tracks <- lapply(list("GR", "RT", c("RHOB", "NPHI"), "DT", "PERM"), intersect, names(logs))
save_plot("permeability.png", plot_logs(
  logs,
  core = plugs, curves = Filter(length, tracks), wells = cored, depth = depths
))
save_plot("core-shifts.png", plot(plugs))
save_plot("blind-test.png", plot(fit))
writeLines(capture.output(fit, cat("\n"), summary(fit)), file.path(out, "summary.txt"))
print(fit)
cat("\nThe logs, three plots and summary.txt are in ", normalizePath(out), ".\n", sep = "")
