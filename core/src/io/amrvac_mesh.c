/* Refining a stretched cell takes the square root of the ratio of widths. So the corners of every
 * level lie on one curve, which is a function of the index at level 1. */
#include "io/amrvac_mesh.h"

#include "io/axes.h"

#include <math.h>

/* Cells have one width between two indices, and grow by `ratio` outwards from there. */
typedef struct {
  const uslip_amrvac_axis* axis;
  double even_from;
  double even_to;
  double ratio;
} grading;

static double width_of_growing_cells(double ratio, double count) {
  return count > 0 ? expm1(count * log(ratio)) / (ratio - 1) : 0;
}

/* From a point of no importance, in units of the smallest cell. */
static double distance_at(const grading* cells, double index) {
  return fmin(fmax(index, cells->even_from), cells->even_to) +
         width_of_growing_cells(cells->ratio, index - cells->even_to) -
         width_of_growing_cells(cells->ratio, cells->even_from - index);
}

static double position_at(const grading* cells, double index) {
  const uslip_amrvac_axis* axis = cells->axis;
  const double start = distance_at(cells, 0);
  const double fraction =
      (distance_at(cells, index) - start) / (distance_at(cells, axis->cells) - start);
  return fraction == 1 ? axis->end : axis->start + (axis->end - axis->start) * fraction;
}

/* False if AMRVAC would not have run with this stretching. */
static bool grade(const uslip_amrvac_axis* axis, uslip_stretch stretch, grading* cells) {
  *cells = (grading){axis, 0, axis->cells, stretch.ratio};
  if (stretch.kind == USLIP_STRETCHED_UPWARDS) {
    cells->even_to = 0;
    if (stretch.ratio < 1) { /* AMRVAC's default, which makes the cells even in the logarithm */
      cells->ratio = axis->start > 0 ? pow(axis->end / axis->start, 1.0 / axis->cells) : NAN;
    }
    return cells->ratio > 1;
  }
  if (stretch.kind == USLIP_STRETCHED_BOTH_WAYS) {
    cells->even_from = stretch.blocks / 2 * axis->block_cells;
    cells->even_to = axis->cells - cells->even_from;
    return cells->ratio > 1 && stretch.blocks > 0 && fmod(stretch.blocks, 2) == 0 &&
           cells->even_from <= cells->even_to;
  }
  return true;
}

static uslip_status check_ranges(uslip_context* context, const uslip_amrvac_header* header) {
  double ends[3][2];
  uslip_lattice domain = {.geometry = header->geometry, .size = {2, 2, 2}};
  for (int axis = 0; axis < 3; ++axis) {
    ends[axis][0] = header->axes[axis].start;
    ends[axis][1] = header->axes[axis].end;
    domain.values[header->axes[axis].coordinate] = ends[axis];
  }
  return uslip_check_lattice_ranges(context, &domain);
}

static uslip_status place_axis(uslip_context* context, uslip_pool* pool, const grading* cells,
                               const uslip_amrvac_leaf* leaf, int axis, uslip_lattice* lattice) {
  static const char* const names[] = {"the first axis", "the second axis", "the third axis"};
  const int64_t count = cells->axis->block_cells;
  double* values = uslip_pool_take(context, pool, count + 1, sizeof *values);
  USLIP_NEED(values);
  for (int64_t i = 0; i <= count; ++i) {
    values[i] =
        position_at(cells, ldexp(leaf->place.position[axis] * count + i, 1 - leaf->place.level));
  }
  lattice->values[axis] = values;
  lattice->size[axis] = count + 1;
  lattice->coordinate[axis] = cells->axis->coordinate;
  return uslip_check_positions(context, (uslip_positions){values, count + 1}, names[axis]);
}

uslip_status uslip_amrvac_place_leaves(uslip_context* context, uslip_pool* pool,
                                       const uslip_amrvac_header* header,
                                       const uslip_stretch stretch[3],
                                       const uslip_amrvac_leaf* leaves, uslip_lattice** lattices) {
  USLIP_TRY(check_ranges(context, header));
  USLIP_NEED(*lattices = uslip_pool_take(context, pool, header->leaf_count, sizeof **lattices));
  const uslip_lattice plane = {.geometry = header->geometry,
                               .size[2] = 1,
                               .values[2] = &header->axes[2].start,
                               .coordinate[2] = header->axes[2].coordinate};
  for (int64_t i = 0; i < header->leaf_count; ++i) {
    (*lattices)[i] = plane;
  }
  for (int axis = 0; axis < header->dimensions; ++axis) {
    grading cells;
    if (!grade(&header->axes[axis], stretch[axis], &cells)) {
      return USLIP_REFUSE(context,
                          "The parameter file stretches axis %d in a way that this mesh does not "
                          "allow. Set ParameterFile to the file with which the run was made.",
                          axis + 1);
    }
    for (int64_t i = 0; i < header->leaf_count; ++i) {
      USLIP_TRY(place_axis(context, pool, &cells, &leaves[i], axis, &(*lattices)[i]));
    }
  }
  return USLIP_OK;
}
