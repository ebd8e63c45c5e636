/* Searching an axis, whichever way it runs. */
#ifndef USLIP_DOMAIN_AXIS_H
#define USLIP_DOMAIN_AXIS_H

#include "domain/domain.h"

/* A coordinate's interval, low to high. */
typedef struct {
  double low;
  double high;
} uslip_interval;

static inline uslip_interval uslip_interval_between(double a, double b) {
  return a < b ? (uslip_interval){a, b} : (uslip_interval){b, a};
}

static inline uslip_interval uslip_axis_span(const uslip_axis* axis) {
  return uslip_interval_between(axis->values[0], axis->values[axis->size - 1]);
}

/* The block's samples, and the next one on each side that has a neighbour. */
static inline uslip_range uslip_axis_bridged(const uslip_axis* axis) {
  return (uslip_range){uslip_max(axis->known.low, -1), uslip_min(axis->known.high, axis->size + 1)};
}

static inline uslip_interval uslip_axis_bridged_span(const uslip_axis* axis) {
  const uslip_range indices = uslip_axis_bridged(axis);
  return uslip_interval_between(axis->values[indices.low], axis->values[indices.high - 1]);
}

static inline bool uslip_axis_descends(const uslip_axis* axis) {
  return axis->values[axis->size - 1] < axis->values[0];
}

/* The last spacing at the low (0) or high (1) end of the coordinate; for one sample, its cell. */
static inline double uslip_axis_end_spacing(const uslip_axis* axis, int end) {
  if (axis->size == 1) {
    return axis->edges[1] - axis->edges[0];
  }
  const int64_t first = (end == 1) == uslip_axis_descends(axis) ? 0 : axis->size - 2;
  return fabs(axis->values[first + 1] - axis->values[first]);
}

/* How many of the monotonic values come before `value` in their order of storage. */
static inline int64_t uslip_count_before(const double* values, int64_t size, double value) {
  const double sign = values[size - 1] < values[0] ? -1 : 1;
  int64_t count = 0;
  while (size > 0) {
    const int64_t half = size / 2;
    const bool before = sign * values[count + half] < sign * value;
    count += before ? size - half : 0;
    size = half;
  }
  return count;
}

/* The indices of the monotonic values that lie in an interval. */
static inline uslip_range uslip_indices_within(const double* values, int64_t size,
                                               uslip_interval interval) {
  if (size == 1) {
    return (uslip_range){0, values[0] >= interval.low && values[0] <= interval.high};
  }
  const int64_t a = uslip_count_before(values, size, interval.low);
  const int64_t b = uslip_count_before(values, size, interval.high);
  return (uslip_range){uslip_min(a, b), uslip_max(a, b)};
}

/* Whether the samples at an index lie on the polar axis. Only those along theta, or along a
 * cylinder's r, can. */
static inline bool uslip_is_on_polar_axis(uslip_geometry geometry, const uslip_axis* axis,
                                          int64_t index) {
  const double value = axis->values[index];
  const int end = uslip_nearest_pole(geometry, value) > 0;
  return axis->coordinate == uslip_polar_coordinate_of(geometry) &&
         uslip_is_on_axis(geometry, value, uslip_axis_end_spacing(axis, end));
}

/* Whether the samples at an index lie at the centre of a sphere. */
static inline bool uslip_is_at_centre(uslip_geometry geometry, const uslip_axis* axis,
                                      int64_t index) {
  return geometry == USLIP_SPHERICAL && axis->coordinate == 0 &&
         uslip_is_at_zero(axis->values[index], uslip_axis_end_spacing(axis, 0));
}

static inline uslip_range uslip_range_overlap(uslip_range a, uslip_range b) {
  return (uslip_range){uslip_max(a.low, b.low), uslip_min(a.high, b.high)};
}

static inline int64_t uslip_window_nodes(const uslip_range window[3]) {
  return uslip_range_length(window[0]) * uslip_range_length(window[1]) *
         uslip_range_length(window[2]);
}

#define USLIP_EMPTY_RANGE ((uslip_range){INT64_MAX, 0})

/* Makes a box of indices hold one more. It starts as three empty ranges. */
static inline void uslip_widen_ranges(uslip_range box[3], const int64_t index[3]) {
  for (int a = 0; a < 3; ++a) {
    box[a] = (uslip_range){uslip_min(box[a].low, index[a]), uslip_max(box[a].high, index[a] + 1)};
  }
}

static inline const uslip_axis* uslip_block_axis(const uslip_domain* domain, int64_t block,
                                                 int coordinate) {
  const uslip_grid* grid = &domain->grids[block];
  return &grid->axes[uslip_grid_axis_of(grid, coordinate)];
}

#endif
