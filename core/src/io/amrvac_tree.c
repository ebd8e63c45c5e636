#include "io/amrvac_tree.h"

#include <math.h>
#include <stdlib.h>

enum {
  DEEPEST_LEVEL = 24,
  MOST_GHOSTS = 16
};

static uslip_status bad_block(uslip_context* context, const uslip_amrvac_leaf* leaf) {
  return USLIP_REFUSE(context,
                      "The file is cut short or damaged: the block from offset %" PRId64
                      " to %" PRId64 " does not have the size that its header "
                      "gives." USLIP_COPY_AGAIN,
                      leaf->offset, leaf->end);
}

/* A staggered run keeps one field on faces for each dimension, with a further layer below. */
static double bytes_on_faces(const uslip_amrvac_header* header, const int64_t size[3]) {
  double bytes = 8.0 * header->dimensions;
  for (int axis = 0; axis < header->dimensions; ++axis) {
    bytes *= size[axis] + 1;
  }
  return bytes;
}

uslip_status uslip_amrvac_find_cells(uslip_context* context, const uslip_file* file,
                                     const uslip_amrvac_header* header,
                                     const uslip_amrvac_leaf* leaf, uslip_amrvac_cells* cells) {
  const int dimensions = header->dimensions;
  uint8_t ghosts[2 * 3 * 4];
  USLIP_TRY(uslip_file_read(context, file, leaf->offset, 8 * dimensions, ghosts));
  *cells = (uslip_amrvac_cells){.offset = leaf->offset + 8 * dimensions, .size = {1, 1, 1}};
  double bytes = 8.0 * header->name_count;
  for (int axis = 0; axis < dimensions; ++axis) {
    const uint32_t low = uslip_int32_at(file, ghosts + 4 * axis);
    const uint32_t high = uslip_int32_at(file, ghosts + 4 * (dimensions + axis));
    if (low > MOST_GHOSTS || high > MOST_GHOSTS) {
      return bad_block(context, leaf);
    }
    cells->low_ghosts[axis] = low;
    cells->size[axis] = (int64_t)header->axes[axis].block_cells + low + high;
    bytes *= cells->size[axis];
  }
  /* The files that AMRVAC converts from a staggered run keep its flag, but not its faces. */
  const double rest = (double)(leaf->end - cells->offset) - bytes;
  cells->has_faces = header->staggered && rest == bytes_on_faces(header, cells->size);
  return rest == 0 || cells->has_faces ? USLIP_OK : bad_block(context, leaf);
}

static void decode_leaves(const uslip_file* file, const uslip_amrvac_header* header,
                          const uint8_t* levels, uslip_amrvac_leaf* leaves) {
  const int64_t count = header->leaf_count;
  const uint8_t* positions = levels + 4 * count;
  const uint8_t* offsets = positions + 4 * count * header->dimensions;
  for (int64_t i = 0; i < count; ++i) {
    leaves[i] = (uslip_amrvac_leaf){
        .place.level = uslip_int32_at(file, levels + 4 * i),
        .offset = uslip_int64_at(file, offsets + 8 * i),
        .end = i + 1 < count ? uslip_int64_at(file, offsets + 8 * (i + 1)) : file->size};
    for (int axis = 0; axis < header->dimensions; ++axis, positions += 4) {
      leaves[i].place.position[axis] = (int64_t)uslip_int32_at(file, positions) - 1;
    }
  }
}

/* Reading every block's own header would be slow, so the others wait until they are wanted. */
static uslip_status check_offsets(uslip_context* context, const uslip_file* file,
                                  const uslip_amrvac_header* header,
                                  const uslip_amrvac_leaf* leaves) {
  const uslip_amrvac_axis* axes = header->axes;
  const double least_bytes =
      8.0 * header->name_count * axes[0].block_cells * axes[1].block_cells * axes[2].block_cells;
  const uslip_amrvac_leaf* last = leaves + header->leaf_count - 1;
  for (const uslip_amrvac_leaf* leaf = leaves; leaf <= last; ++leaf) {
    USLIP_TRY(uslip_file_require(context, file, leaf->offset, least_bytes));
    if (leaf->offset < header->blocks_offset || leaf->end < leaf->offset + (int64_t)least_bytes) {
      return bad_block(context, leaf);
    }
  }
  uslip_amrvac_cells ends[2];
  USLIP_TRY(uslip_amrvac_find_cells(context, file, header, leaves, &ends[0]));
  USLIP_TRY(uslip_amrvac_find_cells(context, file, header, last, &ends[1]));
  return ends[0].has_faces == ends[1].has_faces ? USLIP_OK : bad_block(context, last);
}

static bool lies_in_domain(const uslip_amrvac_header* header, const uslip_tree_place* place) {
  bool inside = place->level >= 1 && place->level <= DEEPEST_LEVEL;
  for (int axis = 0; inside && axis < header->dimensions; ++axis) {
    const int32_t roots = header->axes[axis].cells / header->axes[axis].block_cells;
    inside = place->position[axis] >= 0 && place->position[axis] >> (place->level - 1) < roots;
  }
  return inside;
}

static int compare_places(const void* a, const void* b) {
  const uslip_tree_place* first = a;
  const uslip_tree_place* second = b;
  return first->level != second->level
             ? first->level - second->level
             : memcmp(first->position, second->position, sizeof first->position);
}

static bool lies_in_another(const uslip_tree_place* sorted, int64_t index) {
  uslip_tree_place place = sorted[index];
  while (place.level >= sorted[0].level) {
    if (bsearch(&place, sorted, index, sizeof place, compare_places)) {
      return true;
    }
    --place.level;
    for (int axis = 0; axis < 3; ++axis) {
      place.position[axis] /= 2;
    }
  }
  return false;
}

/* Sorts the places. If none overlap and their volumes add up, there is no gap either. */
static bool tile_domain(const uslip_amrvac_header* header, uslip_tree_place* places) {
  double covered = 0; /* in roots */
  for (int64_t i = 0; i < header->leaf_count; ++i) {
    if (!lies_in_domain(header, &places[i])) {
      return false;
    }
    covered += ldexp(1, -header->dimensions * (places[i].level - 1));
  }
  qsort(places, header->leaf_count, sizeof *places, compare_places);
  for (int64_t i = 0; i < header->leaf_count; ++i) {
    if (lies_in_another(places, i)) {
      return false;
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    covered *= (double)header->axes[axis].block_cells / header->axes[axis].cells;
  }
  return fabs(covered - 1) < 1e-9;
}

static uslip_status check_places(uslip_context* context, uslip_pool* pool,
                                 const uslip_amrvac_header* header,
                                 const uslip_amrvac_leaf* leaves) {
  uslip_tree_place* places = uslip_pool_take(context, pool, header->leaf_count, sizeof *places);
  USLIP_NEED(places);
  for (int64_t i = 0; i < header->leaf_count; ++i) {
    places[i] = leaves[i].place;
  }
  if (!tile_domain(header, places)) {
    return USLIP_REFUSE(context,
                        "Its blocks do not cover the domain exactly once." USLIP_COPY_AGAIN);
  }
  return USLIP_OK;
}

uslip_status uslip_amrvac_read_leaves(uslip_context* context, uslip_pool* pool,
                                      const uslip_file* file, const uslip_amrvac_header* header,
                                      uslip_amrvac_leaf** leaves) {
  const int64_t count = header->leaf_count;
  const int64_t bytes = count * (4 + 4 * header->dimensions + 8);
  USLIP_TRY(uslip_file_require(context, file, header->leaves_offset, (double)bytes));
  uint8_t* lists = uslip_pool_take(context, pool, bytes, 1);
  USLIP_NEED(lists);
  USLIP_TRY(uslip_file_read(context, file, header->leaves_offset, bytes, lists));
  USLIP_NEED(*leaves = uslip_pool_take(context, pool, count, sizeof **leaves));
  decode_leaves(file, header, lists, *leaves);
  USLIP_TRY(check_offsets(context, file, header, *leaves));
  return check_places(context, pool, header, *leaves);
}
