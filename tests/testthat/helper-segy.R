# SEG-Y files built byte by byte, owing nothing to the package's writer.

# `words` is a list of c(byte, size, value).
put_words <- function(bytes, words, endian = "big") {
  for (word in words) {
    digits <- as.raw((word[[3]] %% 256^word[[2]]) %/% 256^(seq_len(word[[2]]) - 1) %% 256)
    bytes[word[[1]] - 1 + seq_along(digits)] <- if (endian == "big") rev(digits) else digits
  }
  bytes
}

text_block <- function(text) {
  c(charToRaw(text), rep(charToRaw(" "), 3200 - nchar(text)))
}

# `traces` is a list of numbers, written as IEEE floats, or of raw bytes. `header(i)` gives more
# words for trace i, and `binary` more for the binary header.
segy_bytes <- function(traces = list(1:4, 5:8, 9:12), binary = list(), header = function(i) list(),
                       endian = "big", extended = raw(), extra = 0, su = FALSE,
                       samples = lengths(traces)) {
  usual <- list(c(3217, 2, 4000), c(3221, 2, samples[[1]]), c(3225, 2, 5))
  top <- put_words(c(text_block("C 1 SIMULATED"), raw(400)), c(usual, binary), endian)
  body <- lapply(seq_along(traces), function(i) {
    words <- c(list(c(1, 4, i), c(21, 4, i), c(115, 2, samples[[i]]), c(117, 2, 4000)), header(i))
    values <- traces[[i]]
    if (!is.raw(values)) values <- writeBin(as.double(values), raw(), size = 4, endian = endian)
    c(put_words(raw(240 * (1 + extra)), words, endian), values)
  })
  c(if (!su) top, extended, unlist(body))
}

read_built <- function(bytes, ..., extension = ".sgy") {
  path <- withr::local_tempfile(fileext = extension)
  writeBin(bytes, path)
  read_segy(path, ...)
}

hex_bytes <- function(text) {
  as.raw(strtoi(substring(text, seq(1, nchar(text), 2), seq(2, nchar(text), 2)), 16))
}

# One file of each layout, all holding the traces 1:4, 5:8 and 9:12. The fuzzer starts from these.
segy_layouts <- function() {
  revision <- c(3501, 1, 2)
  stanzas <- c(text_block("((Lab: Notes))"), text_block("((seg:  End Text))"))
  list(
    plain = segy_bytes(),
    little = segy_bytes(endian = "little"),
    stale_binary = segy_bytes(binary = list(c(3221, 2, 7))),
    stale_but_dividing = segy_bytes(binary = list(c(3221, 2, 36))),
    stale_traces = segy_bytes(header = function(i) list(c(115, 2, 462))),
    wide_count = segy_bytes(binary = list(revision, c(3221, 2, 0), c(3269, 4, 4))),
    junk_wide_fields = segy_bytes(binary = list(c(3269, 4, 99), c(3507, 2, 7), c(3521, 8, 4000))),
    false_revision = segy_bytes(binary = list(revision, c(3269, 4, 99), c(3507, 2, 7))),
    counted_text = segy_bytes(binary = list(c(3505, 2, 2)), extended = stanzas),
    open_text = segy_bytes(binary = list(c(3505, 2, -1)), extended = stanzas),
    undeclared_text = segy_bytes(extended = stanzas),
    junk_text_count = segy_bytes(binary = list(c(3505, 2, 30000))),
    extra_2_0 = segy_bytes(binary = list(revision, c(3507, 4, 2)), extra = 2),
    extra_2_1 = segy_bytes(binary = list(c(3502, 1, 2), c(3507, 2, 1)), extra = 1),
    first_offset = segy_bytes(binary = list(revision, c(3521, 8, 3700)), extended = raw(100)),
    trailers = c(segy_bytes(binary = list(revision, c(3529, 4, 2))), stanzas),
    open_trailers = c(segy_bytes(binary = list(revision, c(3529, 4, -1), c(3513, 8, 3))), stanzas),
    su = segy_bytes(su = TRUE),
    su_little = segy_bytes(su = TRUE, endian = "little")
  )
}
