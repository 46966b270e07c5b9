/* The runner: gives an entry its task, relays interrupts and progress, and always cleans up. */
#include "entry.h"

#include <limits.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct {
  lf_task task;
  lf_entry entry;
  SEXP args;
  SEXP progress; /* an R function of the share done */
  SEXP unwind;   /* where R was jumping to when the watcher held it back */
  double done;
  jmp_buf escape;
} lf_runner;

void lf_abort(const char *format, ...) {
  char message[1024];
  va_list values;
  va_start(values, format);
  vsnprintf(message, sizeof message, format, values);
  va_end(values);
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("lithofit"))));
  SEXP text = PROTECT(Rf_mkString(message));
  Rf_eval(PROTECT(Rf_lang2(Rf_install("abort_kernel"), text)), package);
  UNPROTECT(4);
  Rf_error("%s", message);
}

void lf_check(const lf_task *task, lf_status status) {
  if (lf_task_status(task) != LF_OK) status = lf_task_status(task);
  switch (status) {
  case LF_OK:
    return;
  case LF_INTERRUPTED:
    R_ContinueUnwind(((const lf_runner *)task->watcher_context)->unwind);
  case LF_NO_MEMORY:
    lf_abort("There is not enough memory. Use fewer rows or columns.");
  case LF_SINGULAR:
    lf_abort("The equations are singular. Remove predictors that repeat one another.");
  case LF_IO_ERROR:
    lf_abort("A file could not be read or written. Check the path and the free disk space.");
  case LF_BAD_INPUT:
    lf_abort("The values cannot be used. Check them for extremes and for missing values.");
  }
}

static SEXP visit_r(void *context) {
  const lf_runner *runner = context;
  R_CheckUserInterrupt();
  SEXP done = PROTECT(Rf_ScalarReal(runner->done));
  Rf_eval(PROTECT(Rf_lang2(runner->progress, done)), R_BaseEnv);
  UNPROTECT(2);
  return R_NilValue;
}

static void hold_jump(void *context, Rboolean jumping) {
  if (jumping) longjmp(((lf_runner *)context)->escape, 1);
}

/* R must not jump out of a kernel, whose other threads are still at work. The jump is held here,
 * the kernel returns LF_INTERRUPTED, and lf_check() lets the jump go on. */
static bool watch(void *context, double done) {
  lf_runner *runner = context;
  runner->done = done;
  if (setjmp(runner->escape)) return true;
  R_UnwindProtect(visit_r, runner, hold_jump, runner, runner->unwind);
  return false;
}

static SEXP enter(void *context) {
  lf_runner *runner = context;
  SEXP result = runner->entry(&runner->task, runner->args);
  lf_check(&runner->task, LF_OK);
  return result;
}

static void leave(void *context) {
  lf_task_end(&((lf_runner *)context)->task);
}

SEXP lf_run(lf_entry entry, SEXP args, SEXP control) {
  lf_runner runner = {.entry = entry, .args = args, .progress = lf_element(control, "progress")};
  lf_task_begin(&runner.task, lf_integer(control, "threads", 1, INT_MAX), lf_flag(control, "simd"));
  lf_task_watch(&runner.task, watch, &runner, lf_number(control, "watch_seconds", 0, 1));
  runner.unwind = PROTECT(R_MakeUnwindCont());
  SEXP result = R_ExecWithCleanup(enter, &runner, leave, &runner);
  UNPROTECT(1);
  return result;
}
