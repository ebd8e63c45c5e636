/* Following field lines through a domain. See lines.h and map.h for what can be had from them. */
#ifndef USLIP_TRACER_H
#define USLIP_TRACER_H

#include "uslip/domain.h"
#include "uslip/units.h"

USLIP_BEGIN_C

/* Why a line ends. A wall is named by the geometry's coordinate, however the mesh is indexed. */
typedef enum {
  USLIP_NOT_FOLLOWED = 0,
  USLIP_FIRST_LOW_WALL = 1, /* x, r or i */
  USLIP_FIRST_HIGH_WALL = 2,
  USLIP_SECOND_LOW_WALL = 3, /* y, theta, a cylinder's phi, or j */
  USLIP_SECOND_HIGH_WALL = 4,
  USLIP_THIRD_LOW_WALL = 5, /* z, a sphere's phi, or k */
  USLIP_THIRD_HIGH_WALL = 6,
  USLIP_INNER_SPHERE = 7, /* see uslip_tracer_set_inner_radius */
  USLIP_AT_NULL = 10,
  USLIP_AT_BAD_DATA = 11, /* B is not finite, or no block covers the point */
  USLIP_OUT_OF_LENGTH = 12,
  USLIP_OUT_OF_STEPS = 13,
  USLIP_SEED_OUTSIDE = 14
} uslip_line_end;

/* One block's arrays, all optional. Each must be present in every block or in none. */
typedef struct {
  uslip_input sigma; /* as uslip_compute_slippage gives them */
  uslip_input sigma_alpha;
  uslip_input resistivity; /* as uslip_compute_slippage takes them; for twist and voltage */
  uslip_input curl_b;
  uslip_input non_ideal;
} uslip_tracer_arrays;

typedef struct {
  double tolerance;      /* position error per step, in cell widths */
  double maximum_length; /* each way, in grid units; 0 for ten diagonals of the domain */
  int64_t maximum_steps; /* each way */
} uslip_trace_limits;

USLIP_API uslip_trace_limits uslip_default_trace_limits(void);

/* Keeps the tables that it builds for the parts of the domain that lines visit, so later calls are
 * faster. It serves one call at a time. */
typedef struct uslip_tracer uslip_tracer;

/* Borrows the domain, which must lie whole in this process, and the arrays' data. `arrays` is null
 * or has one item per block; null `units` are the default ones. */
USLIP_API uslip_status uslip_tracer_create(uslip_context* context, const uslip_domain* domain,
                                           const uslip_tracer_arrays* arrays,
                                           const uslip_units* units, uslip_tracer** tracer);
USLIP_API void uslip_tracer_destroy(uslip_tracer* tracer);

/* From now on lines end on the sphere of this radius about the origin, as on any wall, and it is
 * the automatic photosphere. What is inside it is outside the domain. A radius of 0 removes it. */
USLIP_API uslip_status uslip_tracer_set_inner_radius(uslip_context* context, uslip_tracer* tracer,
                                                     double radius);

/* False without a radius, and if the sphere does not reach the domain: it then has no effect. */
USLIP_API bool uslip_tracer_has_inner_sphere(const uslip_tracer* tracer);

USLIP_END_C

#endif
