/* Interpolating the domain's own arrays at the points of finished lines. */
#ifndef USLIP_TRACE_SAMPLING_H
#define USLIP_TRACE_SAMPLING_H

#include "trace/cell.h"
#include "uslip/lines.h"

/* The corners of the cell round a point, in the order of storage. */
typedef struct {
  int64_t block; /* -1 if there is no such cell */
  uslip_range window[3];
  bool is_own; /* all are in the block itself, rather than in a neighbour or a periodic copy */
  int64_t samples[8]; /* within the block if so, and otherwise within the window */
  double weights[8];
  bool turns;     /* on an axisymmetric grid, vectors turn from its plane to the point */
  double turn[2]; /* by an angle with this cosine and sine */
} uslip_corners;

void uslip_find_corners(uslip_reader* reader, uslip_cursor* cursor, vec3 position,
                        uslip_corners* around);

/* Writes the array's values from point `first` on. `window` has room for eight of its samples. */
uslip_status uslip_sample_array(const uslip_reader* reader, const uslip_sampled_array* array,
                                const uslip_corners* corners, int count, int64_t first,
                                double* window);

#endif
