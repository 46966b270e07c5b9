/* The search over knots. A hinge's product with any vector follows from that of the next hinge up
 * (Friedman, 1991, equation 52), so one pass that sums the rows by cell serves every knot.
 *
 * The axes never change once made. Each candidate therefore keeps its projection from step to step,
 * and a step costs one pass for its two new axes, however many terms there are. */
#include "mars-forward.h"
#include "simd.h"

#include <math.h>
#include <string.h>

/* A candidate with less of its squared length outside the basis is lost in rounding. */
#define INDEPENDENT_SHARE 1e-11
#define WATCHED_ROWS 10000

/* The hinge at each knot of a column, less its projection on the terms so far. */
typedef struct {
  double *square, *residual, *linear; /* its products with itself, the residual, the linear term */
  double *least;                      /* the `square` that it needs; infinite if not allowed */
} lf_candidates;

static inline lf_candidates candidates_of(const lf_mars_panel *panel, int lane, double *values) {
  const size_t cells = (size_t)panel->grids[lane].cells;
  values += (size_t)LF_MARS_VALUES_PER_CANDIDATE * panel->grids[lane].first_cell;
  return (lf_candidates){values, values + cells, values + 2 * cells, values + 3 * cells};
}

LF_INLINE void add_to_cell(double *sums, double a, double b, double offset) {
  sums[0] += a;
  sums[1] += b;
  sums[2] += a * offset;
  sums[3] += b * offset;
}

/* Sums, by cell, the parent times two vectors, and the same times the offset. A row's cells are all
 * read before any is written, so that no load waits on a store. */
LF_INLINE void sum_products(const lf_mars_parent *parent, const lf_mars_panel *panel,
                            const double *first, const double *second, lf_cell_sums *cells) {
  const lf_panel_row *rows = panel->rows;
  const int lanes = panel->columns;
  for (int i = 0; i < parent->count; i++) {
    const int index = parent->rows[i];
    const lf_panel_row row = rows[index];
    const double a = parent->values[i] * first[index], b = parent->values[i] * second[index];
    add_to_cell(cells[row.cell[0]].sums, a, b, row.offset[0]);
    if (lanes > 1) add_to_cell(cells[row.cell[1]].sums, a, b, row.offset[1]);
    if (lanes > 2) add_to_cell(cells[row.cell[2]].sums, a, b, row.offset[2]);
    if (lanes > 3) add_to_cell(cells[row.cell[3]].sums, a, b, row.offset[3]);
  }
}

/* From the sums by cell, the products of each knot's hinge with the two vectors. */
LF_INLINE void hinge_products(const lf_knot_grid *grid, const lf_mars_scratch *scratch) {
  const lf_cell_sums *cells = scratch->cells + grid->first_cell;
  double *first = scratch->first, *second = scratch->second;
  if (grid->factor) {
    for (int cell = 0; cell < grid->cells; cell++) {
      first[cell] = cells[cell].sums[0];
      second[cell] = cells[cell].sums[1];
    }
    return;
  }
  double above_a = 0, above_b = 0, a = 0, b = 0;
  for (int cell = grid->cells - 1; cell >= 0; cell--) {
    const double *sums = cells[cell].sums, width = grid->widths[cell];
    a += sums[2] + width * above_a;
    b += sums[3] + width * above_b;
    above_a += sums[0];
    above_b += sums[1];
    first[cell] = a;
    second[cell] = b;
  }
}

LF_INLINE void project(const lf_mars_parent *parent, const lf_mars_panel *panel, lf_mars_axis a,
                       lf_mars_axis b, const lf_mars_scratch *scratch, double *values) {
  memset(scratch->cells, 0, (size_t)panel->cells * sizeof *scratch->cells);
  sum_products(parent, panel, a.values, b.values, scratch->cells);
  const double *first = scratch->first, *second = scratch->second;
  for (int lane = 0; lane < panel->columns; lane++) {
    const lf_candidates hinges = candidates_of(panel, lane, values);
    const int cells = panel->grids[lane].cells;
    hinge_products(&panel->grids[lane], scratch);
    const double linear_a = first[0] * a.inverse_square, linear_b = second[0] * b.inverse_square;
    LF_OMP(simd)
    for (int cell = 0; cell < cells; cell++) {
      const double on_a = first[cell], on_b = second[cell];
      hinges.square[cell] -= on_a * on_a * a.inverse_square + on_b * on_b * b.inverse_square;
      hinges.residual[cell] -= on_a * a.slope + on_b * b.slope;
      hinges.linear[cell] -= on_a * linear_a + on_b * linear_b;
    }
  }
}
LF_CLONES(project,
          (const lf_mars_parent *parent, const lf_mars_panel *panel, lf_mars_axis a, lf_mars_axis b,
           const lf_mars_scratch *scratch, double *values),
          (parent, panel, a, b, scratch, values))

/* Sums, by cell, the squared parent times 1, the offset and its square, and counts the rows. */
static void sum_moments(const lf_mars_parent *parent, const lf_mars_panel *panel,
                        lf_cell_sums *cells) {
  memset(cells, 0, (size_t)panel->cells * sizeof *cells);
  for (int i = 0; i < parent->count; i++) {
    const lf_panel_row *row = &panel->rows[parent->rows[i]];
    const double square = parent->values[i] * parent->values[i];
    for (int k = 0; k < panel->columns; k++) {
      double *sums = cells[row->cell[k]].sums;
      const double offset = row->offset[k];
      sums[0] += square;
      sums[1] += square * offset;
      sums[2] += square * offset * offset;
      sums[3] += 1;
    }
  }
}

/* The spans count the rows where the parent is not zero. */
static void start_hinges(const lf_knot_grid *grid, const lf_cell_sums *cells, int rows,
                         int min_span, int end_span, lf_candidates hinges) {
  double mass = 0, first = 0, second = 0;
  for (int cell = grid->cells - 1, above = 0, next = 0; cell >= 0; cell--) {
    const double *sums = cells[cell].sums, width = grid->widths[cell];
    second += sums[2] + width * (2 * first + width * mass);
    first += sums[1] + width * mass;
    mass += sums[0];
    const int beyond = above + (sums[1] > 0) * ((int)sums[3] - 1);
    above += (int)sums[3];
    const bool allowed = (beyond >= end_span) & (rows - above >= end_span) & (above >= next);
    next = allowed ? above + min_span : next;
    const double least[] = {INFINITY, INDEPENDENT_SHARE * second};
    hinges.square[cell] = second;
    hinges.residual[cell] = 0;
    hinges.linear[cell] = second + (grid->knots[cell] - grid->knots[0]) * grid->scale * first;
    hinges.least[cell] = least[allowed | (cell == 0)];
  }
}

static void start_levels(const lf_knot_grid *grid, const lf_cell_sums *cells, int fewest_rows,
                         lf_candidates levels) {
  for (int cell = 0; cell < grid->cells; cell++) {
    const double *sums = cells[cell].sums;
    levels.square[cell] = sums[0];
    levels.residual[cell] = levels.linear[cell] = 0;
    levels.least[cell] = sums[3] >= fewest_rows ? INDEPENDENT_SHARE * sums[0] : INFINITY;
  }
}

/* A product rests on fewer rows and swings further beyond them, so its end span is doubled. */
static void start_candidates(const lf_forward *forward, const lf_mars_parent *parent,
                             const lf_mars_panel *panel, lf_cell_sums *cells, double *values) {
  const int min_span = lf_mars_min_span(forward, parent->count);
  const int end_span = lf_mars_end_span(forward);
  const bool product = parent->term > 0;
  sum_moments(parent, panel, cells);
  for (int lane = 0; lane < panel->columns; lane++) {
    const lf_knot_grid *grid = &panel->grids[lane];
    const lf_cell_sums *own = cells + grid->first_cell;
    const lf_candidates candidates = candidates_of(panel, lane, values);
    if (grid->factor) {
      start_levels(grid, own, product ? end_span : 1, candidates);
    } else {
      start_hinges(grid, own, parent->count, min_span, (1 + product) * end_span, candidates);
    }
  }
}

/* The gain of each hinge once it is orthogonal to the linear term, whose inverse square is given.
 * The greatest goes to `most`. */
LF_INLINE void score(lf_candidates hinges, int cells, double inverse, double *gains, double *most) {
  const double slope = hinges.residual[0] * inverse;
  double greatest = 0;
  LF_OMP(simd reduction(max : greatest))
  for (int cell = 0; cell < cells; cell++) {
    const double square = hinges.square[cell] - hinges.linear[cell] * hinges.linear[cell] * inverse;
    const double residual = hinges.residual[cell] - hinges.linear[cell] * slope;
    const double gain =
        residual * residual / (square + (square > hinges.least[cell] ? 0 : INFINITY));
    gains[cell] = gain;
    greatest = LF_MAX(gain, greatest);
  }
  *most = greatest;
}
LF_CLONES(score, (lf_candidates hinges, int cells, double inverse, double *gains, double *most),
          (hinges, cells, inverse, gains, most))

/* GCV charges about twice the variance for a parameter, and a bend costs a term and a knot.
 * Friedman always bends the line, but the backward pass cannot then straighten it. */
static bool knot_pays(const lf_forward *forward, double line_gain, double knot_gain) {
  const lf_mars_basis *basis = forward->basis;
  const double variance =
      (basis->rss - line_gain - knot_gain) / (forward->data->rows - basis->count);
  return knot_gain >= 2 * (1 + forward->options.penalty) * variance;
}

/* Two opposite hinges span what one of them and the linear term do, so the gain of a pair is that
 * of the linear term plus that of the hinge made orthogonal to it. */
static void consider_column(const lf_forward *forward, lf_mars_search *search, int lane,
                            double *values, double *gains) {
  const lf_mars_panel *panel = &forward->panels[search->panel];
  const lf_knot_grid *grid = &panel->grids[lane];
  const lf_candidates hinges = candidates_of(panel, lane, values);
  const bool line_is_new = !grid->factor && hinges.square[0] > hinges.least[0];
  const bool paired = line_is_new && forward->basis->count + 2 <= forward->options.max_terms;
  const double inverse = paired ? 1 / hinges.square[0] : 0;
  const double line_gain = hinges.residual[0] * hinges.residual[0] * inverse;
  double most;
  LF_PICK(forward->task, score)(hinges, grid->cells, inverse, gains, &most);
  if (paired && !knot_pays(forward, line_gain, most)) most = 0;
  if (!(line_gain + most > LF_MARS_TIE * search->best.gain)) return;
  int cell = 0;
  while (cell + 1 < grid->cells && LF_MARS_TIE * (line_gain + gains[cell]) < line_gain + most)
    cell++;
  search->best = (lf_mars_choice){
      .gain = line_gain + most,
      .parent = search->parent,
      .hinge = {panel->first_column + lane, !grid->factor, grid->factor ? cell : grid->knots[cell]},
      .mirrored = paired && cell > 0,
      .either = !grid->factor && !line_is_new};
}

static bool term_uses(const lf_mars_basis *basis, int term, int column) {
  while (term > 0 && basis->terms[term].hinge.column != column) term = basis->terms[term].parent;
  return term > 0;
}

void lf_mars_run_search(void *context, size_t index, int thread) {
  const lf_forward *forward = context;
  lf_mars_search *search = &forward->searches[index];
  const lf_mars_parent *parent = &forward->parents[search->parent];
  const lf_mars_panel *panel = &forward->panels[search->panel];
  const lf_mars_scratch *scratch = &forward->scratch[thread];
  double *values = search->candidates ? search->candidates : scratch->candidates;
  const int seen = search->candidates ? search->axes_seen : 0, axes = forward->basis->count + 1;
  if (seen == 0) start_candidates(forward, parent, panel, scratch->cells, values);
  for (int k = seen; k < axes; k += 2) {
    const lf_mars_axis first = forward->axes[k], none = {.values = first.values};
    const lf_mars_axis second = k + 1 < axes ? forward->axes[k + 1] : none;
    LF_PICK(forward->task, project)(parent, panel, first, second, scratch, values);
    if (parent->count > WATCHED_ROWS && lf_should_stop(forward->task, LF_SAME_PROGRESS)) return;
  }
  search->axes_seen = axes;
  search->best.gain = 0;
  for (int lane = 0; lane < panel->columns; lane++) {
    if (term_uses(forward->basis, parent->term, panel->first_column + lane)) continue;
    consider_column(forward, search, lane, values, scratch->first);
  }
}
