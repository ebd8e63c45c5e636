/* A few of a block's nodes: enough to show its shape, and small enough to send to every process. */
#ifndef USLIP_GEOMETRY_SKETCH_H
#define USLIP_GEOMETRY_SKETCH_H

#include "base/vector.h"
#include "geometry/axis_order.h"

enum {
  USLIP_SKETCH_SIDE = 4, /* on a closed circle, three of these are still distinct */
  USLIP_SKETCH_NODES = USLIP_SKETCH_SIDE * USLIP_SKETCH_SIDE * USLIP_SKETCH_SIDE
};

/* The first index runs fastest. Along a short axis, nodes repeat. */
typedef struct {
  vec3 nodes[USLIP_SKETCH_NODES];
} uslip_sketch;

static inline vec3 uslip_node_position(const uslip_block* block, const int64_t index[3]) {
  if (block->points.data) {
    return vec3_get(block->points,
                    index[0] + block->size[0] * (index[1] + block->size[1] * index[2]));
  }
  const int x = uslip_listed_coordinate(block, 0);
  const int z = uslip_listed_coordinate(block, 2);
  return (vec3){{block->axes[x][index[x]], block->axes[1][index[1]], block->axes[z][index[z]]}};
}

static inline int uslip_sketch_stride(int axis) {
  return axis == 0 ? 1 : axis == 1 ? USLIP_SKETCH_SIDE : USLIP_SKETCH_SIDE * USLIP_SKETCH_SIDE;
}

/* How far along an axis one of the sketch's nodes is, from 0 to USLIP_SKETCH_SIDE - 1. */
static inline int uslip_sketch_place(int node, int axis) {
  return node / uslip_sketch_stride(axis) % USLIP_SKETCH_SIDE;
}

/* The block's indices of one of the sketch's nodes. */
static inline void uslip_sketch_index(const uslip_block* block, int node, int64_t index[3]) {
  for (int a = 0; a < 3; ++a) {
    index[a] = ((block->size[a] - 1) * uslip_sketch_place(node, a) + 1) / (USLIP_SKETCH_SIDE - 1);
  }
}

static inline void uslip_sketch_block(const uslip_block* block, uslip_sketch* sketch) {
  for (int node = 0; node < USLIP_SKETCH_NODES; ++node) {
    int64_t index[3];
    uslip_sketch_index(block, node, index);
    sketch->nodes[node] = uslip_node_position(block, index);
  }
}

#endif
