/* The neighbours of one query and their vote, whichever search finds them.
 *
 * A search screens a block of points at a time in single precision, with a margin for rounding.
 * The few that pass are measured again in double precision, so the result is exact. */
#ifndef LITHOFIT_KNN_VOTE_H
#define LITHOFIT_KNN_VOTE_H

#include "simd.h"
#include "task.h"

#define LF_KNN_BLOCK 32

typedef struct {
  int count, dimensions;
  int outputs;         /* the classes, or one */
  double *coordinates; /* [point][dimension] */
  float *blocks;       /* [block][dimension][point of the block], padded with infinity */
  int *rows;           /* how many training rows stand at each point */
  double *votes;       /* [point][their weight, then their weighted sum of each output] */
} lf_knn_points;

typedef struct {
  const double *y;       /* a value, or a class from zero */
  const double *weights; /* or NULL */
  int classes;           /* zero for regression */
} lf_knn_response;

typedef struct {
  double distance; /* squared, as are all distances here */
  int point;
} lf_neighbour;

typedef struct {
  const lf_knn_points *points;
  int k, count;
  double *query;
  float *single;       /* the query in single precision */
  double rounding;     /* how far that can move it */
  double reach;        /* the distance of the k-th point, widened to take in its ties */
  float screen;        /* `reach`, widened by the rounding of single precision */
  lf_neighbour *found; /* nearest first */
} lf_neighbourhood;

/* Room for `count` points, with no rows at any. Failures are left in the task's status. */
lf_knn_points lf_knn_points_new(lf_task *task, int count, int dimensions, int classes);
void lf_knn_points_add_row(lf_knn_points *points, int point, lf_knn_response response, int row);
void lf_knn_points_fill_blocks(lf_knn_points *points);

/* Failures are left in the task's status. */
lf_neighbourhood lf_neighbourhood_new(lf_task *task, const lf_knn_points *points, int k);

/* Starts a search about the point that the caller has put in `near->query`. */
void lf_neighbourhood_begin(lf_neighbourhood *near);

/* Narrows the screen, given that k points have a single-precision distance of at most this. */
void lf_neighbourhood_bound(lf_neighbourhood *near, float distance);

/* Considers the points of a block whose bits are set in `passed`. */
void lf_neighbourhood_admit(lf_neighbourhood *near, int block, uint32_t passed);

/* The weighted mean outputs of the nearest k rows, `stride` apart, for k up to `near->k`. Rows that
 * tie for the last places share them. `inverse` also weights by the inverse of the distance. */
void lf_neighbourhood_vote(const lf_neighbourhood *near, int k, bool inverse, double *out,
                           size_t stride);

static inline int lf_knn_blocks(int count) {
  return (count + LF_KNN_BLOCK - 1) / LF_KNN_BLOCK;
}

/* Written in quarters so that each running sum stays in a vector register. */
LF_INLINE void lf_knn_block_distances(const float *restrict block, const float *restrict query,
                                      int dimensions, float *restrict distances) {
  enum { QUARTER = LF_KNN_BLOCK / 4 };
  float first[QUARTER] = {0}, second[QUARTER] = {0}, third[QUARTER] = {0}, fourth[QUARTER] = {0};
  for (int j = 0; j < dimensions; j++, block += LF_KNN_BLOCK) {
    const float at = query[j];
    for (int i = 0; i < QUARTER; i++) {
      const float a = at - block[i], b = at - block[QUARTER + i];
      const float c = at - block[2 * QUARTER + i], d = at - block[3 * QUARTER + i];
      first[i] += a * a;
      second[i] += b * b;
      third[i] += c * c;
      fourth[i] += d * d;
    }
  }
  for (int i = 0; i < QUARTER; i++) {
    distances[i] = first[i];
    distances[QUARTER + i] = second[i];
    distances[2 * QUARTER + i] = third[i];
    distances[3 * QUARTER + i] = fourth[i];
  }
}

/* A bit for each of a block's distances that is at most `limit`. */
LF_INLINE uint32_t lf_knn_within(const float *distances, float limit) {
  static const uint32_t bits[LF_KNN_BLOCK] = {
      1U << 0,  1U << 1,  1U << 2,  1U << 3,  1U << 4,  1U << 5,  1U << 6,  1U << 7,
      1U << 8,  1U << 9,  1U << 10, 1U << 11, 1U << 12, 1U << 13, 1U << 14, 1U << 15,
      1U << 16, 1U << 17, 1U << 18, 1U << 19, 1U << 20, 1U << 21, 1U << 22, 1U << 23,
      1U << 24, 1U << 25, 1U << 26, 1U << 27, 1U << 28, 1U << 29, 1U << 30, 1U << 31};
  uint32_t within = 0;
  for (int i = 0; i < LF_KNN_BLOCK; i++) within |= bits[i] & (0U - (distances[i] <= limit));
  return within;
}

/* The place of the lowest bit that is set. */
static inline int lf_lowest_bit(uint32_t bits) {
#if defined(__GNUC__)
  return __builtin_ctz(bits);
#else
  int place = 0;
  while (!(bits >> place & 1)) place++;
  return place;
#endif
}

#endif
