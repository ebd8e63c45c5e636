#include "filters/lattices.h"

#include "base/values.h"

void uslip_outline_lattice(const uslip_lattice* whole, uslip_mesh_kind kind,
                           uslip_outline* outline) {
  outline->kind = kind;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t cells = whole->size[axis] - 1;
    outline->whole_extent[2 * axis] = 0;
    outline->whole_extent[2 * axis + 1] = cells;
    if (kind == USLIP_IMAGE) {
      const double* values = whole->values[axis];
      outline->origin[axis] = values[0];
      outline->spacing[axis] = cells > 0 ? (values[cells] - values[0]) / (double)cells : 1;
    }
  }
}

bool uslip_requested_part(const uslip_run* run, const uslip_lattice* whole, uslip_lattice* part,
                          int64_t extent[6]) {
  const int64_t* asked = run->request->extent;
  *part = *whole;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t last = whole->size[axis] - 1;
    extent[2 * axis] = asked ? uslip_max(asked[2 * axis], 0) : 0;
    extent[2 * axis + 1] = asked ? uslip_min(asked[2 * axis + 1], last) : last;
    part->size[axis] = extent[2 * axis + 1] - extent[2 * axis] + 1;
    if (part->size[axis] < 1) {
      return false;
    }
    part->values[axis] += extent[2 * axis];
  }
  return true;
}

void uslip_set_extent(uslip_leaf* leaf, uslip_mesh_kind kind, const int64_t extent[6]) {
  leaf->kind = kind;
  leaf->point_count = leaf->cell_count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t cells = extent[2 * axis + 1] - extent[2 * axis];
    leaf->extent[2 * axis] = extent[2 * axis];
    leaf->extent[2 * axis + 1] = extent[2 * axis + 1];
    leaf->point_count *= cells + 1;
    leaf->cell_count *= uslip_max(cells, 1);
  }
}

static uslip_status add_mesh_numbers(uslip_run* run, uslip_leaf* leaf, const char* name,
                                     const double* values, int64_t count) {
  const uslip_named_array array = {
      .name = name, .location = USLIP_IN_MESH, .components = 1, .data = values};
  return uslip_add_copy(run, &leaf->arrays, &array, 0, count);
}

uslip_status uslip_make_grid(uslip_run* run, uslip_leaf* leaf, uslip_mesh_kind kind,
                             const uslip_lattice* lattice, const int64_t extent[6]) {
  uslip_set_extent(leaf, kind, extent);
  uslip_lattice_bounds(lattice, leaf->bounds);
  if (kind == USLIP_RECTILINEAR_GRID) {
    USLIP_TRY(add_mesh_numbers(run, leaf, "X", lattice->values[0], lattice->size[0]));
    USLIP_TRY(add_mesh_numbers(run, leaf, "Y", lattice->values[1], lattice->size[1]));
    return add_mesh_numbers(run, leaf, "Z", lattice->values[2], lattice->size[2]);
  }
  uslip_output points;
  USLIP_TRY(uslip_add_reals(run, &leaf->arrays, "Points", USLIP_IN_MESH, USLIP_FLOAT64, 3,
                            leaf->point_count, &points));
  return uslip_lattice_points(run->context, lattice, points);
}

uslip_status uslip_make_image(uslip_run* run, uslip_leaf* leaf, const uslip_lattice* whole,
                              const int64_t extent[6]) {
  uslip_outline outline;
  uslip_outline_lattice(whole, USLIP_IMAGE, &outline);
  uslip_set_extent(leaf, USLIP_IMAGE, extent);
  USLIP_TRY(add_mesh_numbers(run, leaf, "Origin", outline.origin, 3));
  return add_mesh_numbers(run, leaf, "Spacing", outline.spacing, 3);
}
