# Reading SEG-Y beside a plain read of the same bytes, from the system's cache. The decoded samples
# are doubles, so they fill twice the memory that the bytes do.
segy_file <- function(samples, format = "ibm32") {
  traces <- matrix(rnorm(1e5), 1000)[, rep_len(1:100, samples / 1000)]
  write_segy(seismic(traces, (0:999) / 250), tempfile(fileext = ".sgy"), format = format)
}

for (format in c("ibm32", "float32")) {
  race(
    paste0("SEG-Y, 200 MB of ", format), peer = "readBin() of the bytes",
    data = function() segy_file(4.7e7, format),
    ours = function(path) dim(read_segy(path)$traces),
    theirs = function(path) length(readBin(path, "raw", file.size(path)))
  )
}

growth("read_segy (rows are samples)", data = segy_file, run = read_segy, sizes = c(1e7, 1e8))
