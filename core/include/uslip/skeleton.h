/* The spines and the fan of a null. */
#ifndef USLIP_SKELETON_H
#define USLIP_SKELETON_H

#include "uslip/nulls.h"
#include "uslip/tracer.h"

USLIP_BEGIN_C

/* Read it, but do not change it. */
typedef struct {
  int64_t point_count;
  const double* points;      /* x, y, z of each */
  const double* arc_lengths; /* from the null, along the field */
  /* Spine n runs from the null through points spine_offsets[n] to spine_offsets[n + 1] - 1. There
   * are fewer than two if the null is on a wall. */
  int spine_count;
  int64_t spine_offsets[3];
  int64_t triangle_count;
  const int64_t* triangles; /* three points each */
  /* False if a line ran out of length or steps or met bad data, or if the fan grew too large or was
   * too uneven to follow. */
  bool is_complete;
  int64_t traced_points; /* with those that were not kept */
} uslip_skeleton;

/* For a null and its cell's width, as uslip_find_nulls_and_widths gives them. A fan that fills a
 * volume has no end, so tracing stops at about `most_points`. A source or a sink has a skeleton of
 * no points. */
USLIP_API uslip_status uslip_trace_skeleton(uslip_context* context, uslip_tracer* tracer,
                                            const uslip_trace_limits* limits,
                                            const uslip_null* null, double cell_width,
                                            int64_t most_points, uslip_skeleton** skeleton);
USLIP_API void uslip_skeleton_destroy(uslip_skeleton* skeleton);

USLIP_END_C

#endif
