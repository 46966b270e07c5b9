/* Branch and bound through the index's boxes, measuring a block of boxes or points at a time. */
#include "knn.h"

#include <math.h>

#define QUERIES_IN_JOB 64

typedef struct {
  lf_task *task;
  const lf_knn_index *index;
  const lf_knn_table *queries;
  lf_knn_options options;
  const lf_neighbourhood *near; /* one for each thread */
  double *out;
} prediction;

/* A block of boxes, of which those `waiting` may still hold a neighbour. */
typedef struct {
  float distances[LF_KNN_BLOCK];
  uint32_t waiting;
  int block;
} open_block;

LF_INLINE void open_boxes(const lf_knn_index *index, const float *query, int level, int block,
                          open_block *open) {
  const int dimensions = index->points.dimensions;
  const size_t start = (size_t)block * dimensions * LF_KNN_BLOCK;
  const float *lower = index->lower[level] + start, *upper = index->upper[level] + start;
  float *restrict distances = open->distances;
  for (int i = 0; i < LF_KNN_BLOCK; i++) distances[i] = 0;
  for (int j = 0; j < dimensions; j++, lower += LF_KNN_BLOCK, upper += LF_KNN_BLOCK) {
    const float at = query[j];
    LF_OMP(simd)
    for (int i = 0; i < LF_KNN_BLOCK; i++) {
      const float below = LF_MIN(at, upper[i]), gap = LF_MAX(below, lower[i]) - at;
      distances[i] += gap * gap;
    }
  }
  open->waiting = UINT32_MAX;
  open->block = block;
}

/* Takes the nearest box still in reach and returns its number, or -1 if there is none. */
LF_INLINE int take_nearest(open_block *open, float screen) {
  open->waiting &= lf_knn_within(open->distances, screen);
  if (!open->waiting) return -1;
  int nearest = 0;
  float least = INFINITY;
  for (uint32_t rest = open->waiting; rest; rest &= rest - 1) {
    const int box = lf_lowest_bit(rest);
    nearest = open->distances[box] < least ? box : nearest;
    least = LF_MIN(least, open->distances[box]);
  }
  open->waiting &= ~(UINT32_C(1) << nearest);
  return open->block * LF_KNN_BLOCK + nearest;
}

LF_INLINE void scan_points(lf_neighbourhood *near, int block) {
  const int dimensions = near->points->dimensions;
  float distances[LF_KNN_BLOCK];
  lf_knn_block_distances(near->points->blocks + (size_t)block * dimensions * LF_KNN_BLOCK,
                         near->single, dimensions, distances);
  const uint32_t passed = lf_knn_within(distances, near->screen);
  if (passed) lf_neighbourhood_admit(near, block, passed);
}

LF_INLINE void search(const lf_knn_index *index, lf_neighbourhood *near) {
  if (index->levels == 0) {
    scan_points(near, 0);
    return;
  }
  open_block open[LF_KNN_LEVELS];
  int level = index->levels - 1;
  open_boxes(index, near->single, level, 0, &open[level]);
  while (level < index->levels) {
    const int box = take_nearest(&open[level], near->screen);
    if (box < 0) {
      level++;
    } else if (level == 0) {
      scan_points(near, box);
    } else {
      level--;
      open_boxes(index, near->single, level, box, &open[level]);
    }
  }
}
LF_CLONES(search, (const lf_knn_index *index, lf_neighbourhood *near), (index, near))

static void predict_queries(void *context, size_t chunk, int thread) {
  const prediction *job = context;
  const size_t rows = (size_t)job->queries->rows, first = chunk * QUERIES_IN_JOB;
  lf_neighbourhood near = job->near[thread];
  for (size_t row = first; row < LF_MIN(first + QUERIES_IN_JOB, rows); row++) {
    lf_knn_standardise(job->queries, (int)row, near.query);
    lf_neighbourhood_begin(&near);
    LF_PICK(job->task, search)(job->index, &near);
    for (int i = 0; i < job->options.count; i++) {
      double *out = job->out + i * rows * near.points->outputs + row;
      lf_neighbourhood_vote(&near, job->options.k[i], job->options.inverse, out, rows);
    }
  }
  lf_should_stop(job->task, (double)first / (double)rows);
}

lf_status lf_knn_predict(lf_task *task, const lf_knn_index *index, const lf_knn_table *queries,
                         lf_knn_options options, double *out) {
  const int threads = lf_threads(task, 500.0 * queries->rows);
  lf_neighbourhood *near = LF_NEW(task, lf_neighbourhood, threads);
  if (!near) return LF_NO_MEMORY;
  int most = 1;
  for (int i = 0; i < options.count; i++) most = LF_MAX(most, options.k[i]);
  for (int t = 0; t < threads; t++) near[t] = lf_neighbourhood_new(task, &index->points, most);
  prediction job = {task, index, queries, options, near, out};
  const size_t chunks = ((size_t)queries->rows + QUERIES_IN_JOB - 1) / QUERIES_IN_JOB;
  return lf_for_each(task, chunks, threads, predict_queries, &job);
}
