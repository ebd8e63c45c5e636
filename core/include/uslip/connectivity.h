/* How field lines change their connections between two times. Find both feet of each line, carry
 * them along their walls with the ideal flow (footpoints.h), and compare at the later time. */
#ifndef USLIP_CONNECTIVITY_H
#define USLIP_CONNECTIVITY_H

#include "uslip/footpoints.h"
#include "uslip/map.h"

USLIP_BEGIN_C

/* The near foot is the one on the photosphere. If both are or neither is, it is the one that is
 * nearer to the seed. */
enum {
  USLIP_NEAR_FOOT = 0,
  USLIP_FAR_FOOT = 1
};

typedef struct {
  uslip_footpoint feet[2];
  uslip_line_end walls[2]; /* USLIP_NOT_FOLLOWED if the connectivity is unknown */
  uslip_connectivity connectivity;
} uslip_line_feet;

/* `seeds` holds x, y, z of each. */
USLIP_API uslip_status uslip_find_feet(uslip_context* context, uslip_tracer* tracer,
                                       const uslip_map_options* options, uslip_input seeds,
                                       int64_t seed_count, uslip_line_feet* lines);

typedef enum {
  USLIP_UNKNOWN_CHANGE = -1,
  USLIP_NO_CHANGE = 0,
  USLIP_HAS_OPENED = 1, /* it had both feet on the photosphere, and no longer has */
  USLIP_HAS_CLOSED = 2
} uslip_connectivity_change;

/* Why a line's slip is NaN. */
typedef enum {
  USLIP_UNFINISHED_BEFORE = 0, /* it did not reach two walls at the first time */
  USLIP_FOOT_LEFT_ITS_WALL = 1,
  USLIP_FOOT_MET_BAD_DATA = 2,
  USLIP_UNFINISHED_NOW = 3,
  USLIP_LOSS_COUNT = 4
} uslip_line_loss;

/* One value or vector per line; whatever is null is left out. */
typedef struct {
  uslip_output foot_slip; /* from the carried far foot to the new one, times the units' length */
  uslip_output foot_slip_magnitude;
  int32_t* change; /* a uslip_connectivity_change */
  int64_t* losses; /* not per line: a count for each uslip_line_loss */
} uslip_change_arrays;

/* Traces again from each near foot, which the caller has carried to the tracer's time along with
 * the far foot. Null `units` are the default ones. */
USLIP_API uslip_status uslip_compare_feet(uslip_context* context, uslip_tracer* tracer,
                                          const uslip_map_options* options,
                                          const uslip_units* units, const uslip_line_feet* carried,
                                          int64_t line_count, const uslip_change_arrays* arrays);

USLIP_END_C

#endif
