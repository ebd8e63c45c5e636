/* Properties of the whole field line through each seed. No line is stored. */
#ifndef USLIP_MAP_H
#define USLIP_MAP_H

#include "uslip/tracer.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_UNKNOWN_CONNECTIVITY = -1,
  USLIP_CLOSED = 0, /* both ends are on the photosphere */
  USLIP_OPEN = 1,
  USLIP_DISCONNECTED = 2
} uslip_connectivity;

typedef struct {
  uslip_trace_limits limits;
  /* A wall, or 0 for the inner radius of a sphere and otherwise the lowest z (or k). Where z is a
   * direction of symmetry, 0 is the lowest y (or j), or a cylinder's inner radius. If the tracer
   * has an inner sphere, 0 is that sphere. */
  uslip_line_end photosphere;
} uslip_map_options;

USLIP_API uslip_map_options uslip_default_map_options(void);

/* The uslip_line_end of the wall that these options make the photosphere. */
USLIP_API uslip_status uslip_find_photosphere(uslip_context* context, const uslip_tracer* tracer,
                                              const uslip_map_options* options, int32_t* wall);

/* One value or vector per seed; whatever is null is not computed. A foot is NaN unless its end is
 * on a wall, and the other real values are NaN unless both are. */
typedef struct {
  uslip_output q;
  uslip_output q_perp;
  uslip_output signed_log_q; /* log10 Q on closed lines, its negative on the others */
  uslip_output signed_log_q_perp;
  uslip_output twist;
  uslip_output voltage;
  uslip_output length;
  /* From the photospheric foot of an open line, and otherwise from the backward end. They need the
   * tracer to have Sigma, or Sigma_alpha. */
  uslip_output v_slip;
  uslip_output v_slip_alpha;
  uslip_output v_slip_transported;
  uslip_output backward_foot;
  uslip_output forward_foot;
  int32_t* connectivity; /* a uslip_connectivity */
  int32_t* backward_end; /* a uslip_line_end */
  int32_t* forward_end;
} uslip_map_arrays;

/* `seeds` holds x, y, z of each. */
USLIP_API uslip_status uslip_trace_map(uslip_context* context, uslip_tracer* tracer,
                                       const uslip_map_options* options, uslip_input seeds,
                                       int64_t seed_count, const uslip_map_arrays* arrays);

USLIP_END_C

#endif
