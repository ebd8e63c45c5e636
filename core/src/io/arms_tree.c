#include "io/arms_tree.h"

#include "geometry/coordinates.h"
#include "io/axes.h"

#include <float.h>
#include <stdlib.h>

enum {
  DEEPEST_LEVEL = 24
};

/* One axis of the lattice of roots, in the stored coordinate. */
typedef struct {
  double start;
  double end;
  double roots;
} root_axis;

typedef struct {
  uslip_context* context;
  const uslip_arms_header* header;
  const uslip_arms_records* records;
  uslip_arms_block* by_name;
  int dimensions; /* the axes that are refined */
  int64_t root_count;
  root_axis axes[3];
} forest;

static int compare_names(const void* a, const void* b) {
  const uint64_t first = ((const uslip_arms_block*)a)->name;
  const uint64_t second = ((const uslip_arms_block*)b)->name;
  return (first > second) - (first < second);
}

static uslip_status find_level(const forest* trees, const uslip_arms_block* leaf, int* level) {
  *level = 1;
  for (const uslip_arms_block* block = leaf; !block->is_root; ++*level) {
    const uslip_arms_block wanted = {.name = block->parent};
    block =
        bsearch(&wanted, trees->by_name, trees->records->block_count, sizeof wanted, compare_names);
    if (!block || block->is_leaf || *level == DEEPEST_LEVEL) {
      return USLIP_UNEXPECTED(trees->context, leaf->offset,
                              "a leaf's parents lead to no root within %d levels", DEEPEST_LEVEL);
    }
  }
  return USLIP_OK;
}

/* Undoes the rounding of a multiple of pi / 2, so that poles are poles and a full turn closes. */
static double exact_angle(double angle) {
  const double nearest = round(angle / (USLIP_PI / 2)) * (USLIP_PI / 2);
  return fabs(angle - nearest) < 1e-6 ? nearest : angle;
}

static root_axis measure_roots(const forest* trees, const uslip_arms_block* first, int axis) {
  const double width = first->bounds[axis][1] - first->bounds[axis][0];
  root_axis lattice = {first->bounds[axis][0], first->bounds[axis][1], 1};
  for (int64_t i = 0; i < trees->records->block_count && axis < trees->dimensions; ++i) {
    const uslip_arms_block* block = &trees->records->blocks[i];
    if (block->is_root) {
      lattice.start = (width > 0 ? fmin : fmax)(lattice.start, block->bounds[axis][0]);
      lattice.end = (width > 0 ? fmax : fmin)(lattice.end, block->bounds[axis][1]);
      lattice.roots = round((lattice.end - lattice.start) / width);
    }
  }
  const uslip_geometry geometry = trees->header->geometry;
  if (axis == uslip_azimuth_of(geometry) || (geometry == USLIP_SPHERICAL && axis == 1)) {
    const double span = exact_angle(lattice.end - lattice.start);
    lattice.start = exact_angle(lattice.start);
    lattice.end = exact_angle(lattice.start + span);
  }
  return lattice;
}

static uslip_status find_roots(forest* trees) {
  const uslip_arms_block* first = trees->records->blocks;
  for (int64_t i = trees->records->block_count - 1; i >= 0; --i) {
    if (trees->records->blocks[i].is_root) {
      first = &trees->records->blocks[i];
      ++trees->root_count;
    }
  }
  double places = 1;
  for (int axis = 0; axis < 3; ++axis) {
    trees->axes[axis] = measure_roots(trees, first, axis);
    places *= trees->axes[axis].roots;
  }
  if (places != (double)trees->root_count) {
    return USLIP_UNEXPECTED(trees->context, first->offset,
                            "the first of %" PRId64 " roots does not fit a regular lattice of them",
                            trees->root_count);
  }
  /* Otherwise the sign of the second component would be a guess. */
  if (trees->header->geometry == USLIP_SPHERICAL && trees->axes[1].start < trees->axes[1].end) {
    return USLIP_UNEXPECTED(trees->context, first->offset,
                            "latitude rises from %g to %g, where ARMS has it fall",
                            first->bounds[1][0], first->bounds[1][1]);
  }
  return USLIP_OK;
}

static double stored_coordinate(const root_axis* lattice, double fraction) {
  return fraction == 1 ? lattice->end : lattice->start + (lattice->end - lattice->start) * fraction;
}

static double true_coordinate(const uslip_arms_header* header, int axis, double stored) {
  if (axis == 0 && header->logarithmic) {
    return exp(stored);
  }
  return axis == 1 && header->geometry == USLIP_SPHERICAL ? USLIP_PI / 2 - stored : stored;
}

/* Snaps a leaf to the lattice of its level. Each node is then a quotient of two exact integers, and
 * equal quotients round alike whatever the level. */
static uslip_status place_axis(const forest* trees, const uslip_arms_block* leaf, int level,
                               int axis, double* values) {
  const root_axis* lattice = &trees->axes[axis];
  const double blocks = ldexp(lattice->roots, level - 1);
  const double width = (lattice->end - lattice->start) / blocks;
  const double place = round((leaf->bounds[axis][0] - lattice->start) / width);
  const double tolerance =
      1e-3 * fabs(width) + 4 * FLT_EPSILON * fmax(fabs(lattice->start), fabs(lattice->end));
  for (int end = 0; end < 2; ++end) {
    const double exact = stored_coordinate(lattice, (place + end) / blocks);
    if (!(fabs(leaf->bounds[axis][end] - exact) <= tolerance) || place < 0 || place >= blocks) {
      return USLIP_UNEXPECTED(
          trees->context, leaf->offset,
          "a leaf runs from %g to %g along axis %d, which does not fit level %d",
          leaf->bounds[axis][0], leaf->bounds[axis][1], axis + 1, level);
    }
  }
  const int cells = trees->header->nodes[axis] - 1;
  for (int m = 0; m <= cells; ++m) {
    const double fraction = (place * cells + m) / (blocks * cells);
    values[m] = true_coordinate(trees->header, axis, stored_coordinate(lattice, fraction));
  }
  return uslip_check_positions(trees->context, (uslip_positions){values, cells + 1},
                               uslip_coordinate_name(trees->header->geometry, axis));
}

static uslip_status place_leaf(const forest* trees, uslip_pool* pool, const uslip_arms_block* leaf,
                               int level, uslip_lattice* lattice) {
  const int* nodes = trees->header->nodes;
  double* values = uslip_pool_take(trees->context, pool, nodes[0] + nodes[1] + nodes[2], 8);
  USLIP_NEED(values);
  *lattice = (uslip_lattice){.geometry = trees->header->geometry};
  for (int axis = 0; axis < 3; values += nodes[axis++]) {
    lattice->values[axis] = values;
    lattice->size[axis] = axis < trees->dimensions ? nodes[axis] : 1;
    values[0] = trees->axes[axis].start;
    if (axis < trees->dimensions) {
      USLIP_TRY(place_axis(trees, leaf, level, axis, values));
    }
  }
  return uslip_check_lattice_ranges(trees->context, lattice);
}

static uslip_status place_leaves(const forest* trees, uslip_pool* pool, uslip_arms_leaves* leaves) {
  const uslip_arms_records* records = trees->records;
  double covered = 0; /* in roots */
  for (int64_t i = 0, n = 0; i < records->block_count; ++i) {
    const uslip_arms_block* block = &records->blocks[i];
    if (block->is_leaf) {
      USLIP_TRY(find_level(trees, block, &leaves->levels[n]));
      USLIP_TRY(place_leaf(trees, pool, block, leaves->levels[n], &leaves->lattices[n]));
      covered += ldexp(1, -trees->dimensions * (leaves->levels[n] - 1));
      leaves->data_offsets[n++] = block->data_offset;
    }
  }
  if (fabs(covered - trees->root_count) > 1e-9 * covered) {
    return USLIP_UNEXPECTED(trees->context, records->first_block,
                            "the leaves cover %.9g of the %" PRId64 " roots", covered,
                            trees->root_count);
  }
  return USLIP_OK;
}

uslip_status uslip_arms_place_leaves(uslip_context* context, uslip_pool* pool,
                                     const uslip_arms_header* header,
                                     const uslip_arms_records* records, uslip_arms_leaves* leaves) {
  forest trees = {.context = context, .header = header, .records = records};
  trees.dimensions = header->nodes[2] > 2 ? 3 : 2;
  USLIP_TRY(find_roots(&trees));
  for (int axis = 0; axis < trees.dimensions; ++axis) {
    const bool straight =
        header->geometry == USLIP_CARTESIAN || (header->geometry == USLIP_CYLINDRICAL && axis == 2);
    leaves->period[axis] = straight ? fabs(trees.axes[axis].end - trees.axes[axis].start) : 0;
  }
  USLIP_NEED(trees.by_name =
                 uslip_pool_take(context, pool, records->block_count, sizeof *trees.by_name));
  memcpy(trees.by_name, records->blocks, records->block_count * sizeof *trees.by_name);
  qsort(trees.by_name, records->block_count, sizeof *trees.by_name, compare_names);
  const int64_t count = records->leaf_count;
  USLIP_NEED(leaves->lattices = uslip_pool_take(context, pool, count, sizeof *leaves->lattices));
  USLIP_NEED(leaves->levels = uslip_pool_take(context, pool, count, sizeof *leaves->levels));
  USLIP_NEED(leaves->data_offsets = uslip_pool_take(context, pool, count, sizeof(int64_t)));
  return place_leaves(&trees, pool, leaves);
}
