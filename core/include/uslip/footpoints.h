/* Points that the flow carries along the photosphere. */
#ifndef USLIP_FOOTPOINTS_H
#define USLIP_FOOTPOINTS_H

#include "uslip/tracer.h"
#include "uslip/wall.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_CARRIED = 0,
  USLIP_LEFT_THE_GRID = 1, /* or started outside it */
  USLIP_MET_BAD_DATA = 2
} uslip_footpoint_state;

typedef struct {
  double position[3]; /* runs on through periodic walls */
  uslip_footpoint_state state;
} uslip_footpoint;

/* The velocity on the photosphere at one time. */
typedef struct {
  const uslip_wall* velocity;
  double time;
} uslip_flow;

/* A velocity for the feet of field lines, on the wall that has this end code. Where plasma crosses
 * the wall, a foot slides along it: its velocity is v_t - (v_n / B_n) B_t. One that reaches B_n = 0
 * in this way has left the grid. `velocity` has one item per block, and `inner_radius` is only for
 * the inner sphere. The grid may be curvilinear. Such a wall serves the functions below only. */
USLIP_API uslip_status uslip_wall_create_for_feet(uslip_context* context,
                                                  const uslip_domain* domain, uslip_line_end end,
                                                  double inner_radius, const uslip_input* velocity,
                                                  uslip_wall** wall);

/* Puts a footpoint on the wall, vertically or radially in line with a seed. */
USLIP_API uslip_footpoint uslip_place_footpoint(const uslip_wall* wall, const double seed[3]);

/* Moves footpoints from one time to another, earlier or later, by the part of the velocity that is
 * along the wall. It is linear in time between the two flows, or steady if their times are equal.
 */
USLIP_API uslip_status uslip_advect_footpoints(uslip_context* context, const uslip_flow flows[2],
                                               double from, double to, uslip_footpoint* footpoints,
                                               int64_t count);

/* The same place in the mesh's own period. */
USLIP_API void uslip_wrap_footpoint(const uslip_wall* wall, const uslip_footpoint* footpoint,
                                    double position[3]);

USLIP_END_C

#endif
