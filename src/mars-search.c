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

/* Sums, by cell, the parent times two vectors, and the same times the offset. */
LF_INLINE void sum_lanes(const lf_mars_parent *parent, const lf_mars_panel *panel, int lanes,
                         const double *first, const double *second, lf_cell_sums *cells) {
  lf_cell_sums *lane_cells[LF_MARS_PANEL] = {cells};
  for (int k = 1; k < lanes; k++) lane_cells[k] = lane_cells[k - 1] + panel->grids[k - 1].cells;
  const lf_panel_row *rows = panel->rows;
  for (int i = 0; i < parent->count; i++) {
    const int row = parent->rows[i];
    const double a = parent->values[i] * first[row], b = parent->values[i] * second[row];
    const double plain[4] = {a, b, 0, 0}, sloped[4] = {0, 0, a, b};
    _Pragma("GCC unroll 4")
    for (int k = 0; k < lanes; k++) {
      double *sums = lane_cells[k][rows[row].cell[k]].sums;
      const double offset = rows[row].offset[k];
      LF_OMP(simd)
      for (int s = 0; s < 4; s++) sums[s] += plain[s] + sloped[s] * offset;
    }
  }
}

LF_INLINE void sum_products(const lf_mars_parent *parent, const lf_mars_panel *panel,
                            const double *first, const double *second, lf_cell_sums *cells) {
  memset(cells, 0, (size_t)panel->cells * sizeof *cells);
  if (panel->columns == LF_MARS_PANEL) {
    sum_lanes(parent, panel, LF_MARS_PANEL, first, second, cells);
  } else {
    sum_lanes(parent, panel, panel->columns, first, second, cells);
  }
}

/* Turns the sums of each cell into the products of its knot's hinge with the two vectors. */
LF_INLINE void accumulate_hinges(const lf_knot_grid *grid, lf_cell_sums *cells) {
  double above[2] = {0}, product[2] = {0};
  for (int cell = grid->cells - 1; cell >= 0; cell--) {
    double *sums = cells[cell].sums;
    const double width = grid->widths[cell];
    for (int k = 0; k < 2; k++) {
      product[k] += sums[2 + k] + width * above[k];
      above[k] += sums[k];
      sums[k] = product[k];
    }
  }
}

LF_INLINE void project(const lf_mars_parent *parent, const lf_mars_panel *panel, lf_mars_axis a,
                       lf_mars_axis b, lf_cell_sums *cells, lf_candidate *candidates) {
  sum_products(parent, panel, a.values, b.values, cells);
  for (int lane = 0; lane < panel->columns; lane++) {
    const lf_knot_grid *grid = &panel->grids[lane];
    if (!grid->factor) accumulate_hinges(grid, cells);
    const double linear_a = cells->sums[0] * a.inverse_square;
    const double linear_b = cells->sums[1] * b.inverse_square;
    for (int cell = 0; cell < grid->cells; cell++, cells++, candidates++) {
      const double on_a = cells->sums[0], on_b = cells->sums[1];
      candidates->square -= on_a * on_a * a.inverse_square + on_b * on_b * b.inverse_square;
      candidates->residual -= on_a * a.slope + on_b * b.slope;
      candidates->linear -= on_a * linear_a + on_b * linear_b;
    }
  }
}
LF_CLONES(project,
          (const lf_mars_parent *parent, const lf_mars_panel *panel, lf_mars_axis a, lf_mars_axis b,
           lf_cell_sums *cells, lf_candidate *candidates),
          (parent, panel, a, b, cells, candidates))

/* Sums, by cell, the squared parent times 1, the offset and its square, and counts the rows. */
static void sum_moments(const lf_mars_parent *parent, const lf_mars_panel *panel,
                        lf_cell_sums *cells) {
  memset(cells, 0, (size_t)panel->cells * sizeof *cells);
  for (int i = 0; i < parent->count; i++) {
    const lf_panel_row *row = &panel->rows[parent->rows[i]];
    const double square = parent->values[i] * parent->values[i];
    lf_cell_sums *lane_cells = cells;
    for (int k = 0; k < panel->columns; lane_cells += panel->grids[k++].cells) {
      double *sums = lane_cells[row->cell[k]].sums;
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
                         int min_span, int end_span, lf_candidate *candidates) {
  double mass = 0, first = 0, second = 0, rows_above = 0, last_allowed = -INFINITY;
  for (int cell = grid->cells - 1; cell >= 0; cell--) {
    const double *sums = cells[cell].sums, width = grid->widths[cell];
    second += sums[2] + width * (2 * first + width * mass);
    first += sums[1] + width * mass;
    mass += sums[0];
    const double beyond = rows_above + (sums[1] > 0 ? sums[3] - 1 : 0);
    rows_above += sums[3];
    const bool allowed = cell == 0 || (beyond >= end_span && rows - rows_above >= end_span &&
                                       rows_above - last_allowed >= min_span);
    if (allowed) last_allowed = rows_above;
    const double linear = second + (grid->knots[cell] - grid->knots[0]) * grid->scale * first;
    candidates[cell] =
        (lf_candidate){second, 0, linear, allowed ? INDEPENDENT_SHARE * second : INFINITY};
  }
}

static void start_levels(const lf_knot_grid *grid, const lf_cell_sums *cells, int fewest_rows,
                         lf_candidate *candidates) {
  for (int cell = 0; cell < grid->cells; cell++) {
    const double *sums = cells[cell].sums;
    const double least = sums[3] >= fewest_rows ? INDEPENDENT_SHARE * sums[0] : INFINITY;
    candidates[cell] = (lf_candidate){.square = sums[0], .least = least};
  }
}

/* A product rests on fewer rows and swings further beyond them, so its end span is doubled. */
static void start_candidates(const lf_forward *forward, const lf_mars_parent *parent,
                             const lf_mars_panel *panel, lf_cell_sums *cells,
                             lf_candidate *candidates) {
  const int min_span = lf_mars_min_span(forward, parent->count);
  const int end_span = lf_mars_end_span(forward);
  const bool product = parent->term > 0;
  sum_moments(parent, panel, cells);
  for (int lane = 0; lane < panel->columns; lane++) {
    const lf_knot_grid *grid = &panel->grids[lane];
    if (grid->factor) {
      start_levels(grid, cells, product ? end_span : 1, candidates);
    } else {
      start_hinges(grid, cells, parent->count, min_span, (1 + product) * end_span, candidates);
    }
    cells += grid->cells;
    candidates += grid->cells;
  }
}

/* Two opposite hinges span what one of them and the linear term do, so the gain of a pair is that
 * of the linear term plus that of the hinge made orthogonal to it. */
static lf_mars_choice best_candidate(const lf_knot_grid *grid, const lf_candidate *candidates,
                                     bool room_for_two) {
  const lf_candidate line = candidates[0];
  const bool line_is_new = !grid->factor && line.square > line.least;
  const double inverse = line_is_new && room_for_two ? 1 / line.square : 0;
  const double line_slope = line.residual * inverse, line_gain = line.residual * line_slope;
  double to_beat = (LF_MARS_TIE - 1) * line_gain, gain = 0;
  int taken = 0;
  for (int cell = inverse > 0; cell < grid->cells; cell++) {
    const lf_candidate *hinge = &candidates[cell];
    const double square = hinge->square - hinge->linear * hinge->linear * inverse;
    const double residual = hinge->residual - hinge->linear * line_slope;
    if (residual * residual > to_beat * square && square > hinge->least) {
      gain = residual * residual / square;
      to_beat = LF_MARS_TIE * gain;
      taken = cell;
    }
  }
  const lf_hinge hinge = {.direction = !grid->factor,
                          .knot = grid->factor ? taken : grid->knots[taken]};
  return (lf_mars_choice){.gain = line_gain + gain,
                          .hinge = hinge,
                          .mirrored = inverse > 0 && taken > 0,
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
  const size_t own = (size_t)thread * forward->most_cells;
  lf_cell_sums *cells = forward->cell_sums + own;
  lf_candidate *candidates = search->candidates;
  if (!candidates) {
    candidates = forward->spare_candidates + own;
    search->axes_seen = 0;
  }
  if (search->axes_seen == 0) start_candidates(forward, parent, panel, cells, candidates);
  const int axes = forward->basis->count + 1;
  for (int k = search->axes_seen; k < axes; k += 2) {
    const lf_mars_axis first = forward->axes[k], none = {.values = first.values};
    const lf_mars_axis second = k + 1 < axes ? forward->axes[k + 1] : none;
    LF_PICK(forward->task, project)(parent, panel, first, second, cells, candidates);
    if (parent->count > 10000 && lf_should_stop(forward->task, LF_SAME_PROGRESS)) return;
  }
  search->axes_seen = axes;

  const bool room_for_two = forward->basis->count + 2 <= forward->options.max_terms;
  search->best.gain = 0;
  for (int lane = 0; lane < panel->columns; candidates += panel->grids[lane++].cells) {
    const int column = panel->first_column + lane;
    if (term_uses(forward->basis, parent->term, column)) continue;
    const lf_mars_choice choice = best_candidate(&panel->grids[lane], candidates, room_for_two);
    if (!(choice.gain > LF_MARS_TIE * search->best.gain)) continue;
    search->best = choice;
    search->best.parent = search->parent;
    search->best.hinge.column = column;
  }
}
