# The public permeability fields, for permeability-accuracy.R and thesis-comparison.R. Each has a
# `formula` and `plugs`, with the complete plugs of positive permeability only.

field_file <- function(...) {
  folder <- Sys.getenv("LITHOFIT_DATA")
  if (!dir.exists(folder)) stop("Set LITHOFIT_DATA to the folder of public data.", call. = FALSE)
  file.path(folder, "permeability", ...)
}

quietly <- function(code) suppressMessages(suppressWarnings(code))

new_field <- function(formula, plugs) {
  plugs <- as.data.frame(plugs)[c("well", "depth", all.vars(formula))]
  values <- quietly(model.frame(update(formula, log(.) ~ .), plugs, na.action = na.pass))
  list(formula = formula, plugs = plugs[is.finite(rowSums(values)), ])
}

# The table has no well column: its depths restart five times. LLD and MSFL are logarithms already.
salt_creek <- function() {
  known <- read.delim(field_file("salt-creek", "scfu5wells1.dat"))
  blind <- as.data.frame(readxl::read_excel(
    field_file("salt-creek", "Part3.xlsx"), "Blind well", readxl::cell_cols("C:N")
  ))
  logs <- c("GR", "LLD", "MSFL", "DT", "RHOB", "NPHI", "PEF")
  names(known) <- names(blind) <- c("depth", "lithology", logs, "poro", "perm", "lnk")
  known$well <- rep(paste0("block", 1:6), c(203, 131, 174, 173, 185, 38))
  blind$well <- "G517"
  plugs <- rbind(known, blind)
  plugs$depth <- plugs$depth * 0.3048
  new_field(reformulate(logs, "perm"), plugs)
}

costa <- function() {
  logs <- quietly(read_wells(field_file("costa")))
  logs$perm <- logs$CORE_PERM
  new_field(perm ~ GR + RHOB + NPHI + log10(RT), logs)
}

volve <- function() {
  wells <- c("15-9-19-A", "15-9-19-BT2")
  plugs <- quietly(match_core(
    read_wells(field_file("volve", paste0(wells, ".las"))),
    read_core(field_file("volve", paste0(wells, "_RCA.xls")))
  ))
  new_field(perm ~ GR + RHOB + NPHI + DT + log10(RT), plugs)
}

two_wells <- function() {
  wells <- c("well_1", "well_2")
  plugs <- quietly(match_core(
    read_wells(field_file("two-wells", paste0(wells, ".las"))),
    read_core(field_file("two-wells", paste0(wells, "_rcal.csv")), well = wells)
  ))
  new_field(perm ~ GR + RHOB + NPHI + DT + log10(RT), plugs)
}
