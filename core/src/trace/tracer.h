/* The inside of a tracer: a sampler of the domain, and what its lines carry. */
#ifndef USLIP_TRACE_TRACER_H
#define USLIP_TRACE_TRACER_H

#include "base/parallel.h"
#include "sample/sampler.h"
#include "trace/layout.h"
#include "uslip/tracer.h"

struct uslip_tracer {
  uslip_pool pool;
  uslip_pool table_pool; /* of the gradient, which is computed when first needed */
  uslip_sampler sampler;
  uslip_unit_factors factors;
  double inner_radius; /* 0 if there is no inner sphere */
  double walls[3][2];  /* the sampler's, less one that the inner sphere covers */
  uslip_layout layout; /* of the lines now being traced */
};

/* A line moves along a wall, not through it, if less than this share of its motion is across. */
#define USLIP_TANGENT_TO_WALL 1e-6

/* Sets the layout, and computes the table that it needs. */
uslip_status uslip_tracer_prepare(uslip_context* context, uslip_tracer* tracer,
                                  const bool wanted[USLIP_PART_COUNT]);

static inline int uslip_wall_code(int coordinate, int side) {
  return USLIP_FIRST_LOW_WALL + 2 * coordinate + side;
}

static inline bool uslip_is_wall(int end) {
  return end >= USLIP_FIRST_LOW_WALL && end <= USLIP_INNER_SPHERE;
}

static inline int uslip_wall_coordinate(int wall) {
  return (wall - USLIP_FIRST_LOW_WALL) / 2;
}

static inline int uslip_wall_side(int wall) {
  return (wall - USLIP_FIRST_LOW_WALL) % 2;
}

#endif
