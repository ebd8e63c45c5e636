/* Interpolating the domain's own arrays at given points. */
#ifndef USLIP_SAMPLE_ARRAYS_H
#define USLIP_SAMPLE_ARRAYS_H

#include "sample/cache.h"
#include "uslip/lines.h"

/* The samples of the cell round a point, in the order of storage. */
typedef struct {
  int64_t block; /* -1 if there is no such cell */
  uslip_range window[3];
  bool is_own; /* all are in a local block itself, and not in a neighbour or a periodic copy */
  uslip_corner_weights corners; /* within the block if so, and otherwise within the window */
  bool turns; /* vectors turn to the point from an axisymmetric plane, or from a wedge */
  uslip_turn turn;
} uslip_neighbourhood;

void uslip_find_neighbourhood(uslip_cache* cache, uslip_cursor* cursor, vec3 position,
                              uslip_neighbourhood* around);

/* If so, arrays must pass through halo/unmask.h before they are sampled there. */
bool uslip_may_touch_mask(const uslip_domain* domain, const uslip_neighbourhood* around);

/* Writes each array's values from point `first` on. */
uslip_status uslip_sample_arrays(const uslip_cache* cache, const uslip_sampled_array* arrays,
                                 int array_count, const uslip_neighbourhood* around, int count,
                                 int64_t first);

#endif
