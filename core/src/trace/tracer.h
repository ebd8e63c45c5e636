/* The inside of a tracer. */
#ifndef USLIP_TRACE_TRACER_H
#define USLIP_TRACE_TRACER_H

#include "base/parallel.h"
#include "base/store.h"
#include "trace/chart.h"
#include "trace/layout.h"
#include "uslip/tracer.h"

/* The box in space around one brick of a curvilinear grid. */
typedef struct {
  vec3 low;
  vec3 high;
  vec3 middle; /* the coordinates from which to start a search */
} uslip_landmark;

struct uslip_tracer {
  uslip_pool pool;
  uslip_pool table_pool;
  const uslip_domain* domain;
  /* Lists with one item per block, or null where there is no such array. The gradient's is over the
   * field's strength, and is computed when first needed. The bends have none. */
  uslip_input* sources[USLIP_HELD_COUNT];
  uslip_unit_factors factors;
  double size;           /* the diagonal of the domain */
  vec3 anchor;           /* a point in it */
  double middle_phi;     /* phi is taken within half a turn of this */
  double middle_turn[2]; /* its cosine and sine */
  double walls[3][2];    /* the low and high wall of each coordinate; infinite if there is none */
  uslip_chart* charts;
  bool even[3]; /* whether every chart is evenly spaced along each coordinate */
  uslip_landmark* landmarks;
  int64_t landmark_count;
  uslip_layout layout; /* of the bricks now in store */
  uslip_store store;
};

/* Sets the layout, and computes the table that it needs. */
uslip_status uslip_tracer_prepare(uslip_context* context, uslip_tracer* tracer,
                                  const bool wanted[USLIP_PART_COUNT]);

static inline int uslip_wall_code(int coordinate, int side) {
  return USLIP_FIRST_LOW_WALL + 2 * coordinate + side;
}

static inline bool uslip_is_wall(int end) {
  return end >= USLIP_FIRST_LOW_WALL && end <= USLIP_THIRD_HIGH_WALL;
}

static inline int uslip_wall_coordinate(int wall) {
  return (wall - USLIP_FIRST_LOW_WALL) / 2;
}

static inline int uslip_wall_side(int wall) {
  return (wall - USLIP_FIRST_LOW_WALL) % 2;
}

#endif
