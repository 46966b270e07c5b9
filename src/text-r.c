/* Reads a large file. Faulting in the memory costs more than the copy, so this asks for huge pages
 * and reads slices on threads, neither of which readBin() does. */
#include "entry.h"

#include <limits.h>
#include <stdio.h>

#define SLICE_BYTES ((size_t)4 << 20)

typedef struct {
  lf_task *task;
  const char *path;
  unsigned char *bytes;
  size_t size; /* under 2^31, so any offset fits a long */
} file_reader;

static void read_slice(void *context, size_t index, int thread) {
  (void)thread;
  const file_reader *reader = context;
  const size_t offset = index * SLICE_BYTES, size = LF_MIN(SLICE_BYTES, reader->size - offset);
  FILE *file = fopen(reader->path, "rb");
  if (!file || fseek(file, (long)offset, SEEK_SET) != 0 ||
      fread(reader->bytes + offset, 1, size, file) != size) {
    lf_fail(reader->task, LF_IO_ERROR);
  }
  if (file) fclose(file);
}

SEXP read_file_entry(lf_task *task, SEXP args) {
  const size_t size = (size_t)lf_integer(args, "size", 1, INT_MAX);
  SEXP out = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)size));
  file_reader reader = {task, lf_string(args, "path"), RAW(out), size};
  lf_advise_huge_pages(reader.bytes, size);
  const size_t slices = (size + SLICE_BYTES - 1) / SLICE_BYTES;
  lf_check(task, lf_for_each(task, slices, lf_threads(task, (double)size), read_slice, &reader));
  UNPROTECT(1);
  return out;
}
