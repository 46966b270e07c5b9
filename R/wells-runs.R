# From a file to its runs. A run is a list of
#   path, name, id     the file, the well's name in it or "", and its UWI or API number or ""
#   columns, units     the curves and their units, by unique name
#   header             as las_header() gives it
#   mnemonics          the columns' names in the file
# to which standardise_run() adds `depth_unit` and `sources`.

# Returns the `path`, its `runs`, their `problems`, and the `error` if the file could not be read.
read_runs <- function(path, listed, settings) {
  read <- function() {
    is_las <- grepl("(?i)\\.las[23]?(\\.gz)?$", path, perl = TRUE, useBytes = TRUE) || is_las_file(path)
    if (is_las) las_runs(path, settings) else table_runs(path, listed, settings)
  }
  tryCatch(
    {
      result <- collect_problems(read())
      list(path = path, runs = result$value, problems = result$problems)
    },
    lithofit_error = function(error) {
      list(path = path, problems = problem_table("error", error_text(error)), error = error)
    }
  )
}

las_runs <- function(path, settings) {
  las <- open_las(path, settings$encoding)
  sets <- log_sets(las)
  runs <- lapply(sets, function(set) {
    data <- read_las_set(las, set)$data
    header <- attr(data, "header")
    run <- list(
      path = path, name = header_item(header, c("WELL", "WN"), section = c("Well", "Parameter")),
      id = header_item(header, c("UWI", "API")), columns = as.list(data)[names(data)],
      units = attr(data, "units"), header = header, mnemonics = names(data)
    )
    # In "DEPT. FT :" the space has made the unit a value.
    values <- header$value[match(names(data), header$column)]
    misplaced <- !nzchar(run$units) & is_known_unit(values)
    run$units[misplaced] <- values[misplaced]
    run$index <- depth_column(run, settings, indexed = TRUE)
    run
  })
  filled <- Filter(\(run) length(run$columns) > 0 && length(run$columns[[1]]) > 0, runs)
  if (length(filled) == 0) abort_input("{.file {path}} has a header but no rows of data.")
  usable <- Filter(\(run) !is.na(run$index), filled)
  if (length(usable) == 0) abort_no_depth(filled[[1]])
  if (length(usable) < length(runs)) {
    left <- count_of(length(runs) - length(usable), "data section")
    flag_problem("note", "Left out %s without depths, which read_las() can read.", left)
  }
  lapply(usable, standardise_run, settings)
}

abort_no_depth <- function(run) {
  abort_input(c(
    "{.file {run$path}} has no column of depths among {first_few(run$mnemonics, 12)}.",
    i = "Name it with {.code curves = c(depth = \"...\")}, or go without by {.code c(depth = NA)}."
  ))
}

# A folder may hold core sheets and notes beside its logs, so its tables must prove themselves.
table_runs <- function(path, listed, settings) {
  holds_logs <- function(table) {
    run <- table_run(table)
    curves <- names(choose_curves(run, settings))
    # Core sheets have a density and a gamma ray too.
    is_core <- any(grepl("(?i)perm|plug|sample|grain", table$labels, perl = TRUE))
    length(curves) > 2 * is_core && !is.na(depth_column(run, settings))
  }
  read <- \() read_tables(path, holds_logs, settings$sheet, settings$decimal, settings$encoding)
  tables <- if (listed) {
    Filter(holds_logs, tryCatch(read(), lithofit_error = \(error) list()))
  } else {
    read()
  }
  if (length(tables) == 0) flag_problem("note", "No logs were found in it, so it was passed over.")
  unlist(recursive = FALSE, lapply(tables, function(table) {
    column <- names(table$data)[mnemonic_key(names(table$data)) %in% mnemonic_key(settings$curves["well"])]
    column <- c(column, names(column_scores(table, "well")))[1]
    run <- table_run(table, column)
    run$labels <- named_wells(table, column)
    if (length(tables) > 1 && !grepl("(?i)^sheet ?[0-9]*$", table$sheet, perl = TRUE)) {
      run$name <- table$sheet
    }
    run$index <- depth_column(run, settings)
    if (is.na(run$index) && !anyNA(settings$curves)) abort_no_depth(run)
    if (!is.na(run$index)) run$units[[run$index]] <- depth_unit(table, run$index)
    runs_by_label(standardise_run(run, settings))
  }))
}

table_run <- function(table, without = NULL) {
  columns <- setdiff(names(table$data), without)
  units <- table$units[columns]
  list(
    path = table$path, name = "", id = "", columns = as.list(table$data)[columns], units = units,
    header = header_rows("Curve", columns, units, column = columns), mnemonics = names(table$data)
  )
}

# A run for each of the wells that a table names in its `labels`, one a row.
runs_by_label <- function(run) {
  if (is.null(run$labels)) {
    return(list(run))
  }
  labels <- replace(run$labels, is.na(run$labels), run$name)
  rows <- split(seq_along(labels), factor(labels, unique(labels)))
  run$labels <- NULL
  unname(Map(rows, names(rows), f = function(own, name) {
    run$name <- name
    run$columns <- lapply(run$columns, `[`, own)
    run
  }))
}

is_blanked_name <- function(name) {
  bare <- gsub("[^\\p{L}\\p{N}]", "", toupper(name), perl = TRUE)
  grepl("^(|X+|0+|WELL|WELLNAME|NAME|UNKNOWN|UNNAMED|NONE|NULL|NA|99925|UNIQUEWELLID)$", bare)
}

file_stem <- function(path) {
  sub("(?i)(.)\\.[a-z][a-z0-9]*(\\.gz)?$", "\\1", as_utf8(basename(path)), perl = TRUE)
}

# Gives each run the `well` that it belongs to, spelled as in its first run.
name_runs <- function(runs) {
  field <- \(name) vapply(runs, `[[`, "", name)
  paths <- field("path")
  blanked <- is_blanked_name(field("name"))
  names <- ifelse(blanked, file_stem(paths), field("name"))
  # Namesakes are told apart by their identifiers, or if they are files by their folders.
  marks <- ifelse(blanked, as_utf8(basename(dirname(normalizePath(paths)))), field("id"))
  marks[!blanked & (is_blanked_name(marks) | well_key(marks) == well_key(names))] <- NA
  for (rows in split(seq_along(runs), paste(blanked, well_key(names)))) {
    marked <- rows[!is.na(marks[rows])]
    if (length(unique(identifier_key(marks[marked]))) > 1) {
      first <- marked[match(identifier_key(marks[marked]), identifier_key(marks[marked]))]
      names[marked] <- sprintf("%s (%s)", names[marked], marks[first])
    }
  }
  names <- names[match(well_key(names), well_key(names))]
  Map(\(run, name) c(run, well = name), runs, names)
}

# An API number is the same with or without its dashes and its closing zeros.
identifier_key <- function(id) {
  sub("^([0-9]{10})0+$", "\\1", gsub("[[:punct:] ]", "", toupper(id)))
}
