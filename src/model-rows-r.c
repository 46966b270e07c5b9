#include "entry.h"

SEXP all_finite_entry(lf_task *task, SEXP args) {
  (void)task;
  const double *x = lf_doubles(args, "x", LF_ANY_LENGTH);
  return Rf_ScalarLogical(lf_all_finite(x, XLENGTH(lf_element(args, "x"))));
}
