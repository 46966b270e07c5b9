# From a text file to a grid of cells.

# Above this many lines, a table that proves regular is read by data.table.
long_table_lines <- 5000

text_table <- function(path, decimal, encoding) {
  origin <- table_origin(path)
  records <- text_records(table_text(path, encoding), origin)
  separator <- choose_separator(records$text)
  read <- function(records) grid_table(text_grid(records, separator, origin), origin, decimal)
  table <- NULL
  if (length(records$text) > long_table_lines) {
    start <- suppressWarnings(read(lapply(records, utils::head, long_table_lines / 5)))
    table <- extend_table(start, records, separator, origin)
  }
  if (is.null(table)) read(records) else table
}

table_text <- function(path, encoding) {
  bytes <- read_bytes(path)
  text <- decode_text(bytes, encoding)
  start <- utf8ToInt(substr(text, 1, 2000))
  if (sum(start < 9 | (start > 13 & start < 26)) > length(start) / 50) {
    abort_input("{.file {path}} is neither text nor an Excel workbook. Save the table as CSV.")
  }
  # Western words have few accents in a row; other scripts, read as Windows-1252, have nothing else.
  guessed <- is.null(encoding) && is.null(evident_encoding(bytes)) && nchar(text, "bytes") > length(bytes)
  if (guessed && grepl("[\u0080-\u2122]{3}|\u00c3[\u0080-\u00bf]", text, perl = TRUE)) {
    warn_user(c(
      "{.file {path}} is not UTF-8, and its text looks wrong when read as Windows-1252.",
      i = "Name its code page, as in {.code encoding = \"CP1251\"}."
    ))
  }
  text
}

# `pattern`, except inside a quoted field. A quote in mid-field, as in 4" core, is plain text.
outside_quotes <- function(pattern, edge = "[,;|\\s]") {
  sprintf('(?:^|(?<=%s)) *"(?:[^"]++|"")*+"(?= *(?:%s|$))(*SKIP)(*F)|%s', edge, edge, pattern)
}

# Cuts each text where `pattern` matches. Working in bytes keeps the time linear.
cut_text <- function(text, pattern) {
  marked <- gsub(pattern, "\x1f", text, perl = TRUE, useBytes = TRUE)
  Encoding(marked) <- "UTF-8"
  strsplit(paste0(marked, "\x1f", recycle0 = TRUE), "\x1f", fixed = TRUE)
}

# The `text` and first `line` of each record that is not empty. A quoted field may span lines.
text_records <- function(text, origin) {
  if (grepl("\r", text, fixed = TRUE, useBytes = TRUE)) {
    text <- gsub("\r+\n|\r", "\n", text, perl = TRUE, useBytes = TRUE)
    Encoding(text) <- "UTF-8"
  }
  if (grepl('"', text, fixed = TRUE, useBytes = TRUE)) {
    records <- cut_text(text, outside_quotes("\n"))[[1]]
    breaks <- nchar(records, "bytes") - nchar(gsub("\n", "", records, fixed = TRUE), "bytes")
  } else {
    records <- strsplit(text, "\n", fixed = TRUE)[[1]]
    breaks <- integer(length(records))
  }
  lines <- seq_along(records) + cumsum(breaks) - breaks
  long <- nchar(records, "bytes") > table_limits$line_bytes
  if (any(long)) {
    abort_input("Line {lines[long][1]} of {.file {origin$source}} is over the limit of 1 MB a line.")
  }
  kept <- grepl("[^,;|\\s\\x1a]", records, perl = TRUE, useBytes = TRUE)
  join_listed_header(list(text = records[kept], line = lines[kept]))
}

# Petrel lists the names one a line, between BEGIN HEADER and END HEADER.
join_listed_header <- function(records) {
  ends <- match(c("BEGIN HEADER", "END HEADER"), trimws(utils::head(records$text, header_reach)))
  if (anyNA(ends) || diff(ends) < 2) {
    return(records)
  }
  names <- trimws(records$text[(ends[1] + 1):(ends[2] - 1)])
  records$text[ends[2]] <- paste0('"', names, '"', collapse = " ")
  lapply(records, `[`, -(ends[1]:(ends[2] - 1)))
}

split_fields <- function(text, separator) {
  if (separator == " ") {
    return(split_words(text))
  }
  edge <- paste0("[", separator, "]")
  cut_text(text, outside_quotes(edge, edge))
}

# A tab, semicolon or bar that parts the numbers in most rows is the separator. Commas may instead be
# decimal marks between spaces, so there the reading that finds more digits in numbers wins.
choose_separator <- function(records) {
  sample <- substr(records[spread_sample(length(records), 200)], 1, 5000)
  digits <- function(separator) {
    fields <- split_fields(sample, separator)
    cells <- clean_cells(as.character(unlist(fields)))
    found <- nchar(gsub("\\D", "", cells)) * (cell_kinds(cells) == "number")
    c(rowsum(found, rep(seq_along(fields), lengths(fields)))) * (lengths(fields) > 1)
  }
  found <- lapply(c("\t" = "\t", ";" = ";", "|" = "|", "," = ",", " " = " "), digits)
  rows <- vapply(found, \(counts) sum(counts > 0), 0)
  totals <- vapply(found, sum, 0)
  fit <- rows > 0 & totals >= max(totals) * c(0.25, 0.25, 0.25, 0.5, 0)
  if (!fit[[","]] && rows[[","]] > 0) {
    widths <- lengths(split_fields(sample, ","))
    fit[[","]] <- any(widths[found[[","]] == 0] == most_common(widths[found[[","]] > 0])) &&
      any(grepl("[[:alpha:]],|,[[:alpha:]]", sample[found[[","]] > 0]))
  }
  c(names(found)[fit], ";")[1]
}

text_grid <- function(records, separator, origin) {
  fields <- if (separator == " ") {
    split_spaced(records, origin)
  } else {
    split_fields(records$text, separator)
  }
  widths <- lengths(fields)
  check_table_size(length(fields), max(widths, 0), origin)
  cells <- matrix("", length(fields), max(widths, 0))
  cells[cbind(rep(seq_along(fields), widths), sequence(widths))] <- clean_cells(as.character(unlist(fields)))
  list(cells = cells, lines = records$line, separator = separator, widths = widths)
}

# The whole of a long table, given the table of its `start`. NULL unless every later row is as
# plain as data.table needs and has numbers where the start has.
extend_table <- function(start, records, separator, origin) {
  if (is.null(start) || length(start$decimal) != 1 || start$decimal == separator) {
    return(NULL)
  }
  rest <- records$line > max(start$lines)
  numeric <- vapply(start$data, is.numeric, NA)
  more <- read_regular(records$text[rest], separator, start$decimal, start$places[!numeric])
  unused <- setdiff(seq_along(more), start$places)
  if (NROW(more) != sum(rest) || length(more) < max(start$places) || !all(is.na(more[unused]))) {
    return(NULL)
  }
  more <- more[start$places]
  plain <- vapply(more[numeric], \(x) !is.object(x) && (is.numeric(x) || all(is.na(x))), NA)
  if (!all(plain) || any(Reduce(`&`, lapply(more[numeric], is.na)))) {
    return(NULL)
  }
  check_table_size(length(rest), length(more), origin)
  more[!numeric] <- lapply(more[!numeric], \(x) clean_cells(as_cell_text(x)))
  if (any(grepl(summary_pattern, unique(unlist(more[!numeric])), ignore.case = TRUE, perl = TRUE))) {
    return(NULL)
  }
  more[numeric] <- lapply(more[numeric], \(x) replace(as.double(x), is.infinite(x), NA))
  more[!numeric] <- lapply(more[!numeric], \(x) replace(x, !nzchar(x), NA))
  data <- Map(c, start$data, more)
  # Cells such as "<0.01" or "007" say more than their value.
  telling <- !numeric | vapply(start$text, \(x) any(grepl("[^-+.,0-9eE]|^0[0-9]", x)), NA)
  text <- lapply(data, as.character)
  text[telling] <- Map(c, start$text[telling], lapply(more[telling], as_cell_text))
  file_table(
    data, start$units, origin, start$labels, text, c(start$lines, records$line[rest]),
    start$notes[start$notes$line < max(start$lines), ], start$has_header
  )
}

read_regular <- function(lines, separator, decimal, text_columns) {
  regular <- TRUE
  data <- withCallingHandlers(
    tryCatch(
      data.table::fread(
        text = paste0(paste(lines, collapse = "\n"), "\n"), sep = separator, dec = decimal,
        header = FALSE, skip = 0, colClasses = list(character = text_columns),
        integer64 = "double", encoding = "UTF-8", data.table = FALSE, showProgress = FALSE,
        nThread = thread_count()
      ),
      error = function(condition) NULL
    ),
    # Leaving fread() at a warning would skip its clean-up.
    warning = function(condition) {
      regular <<- FALSE
      invokeRestart("muffleWarning")
    }
  )
  if (regular) data
}
