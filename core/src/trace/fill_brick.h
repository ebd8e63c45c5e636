/* Reading a brick's values from the domain. */
#ifndef USLIP_TRACE_FILL_BRICK_H
#define USLIP_TRACE_FILL_BRICK_H

#include "trace/brick.h"

enum {
  USLIP_PADDED_SIDE = USLIP_BRICK_CELLS + 3 /* nodes, with one more on each side */
};

struct uslip_brick_scratch {
  double values[9 * USLIP_MOST_BRICK_NODES];
  double padded[3 * USLIP_PADDED_SIDE * USLIP_PADDED_SIDE * USLIP_PADDED_SIDE];
  vec3 factors[3][USLIP_PADDED_SIDE]; /* of position, along each direction of storage */
};

static inline int64_t uslip_window_nodes(const uslip_range window[3]) {
  return uslip_range_length(window[0]) * uslip_range_length(window[1]) *
         uslip_range_length(window[2]);
}

uslip_status uslip_fill_brick(const uslip_reader* reader, int64_t block,
                              const uslip_range window[3], uslip_brick* brick);

#endif
