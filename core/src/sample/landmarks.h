/* Where to start looking for a point on a curvilinear grid. */
#ifndef USLIP_SAMPLE_LANDMARKS_H
#define USLIP_SAMPLE_LANDMARKS_H

#include "sample/cell_table.h"

/* The box in space around one brick of a curvilinear grid. */
typedef struct {
  vec3 low;
  vec3 high;
  vec3 middle; /* the coordinates from which to start a search */
} uslip_landmark;

typedef struct {
  uslip_landmark* items;
  int64_t count;
} uslip_landmarks;

static inline void uslip_widen_box(vec3* low, vec3* high, vec3 point) {
  for (int c = 0; c < 3; ++c) {
    low->e[c] = point.e[c] < low->e[c] ? point.e[c] : low->e[c];
    high->e[c] = point.e[c] > high->e[c] ? point.e[c] : high->e[c];
  }
}

/* One for each brick of each table. `size` is the domain's diagonal. */
uslip_status uslip_place_landmarks(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, const uslip_cell_table* tables,
                                   double size, uslip_landmarks* landmarks);

#endif
