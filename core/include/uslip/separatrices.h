/* Where the mapping along field lines jumps between neighbouring seeds. Q does not show that: it
 * belongs to single lines, and may be small on both sides of a separatrix. */
#ifndef USLIP_SEPARATRICES_H
#define USLIP_SEPARATRICES_H

#include "uslip/map.h"

USLIP_BEGIN_C

/* What uslip_trace_map gave for one seed. The backward end comes first. */
typedef struct {
  double seed[3];
  double feet[2][3];
  double length;
  int32_t ends[2]; /* a uslip_line_end */
} uslip_mapped_line;

/* Two neighbours, by their places in a list of lines. */
typedef struct {
  int64_t lines[2];
} uslip_line_pair;

typedef struct {
  const uslip_mapped_line* lines;
  int64_t line_count;
  const uslip_line_pair* pairs; /* may repeat each other */
  int64_t pair_count;
} uslip_mapped_mesh;

/* Traces more lines between the neighbours whose feet are far apart. `stretches` gets one value per
 * line: the distance by which a foot jumps beside it over that between the seeds, or 0 if none
 * does. A line that ends at a null is itself on a separatrix, and has at least 1. `undecided` gets
 * the number of pairs between which a line did not reach a wall. */
USLIP_API uslip_status uslip_find_separatrices(uslip_context* context, uslip_tracer* tracer,
                                               const uslip_map_options* options,
                                               const uslip_mapped_mesh* mesh, double* stretches,
                                               int64_t* undecided);

/* Raises Q, Q-perp and their logarithms to at least 2 + stretch^2, which is Q for a shear that
 * parts the feet as much. Each keeps its sign, and NaN stays. */
USLIP_API void uslip_raise_squashing(const uslip_map_arrays* arrays, const double* stretches,
                                     int64_t count);

/* For an open line, +1 if B enters the domain at its photospheric foot and -1 if it leaves. For any
 * other line, 0. */
USLIP_API int uslip_polarity(int32_t backward_end, int32_t forward_end, int32_t photosphere);

USLIP_END_C

#endif
