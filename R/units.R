# Spellings of units and their conversion. inst/tables/units.csv has a row for each spelling of each
# quantity; the first row of a quantity is its standard unit. A value in the standard unit is
# `factor * x`, or `factor / x` where `inverse` is true (conductivity for resistivity).

shipped_tables <- new.env(parent = emptyenv())

# A table of inst/tables, below the rows that the user adds with `options(lithofit.<name> = )`, which
# is a data frame or the path of a CSV file. Columns that the user leaves out take `defaults`.
lookup_table <- function(name, defaults = list()) {
  if (is.null(shipped_tables[[name]])) {
    path <- system.file("tables", paste0(name, ".csv"), package = "lithofit", mustWork = TRUE)
    shipped_tables[[name]] <- read_lookup(path)
  }
  shipped <- shipped_tables[[name]]
  option <- paste0("lithofit.", name)
  added <- getOption(option)
  if (is.null(added)) {
    return(shipped)
  }
  if (is.character(added)) added <- read_lookup(added)
  needed <- setdiff(names(shipped), names(defaults))
  added <- check_data(added, needed, sprintf("options(%s)", option))
  for (column in setdiff(names(defaults), names(added))) {
    added[[column]] <- rep(defaults[[column]], nrow(added))
  }
  rbind(as.data.frame(lapply(added[names(shipped)], as.character)), shipped)
}

read_lookup <- function(path) {
  utils::read.csv(
    text = decode_text(read_bytes(path)),
    colClasses = "character", na.strings = character(), strip.white = TRUE, encoding = "UTF-8"
  )
}

# Equal for spellings that differ in case, brackets or punctuation: "[Ohm-m]", "OHMM", "ohm.m".
unit_key <- function(unit) {
  key <- enc2utf8(as.character(unit))
  key <- gsub("\u03a9|\u2126", "ohm", chartr("\u00b5\u03bc\u00b2\u00b3", "uu23", key))
  key <- chartr("\u041c\u041e\u0415\u0422\u0420", "\u043c\u043e\u0435\u0442\u0440", key)
  key <- gsub("[][(){} _*^\u00b7-]|\\.(?![0-9])", "", tolower(key), perl = TRUE)
  replace(key, is.na(key), "")
}

# Whether the text stands where a file has no unit to give.
is_blank_unit <- function(unit) {
  unit_key(unit) %in% c("", "none", "unknown", "unitless", "null", "na", "n/a", "nan", "?", "undefined")
}

# The rows of the unit table for `unit`, with NA where it is not a known unit of the quantity:
# "length" (m), "diameter" (in), "gamma" (API), "density" (g/cm3), "fraction", "resistivity" (ohm.m),
# "slowness" (us/ft), "velocity" (km/s), "photoelectric" (b/e), "permeability" (mD) or "time" (s).
unit_rule <- function(unit, quantity) {
  units <- lookup_table("units", list(inverse = FALSE))
  rows <- which(units$quantity == quantity)
  rows <- rows[match(unit_key(unit), unit_key(units$unit[rows]))]
  factor <- suppressWarnings(as.numeric(units$factor[rows]))
  if (any(!is.na(rows) & !(is.finite(factor) & factor > 0))) {
    abort_input("Each {.field factor} in {.code options(lithofit.units)} must be a positive number.")
  }
  list(factor = factor, inverse = as.logical(units$inverse[rows]) %in% TRUE)
}

# What to multiply by to reach the standard unit, for each of `unit`. NA where it is unknown.
unit_factor <- function(unit, quantity) {
  rule <- unit_rule(unit, quantity)
  replace(rule$factor, rule$inverse, NA)
}

# `x`, given in one `unit`, in the standard unit of the quantity. NULL if the unit is unknown.
to_standard_unit <- function(x, unit, quantity) {
  rule <- unit_rule(unit, quantity)
  if (is.na(rule$factor)) {
    return(NULL)
  }
  if (rule$inverse) reciprocal(x, rule$factor) else if (rule$factor == 1) x else x * rule$factor
}

reciprocal <- function(x, numerator) {
  numerator / replace(x, which(x <= 0), NA)
}
