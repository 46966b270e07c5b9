# read_las() on a whole file, beside fread() on the same file's bare numbers.

las_table <- function(rows) {
  values <- matrix(round(runif(rows * 19, 0, 300), 4), ncol = 19)
  data.frame(depth = round(1000 + 0.1524 * seq_len(rows), 4), values)
}

las_on_disk <- function(rows) {
  path <- tempfile(fileext = ".las")
  table <- las_table(rows)
  header <- c(
    "~V", "VERS. 2.0 :", "WRAP. NO :", "~W", "NULL. -999.25 :", "WELL. Simulated :",
    "~C", "DEPT.M :", paste0(names(table)[-1], ". :"), "~A"
  )
  writeLines(header, path)
  data.table::fwrite(table, path, append = TRUE, sep = " ")
  list(path = path, skip = length(header))
}

race(
  "LAS, 2e5 x 20",
  peer = "data.table::fread", needs = "data.table",
  data = function() las_on_disk(2e5),
  ours = function(d) read_las(d$path),
  theirs = function(d) {
    data.table::fread(d$path, skip = d$skip, nThread = getOption("lithofit.threads", 2))
  }
)

growth("read_las", data = las_on_disk, run = function(d) read_las(d$path), predict = FALSE)

growth(
  "read_wells",
  data = las_on_disk, run = function(d) suppressMessages(read_wells(d$path)), predict = FALSE
)

growth(
  "write_las",
  data = las_table, run = function(d) unlink(write_las(d, tempfile(fileext = ".las"))),
  predict = FALSE
)
