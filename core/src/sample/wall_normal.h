/* The wall of a curvilinear grid is made of facets, whose normals are right to first order only.
 * This is the normal of the smooth surface through the same nodes. */
#ifndef USLIP_SAMPLE_WALL_NORMAL_H
#define USLIP_SAMPLE_WALL_NORMAL_H

#include "sample/probe.h"

/* Of second order, for a probe on a coordinate's low (0) or high (1) wall. It is a unit vector that
 * points up that coordinate. The cursor must be near. */
vec3 uslip_curved_wall_normal(uslip_cache* cache, const uslip_cursor* cursor,
                              const uslip_probe* probe, int coordinate, int side);

#endif
