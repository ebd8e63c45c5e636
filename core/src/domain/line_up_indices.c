/* A curvilinear grid's coordinates are indices within the whole domain. The blocks' own extents
 * give them, unless those claim one index for two places. Then the blocks are joined face to face.
 * For that, every process gets the outlines of all, and does the same sums. */
#include "base/processes.h"
#include "base/status.h"
#include "domain/assemble.h"
#include "geometry/sketch.h"

#include <stdlib.h>

/* All that places a curvilinear block. */
typedef struct {
  vec3 corners[8]; /* with the first axis in the lowest bit */
  int64_t size[3];
  int64_t first[3]; /* its lowest index */
} outline;

static outline outline_of(const uslip_block* block) {
  outline made;
  for (int a = 0; a < 3; ++a) {
    made.size[a] = block->size[a];
    made.first[a] = block->first_index[a];
  }
  for (int corner = 0; corner < 8; ++corner) {
    int64_t index[3];
    for (int a = 0; a < 3; ++a) {
      index[a] = corner >> a & 1 ? block->size[a] - 1 : 0;
    }
    made.corners[corner] = uslip_node_position(block, index);
  }
  return made;
}

static double rounding_at(const outline* block, int corner) {
  const double diagonal = vec3_length(vec3_subtract(block->corners[7], block->corners[0]));
  return 1e-6 * (diagonal + vec3_length(block->corners[corner]));
}

static bool same_corner(const outline* a, int corner_a, const outline* b, int corner_b) {
  const double miss = vec3_length(vec3_subtract(a->corners[corner_a], b->corners[corner_b]));
  return miss <= rounding_at(a, corner_a);
}

/* Whether `upper` continues `lower` along an axis, across a whole face. */
static bool continues(const outline* lower, const outline* upper, int axis) {
  bool joined = lower->size[axis] > 1;
  for (int corner = 0; corner < 8 && joined; ++corner) {
    joined = (corner >> axis & 1) || same_corner(lower, corner | 1 << axis, upper, corner);
  }
  return joined && lower->size[(axis + 1) % 3] == upper->size[(axis + 1) % 3] &&
         lower->size[(axis + 2) % 3] == upper->size[(axis + 2) % 3];
}

static bool attach(const outline* placed, outline* block) {
  for (int axis = 0; axis < 3; ++axis) {
    const bool above = continues(placed, block, axis);
    if (above || continues(block, placed, axis)) {
      for (int a = 0; a < 3; ++a) {
        const int64_t step = a != axis ? 0 : above ? placed->size[a] - 1 : 1 - block->size[a];
        block->first[a] = placed->first[a] + step;
      }
      return true;
    }
  }
  return false;
}

/* Corners are sorted, by index or by position, so that no block is compared with every other. */
typedef struct {
  double key[3];
  int64_t block;
} listed_corner;

typedef struct {
  double key[3];
  vec3 position;
  double rounding;
} indexed_corner;

/* For both kinds of corner, which start with their key. */
static int by_key(const void* a, const void* b) {
  const double* first = a;
  const double* second = b;
  for (int n = 0; n < 3; ++n) {
    if (first[n] != second[n]) {
      return first[n] < second[n] ? -1 : 1;
    }
  }
  return 0;
}

/* The distance along a direction that no row of a grid is likely to cross at right angles. */
static double skew_distance(vec3 position) {
  const double distance = vec3_dot(position, (vec3){{0.3183098862, 0.5772156649, 0.7519939397}});
  return isnan(distance) ? INFINITY : distance;
}

typedef struct {
  outline* outlines;
  const listed_corner* corners; /* by their skew distance */
  int64_t corner_count;
  bool* is_placed;
  int64_t* order; /* of the blocks that are placed */
  int64_t placed;
} joining;

static int64_t first_beyond(const joining* join, double distance) {
  int64_t low = 0;
  int64_t high = join->corner_count;
  while (low < high) {
    const int64_t middle = (low + high) / 2;
    if (join->corners[middle].key[0] < distance) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static void attach_at_corner(joining* join, const outline* placed, int corner) {
  const double distance = skew_distance(placed->corners[corner]);
  const double reach = 4 * rounding_at(placed, corner); /* a larger neighbour allows for more */
  for (int64_t n = first_beyond(join, distance - reach);
       n < join->corner_count && join->corners[n].key[0] <= distance + reach; ++n) {
    const int64_t block = join->corners[n].block;
    if (!join->is_placed[block] && attach(placed, &join->outlines[block])) {
      join->is_placed[block] = true;
      join->order[join->placed++] = block;
    }
  }
}

/* Grows the placed set from the first block, face by face. */
static void grow(joining* join) {
  static const int joints[] = {1, 2, 4, 0}; /* where those above start, and those below end */
  join->is_placed[0] = true;
  join->order[join->placed++] = 0;
  for (int64_t from = 0; from < join->placed; ++from) {
    for (int n = 0; n < 4; ++n) {
      attach_at_corner(join, &join->outlines[join->order[from]], joints[n]);
    }
  }
}

static uslip_status join_by_corners(uslip_context* context, uslip_assembly* assembly,
                                    outline* outlines, int64_t count) {
  listed_corner* corners = uslip_pool_take(context, &assembly->scratch, 8 * count, sizeof *corners);
  USLIP_NEED(corners);
  for (int64_t n = 0; n < 8 * count; ++n) {
    const int64_t block = n / 8;
    corners[n] =
        (listed_corner){{skew_distance(outlines[block].corners[n % 8]), (double)block}, block};
  }
  qsort(corners, 8 * count, sizeof *corners, by_key);
  joining join = {.outlines = outlines, .corners = corners, .corner_count = 8 * count};
  join.is_placed = uslip_pool_take_zeroed(context, &assembly->scratch, count, sizeof(bool));
  USLIP_NEED(join.is_placed);
  join.order = uslip_pool_take(context, &assembly->scratch, count, sizeof *join.order);
  USLIP_NEED(join.order);
  grow(&join);
  int64_t apart = 0;
  while (apart < count && join.is_placed[apart]) {
    ++apart;
  }
  if (apart < count) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Curvilinear block %lld does not join the others. Such blocks need extents "
                      "that place them in one grid, or whole faces in common with their axes "
                      "aligned. Otherwise take one at a time with Extract Block.",
                      (long long)apart);
  }
  return USLIP_OK;
}

static indexed_corner corner_by_index(const outline* block, int corner) {
  indexed_corner made = {.position = block->corners[corner],
                         .rounding = rounding_at(block, corner)};
  for (int axis = 0; axis < 3; ++axis) {
    made.key[axis] = (double)(block->first[axis] + (corner >> axis & 1) * (block->size[axis] - 1));
  }
  return made;
}

/* Leaves one corner at each index. Gives whether any two claimed one index for two places. */
static bool merge_corners(indexed_corner* corners, int64_t* count) {
  qsort(corners, *count, sizeof *corners, by_key);
  bool conflict = false;
  int64_t kept = 0;
  for (int64_t n = 0; n < *count; ++n) {
    if (kept == 0 || by_key(&corners[kept - 1], &corners[n]) != 0) {
      corners[kept++] = corners[n];
    }
    const indexed_corner* first = &corners[kept - 1];
    conflict |= vec3_length(vec3_subtract(first->position, corners[n].position)) >
                fmax(first->rounding, corners[n].rounding);
  }
  *count = kept;
  return conflict;
}

static uslip_status find_conflict(uslip_context* context, uslip_pool* pool,
                                  const uslip_domain* domain, const outline* outlines,
                                  bool* conflict) {
  const uslip_processes* processes = &domain->processes;
  int64_t count = 8 * domain->local_count;
  indexed_corner* corners = uslip_pool_take(context, pool, count, sizeof *corners);
  USLIP_TRY(uslip_agree(context, processes, corners ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  for (int64_t n = 0; n < count; ++n) {
    corners[n] = corner_by_index(&outlines[n / 8], (int)(n % 8));
  }
  *conflict = uslip_any_process(processes, merge_corners(corners, &count));
  if (!*conflict && processes->count > 1) {
    USLIP_TRY(uslip_unite(context, pool, processes, sizeof *corners, (void**)&corners, &count));
    *conflict = merge_corners(corners, &count);
  }
  return USLIP_OK;
}

uslip_status uslip_line_up_indices(uslip_context* context, uslip_assembly* assembly,
                                   const uslip_domain* domain) {
  if (domain->geometry != USLIP_CURVILINEAR) {
    return USLIP_OK;
  }
  const uslip_processes* processes = &domain->processes;
  int64_t count = domain->local_count;
  outline* outlines = uslip_pool_take(context, &assembly->scratch, count, sizeof *outlines);
  USLIP_TRY(uslip_agree(context, processes, outlines ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  for (int64_t n = 0; n < count; ++n) {
    outlines[n] = outline_of(&assembly->blocks[n]);
  }
  bool conflict = false;
  USLIP_TRY(find_conflict(context, &assembly->scratch, domain, outlines, &conflict));
  if (!conflict) {
    return USLIP_OK;
  }
  USLIP_TRY(uslip_unite(context, &assembly->scratch, processes, sizeof *outlines, (void**)&outlines,
                        &count));
  USLIP_TRY(uslip_agree(context, processes, join_by_corners(context, assembly, outlines, count)));
  for (int64_t n = 0; n < domain->local_count; ++n) {
    for (int a = 0; a < 3; ++a) {
      const int64_t first = outlines[domain->first_local + n].first[a];
      uslip_shift_mesh(&assembly->local_meshes[n], a,
                       (double)(first - assembly->blocks[n].first_index[a]));
    }
  }
  return USLIP_OK;
}
