/* A block that is given by its axes may be stored with z running fastest, as a C array
 * b[x][y][z][3] is. Its sizes and axes are then those of z, y and x, in that order. */
#ifndef USLIP_GEOMETRY_AXIS_ORDER_H
#define USLIP_GEOMETRY_AXIS_ORDER_H

#include "uslip/domain.h"

/* The layout of uslip_block is frozen, so this mark stands for the type of the absent points. */
#define USLIP_Z_FASTEST ((uslip_type)0x7a7978)

static inline void uslip_mark_z_fastest(uslip_block* block) {
  block->points = (uslip_input){NULL, USLIP_Z_FASTEST};
}

static inline bool uslip_is_z_fastest(const uslip_block* block) {
  return !block->points.data && block->points.type == USLIP_Z_FASTEST;
}

/* Which of x, y and z one of the block's axes measures. It also gives the axis of a coordinate. */
static inline int uslip_listed_coordinate(const uslip_block* block, int axis) {
  return uslip_is_z_fastest(block) ? 2 - axis : axis;
}

#endif
