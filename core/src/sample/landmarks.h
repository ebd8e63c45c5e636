/* Where to start looking for a point on a curvilinear grid. */
#ifndef USLIP_SAMPLE_LANDMARKS_H
#define USLIP_SAMPLE_LANDMARKS_H

#include "sample/cell_table.h"

/* The box in space around one brick of a curvilinear grid. */
typedef struct {
  vec3 low;
  vec3 high;
  vec3 middle;     /* the coordinates from which to start a search */
  double distance; /* from the origin to the nearest sample, or 0 if it is among them */
  int64_t block;
  int64_t brick;
} uslip_landmark;

/* Those of one process, in the order of its bricks. */
typedef struct {
  vec3 low; /* the box around all */
  vec3 high;
  double distance; /* the least of theirs */
  int64_t count;
  uslip_landmark* items; /* null until they are needed, if it is another process */
} uslip_landmarks;

static inline void uslip_widen_box(vec3* low, vec3* high, vec3 point) {
  for (int c = 0; c < 3; ++c) {
    low->e[c] = point.e[c] < low->e[c] ? point.e[c] : low->e[c];
    high->e[c] = point.e[c] > high->e[c] ? point.e[c] : high->e[c];
  }
}

/* Collective. Gives a list for each process. `tables` are those of the local blocks, and `size` is
 * the domain's diagonal. */
uslip_status uslip_place_landmarks(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, const uslip_cell_table* tables,
                                   double size, uslip_landmarks** lists);

/* Gets a process's items, and the grids of their blocks, unless this process has them. */
uslip_status uslip_fetch_landmarks(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, int owner, uslip_landmarks* list);

#endif
