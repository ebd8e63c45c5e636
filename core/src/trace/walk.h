/* Finding a point's coordinates on a curvilinear grid. */
#ifndef USLIP_TRACE_WALK_H
#define USLIP_TRACE_WALK_H

#include "trace/cell.h"

static inline void uslip_widen_box(vec3* low, vec3* high, vec3 point) {
  for (int c = 0; c < 3; ++c) {
    low->e[c] = point.e[c] < low->e[c] ? point.e[c] : low->e[c];
    high->e[c] = point.e[c] > high->e[c] ? point.e[c] : high->e[c];
  }
}

uslip_status uslip_place_landmarks(uslip_context* context, uslip_tracer* tracer);

/* From the cursor to a point nearby, which may be a little outside the grid. On failure the cursor
 * stays where it was. */
bool uslip_walk(uslip_reader* reader, uslip_cursor* cursor, vec3 position);

/* To any point within the grid, or failing that to one near it. */
bool uslip_search(uslip_reader* reader, uslip_cursor* cursor, vec3 position);

#endif
