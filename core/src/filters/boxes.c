#include "filters/boxes.h"

#include "base/values.h"
#include "filters/lattices.h"
#include "geometry/axis_order.h"

#include <math.h>

static int64_t stride_along(const uslip_block* block, int axis) {
  return axis == 0 ? 1 : axis == 1 ? block->size[0] : block->size[0] * block->size[1];
}

/* The coordinates along the edge that starts at the first point. */
static double* edge_of(uslip_run* run, const uslip_block* block, int axis) {
  double* values = uslip_pool_take(run->context, &run->scratch, block->size[axis], sizeof *values);
  for (int64_t i = 0; values && i < block->size[axis]; ++i) {
    values[i] = block->points.data
                    ? uslip_get(block->points, 3 * i * stride_along(block, axis) + axis)
                    : block->axes[axis][i];
  }
  return values;
}

static bool follows_edge(const uslip_block* block, int axis, const double* edge) {
  const int64_t size = block->size[axis];
  const int64_t count = block->points.data ? block->size[0] * block->size[1] * block->size[2] : 0;
  const double rounding = 1e-6 * (fabs(edge[0]) + fabs(edge[size - 1]));
  for (int64_t point = 0; point < count; ++point) {
    const double expected = edge[point / stride_along(block, axis) % size];
    if (fabs(uslip_get(block->points, 3 * point + axis) - expected) > rounding) {
      return false;
    }
  }
  return true;
}

static uslip_status refuse_shape(uslip_context* context) {
  return USLIP_FAIL(context, USLIP_BAD_INPUT,
                    "The input is not a structured box with its edges along x, y and z. If it is a "
                    "curved mesh already, set Coordinates to Real Space and choose the Basis.");
}

/* `lattice` has its axes in the order of the box's x, y and z. */
static uslip_lattice stored_like(const uslip_block* box, const uslip_lattice* lattice) {
  uslip_lattice stored = *lattice;
  for (int axis = 0; axis < 3; ++axis) {
    const int c = uslip_listed_coordinate(box, axis);
    stored.size[axis] = lattice->size[c];
    stored.values[axis] = lattice->values[c];
    stored.coordinate[axis] = lattice->coordinate[c];
  }
  return stored;
}

uslip_status uslip_bend_box(uslip_run* run, const uslip_box_meaning* meaning, const uslip_leaf* box,
                            uslip_leaf* copy) {
  if (!uslip_is_structured(box)) {
    return refuse_shape(run->context);
  }
  uslip_block block;
  USLIP_TRY(uslip_leaf_block(run->context, &run->scratch, box, &block));
  double* edges[3];
  int64_t size[3];
  for (int axis = 0; axis < 3; ++axis) {
    const int c = uslip_listed_coordinate(&block, axis);
    size[c] = block.size[axis];
    edges[c] = edge_of(run, &block, axis);
    USLIP_NEED(edges[c]);
    if (!follows_edge(&block, axis, edges[c])) {
      return refuse_shape(run->context);
    }
  }
  uslip_lattice lattice;
  USLIP_TRY(uslip_interpret_box(run->context, meaning, size, edges, &lattice));
  const uslip_lattice stored = stored_like(&block, &lattice);
  return uslip_make_grid(run, copy, USLIP_STRUCTURED_GRID, &stored, box->extent);
}
