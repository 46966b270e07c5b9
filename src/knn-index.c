#include "knn-index.h"
#include "random.h"

#include <math.h>
#include <string.h>

#define FARTHEST 1e4     /* standard deviations: beyond it, distances lose their differences */
#define SPREAD_SAMPLE 64 /* points from which the widest dimension is judged */
#define WATCHED_POINTS 4096

typedef struct {
  float key;
  int place;
} keyed_place;

typedef struct {
  lf_task *task;
  int dimensions, count;
  double *coordinates; /* of each distinct place */
  int *place_of;       /* each row */
  keyed_place *order;
} distinct_places;

typedef struct {
  const distinct_places *places;
  int first, count;
} stretch;

void lf_knn_standardise(const lf_knn_table *table, int row, double *point) {
  for (int j = 0; j < table->columns; j++) {
    const double value = (table->values[j][row] - table->centre[j]) / table->spread[j];
    point[j] = LF_MAX(-FARTHEST, LF_MIN(value, FARTHEST));
  }
}

static uint64_t hash_of(const double *point, int dimensions) {
  lf_random mixer = {0};
  for (int j = 0; j < dimensions; j++) {
    uint64_t bits;
    memcpy(&bits, &point[j], sizeof bits);
    mixer.state = lf_random_bits(&mixer) ^ bits;
  }
  return lf_random_bits(&mixer);
}

static lf_status merge_repeats(const lf_knn_table *table, distinct_places *places) {
  const size_t dimensions = (size_t)table->columns;
  size_t size = 2;
  while (size < 2 * (size_t)table->rows) size *= 2;
  int *slots = LF_NEW(places->task, int, size);
  if (!slots) return LF_NO_MEMORY;
  for (size_t slot = 0; slot < size; slot++) slots[slot] = -1;
  for (int row = 0; row < table->rows; row++) {
    if (row % WATCHED_POINTS == 0 && lf_should_stop(places->task, LF_SAME_PROGRESS)) break;
    double *point = places->coordinates + places->count * dimensions;
    lf_knn_standardise(table, row, point);
    size_t slot = (size_t)(hash_of(point, table->columns) & (size - 1));
    while (slots[slot] >= 0 && memcmp(places->coordinates + slots[slot] * dimensions, point,
                                      dimensions * sizeof *point) != 0) {
      slot = (slot + 1) & (size - 1);
    }
    if (slots[slot] < 0) slots[slot] = places->count++;
    places->place_of[row] = slots[slot];
  }
  lf_free(places->task, slots);
  return lf_task_status(places->task);
}

static double coordinate(const distinct_places *places, int at, int dimension) {
  return places->coordinates[(size_t)places->order[at].place * places->dimensions + dimension];
}

static int widest_dimension(stretch part) {
  const int step = part.count / SPREAD_SAMPLE + 1;
  int widest = 0;
  double most = 0;
  for (int j = 0; j < part.places->dimensions; j++) {
    const double origin = coordinate(part.places, part.first, j);
    double n = 0, sum = 0, squares = 0;
    for (int i = 0; i < part.count; i += step) {
      const double value = coordinate(part.places, part.first + i, j) - origin;
      n++;
      sum += value;
      squares += value * value;
    }
    const double spread = squares - sum * sum / n;
    if (spread > most) widest = j;
    most = LF_MAX(most, spread);
  }
  return widest;
}

/* Moves the items with keys below `limit` to the front, without branches, and counts them. */
static int gather_below(keyed_place *items, int n, float limit) {
  int below = 0;
  for (int i = 0; i < n; i++) {
    const keyed_place item = items[i];
    items[i] = items[below];
    items[below] = item;
    below += item.key < limit;
  }
  return below;
}

/* Hoare's (1961) selection: moves the `wanted` items of least key to the front. */
static void gather_least(keyed_place *items, int n, int wanted) {
  lf_random random = {0};
  while (wanted > 0 && wanted < n) {
    const float pivot = items[(int)(lf_random_unit(&random) * n)].key;
    int below = gather_below(items, n, pivot);
    if (below == 0) below = LF_MIN(wanted, gather_below(items, n, nextafterf(pivot, INFINITY)));
    if (below > wanted) {
      n = below;
    } else {
      items += below;
      n -= below;
      wanted -= below;
    }
  }
}

/* The first half is a power of two, so that blocks at every level are whole subtrees. */
static void arrange(void *context, size_t which, int thread) {
  (void)thread;
  const stretch part = ((const stretch *)context)[which];
  if (part.count <= LF_KNN_BLOCK) return;
  const int dimension = widest_dimension(part);
  keyed_place *items = part.places->order + part.first;
  for (int i = 0; i < part.count; i++) {
    items[i].key = (float)coordinate(part.places, part.first + i, dimension);
  }
  int half = LF_KNN_BLOCK;
  while (half < part.count - half) half *= 2;
  gather_least(items, part.count, half);
  stretch halves[] = {{part.places, part.first, half},
                      {part.places, part.first + half, part.count - half}};
  lf_task *task = part.places->task;
  const bool even = halves[1].count > half / 3;
  lf_for_each(task, 2, even ? lf_threads(task, 10.0 * part.count) : 1, arrange, halves);
}

/* Boxes round each block of the `count` boxes (or points) below. */
static void enclose(const float *lower, const float *upper, int count, size_t dimensions,
                    float *new_lower, float *new_upper) {
  const int boxes = lf_knn_blocks(count);
  for (int box = 0; box < lf_knn_blocks(boxes) * LF_KNN_BLOCK; box++) {
    const int inside = box < boxes ? LF_MIN(LF_KNN_BLOCK, count - box * LF_KNN_BLOCK) : 0;
    for (size_t j = 0; j < dimensions; j++) {
      const size_t from = (box * dimensions + j) * LF_KNN_BLOCK;
      const size_t to = (box / LF_KNN_BLOCK * dimensions + j) * LF_KNN_BLOCK + box % LF_KNN_BLOCK;
      float least = INFINITY, most = -INFINITY;
      for (int i = 0; i < inside; i++) {
        least = LF_MIN(least, lower[from + i]);
        most = LF_MAX(most, upper[from + i]);
      }
      new_lower[to] = least;
      new_upper[to] = most;
    }
  }
}

static lf_status stack_boxes(lf_task *task, lf_knn_index *index) {
  const size_t dimensions = (size_t)index->points.dimensions;
  const float *lower = index->points.blocks, *upper = lower;
  for (int count = index->points.count; count > LF_KNN_BLOCK; count = lf_knn_blocks(count)) {
    const size_t values = lf_knn_blocks(lf_knn_blocks(count)) * dimensions * LF_KNN_BLOCK;
    float *corners = LF_NEW(task, float, 2 * values);
    if (!corners) return LF_NO_MEMORY;
    enclose(lower, upper, count, dimensions, corners, corners + values);
    lower = index->lower[index->levels] = corners;
    upper = index->upper[index->levels++] = corners + values;
  }
  return LF_OK;
}

lf_status lf_knn_index_build(lf_task *task, const lf_knn_table *table, lf_knn_response response,
                             lf_knn_index *index) {
  const size_t dimensions = (size_t)table->columns;
  distinct_places places = {.task = task,
                            .dimensions = table->columns,
                            .coordinates = LF_NEW(task, double, dimensions * table->rows),
                            .place_of = LF_NEW(task, int, table->rows),
                            .order = LF_NEW(task, keyed_place, table->rows)};
  if (lf_task_status(task) != LF_OK || merge_repeats(table, &places) != LF_OK) {
    return lf_task_status(task);
  }
  for (int i = 0; i < places.count; i++) places.order[i].place = i;
  arrange(&(stretch){&places, 0, places.count}, 0, 0);

  *index = (lf_knn_index){.points = lf_knn_points_new(task, places.count, table->columns, response.classes)};
  int *point_of = LF_NEW(task, int, places.count);
  if (lf_task_status(task) != LF_OK) return lf_task_status(task);
  for (int i = 0; i < places.count; i++) {
    const int place = places.order[i].place;
    point_of[place] = i;
    memcpy(index->points.coordinates + i * dimensions, places.coordinates + place * dimensions,
           dimensions * sizeof(double));
  }
  lf_free(task, places.coordinates);
  for (int row = 0; row < table->rows; row++) {
    lf_knn_points_add_row(&index->points, point_of[places.place_of[row]], response, row);
  }
  lf_knn_points_fill_blocks(&index->points);
  return stack_boxes(task, index);
}
