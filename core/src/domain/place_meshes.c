/* Lining the meshes up with each other. Every process does the same sums, so none are exchanged. */
#include "base/processes.h"
#include "base/status.h"
#include "domain/assemble.h"
#include "domain/axis.h"

#include <stdlib.h>

static const double TURN = 2 * USLIP_PI;
static const double SAME_ANGLE = 1e-4;

static void shift_axis(uslip_mesh* mesh, int axis, double shift) {
  for (int64_t i = 0; i < mesh->size[axis]; ++i) {
    mesh->values[axis][i] += shift;
  }
}

static int axis_of(const uslip_mesh* mesh, int coordinate) {
  return mesh->coordinate[0] == coordinate ? 0 : mesh->coordinate[1] == coordinate ? 1 : 2;
}

static uslip_interval span_of(const uslip_mesh* mesh, int axis) {
  return uslip_interval_between(mesh->values[axis][0], mesh->values[axis][mesh->size[axis] - 1]);
}

static int by_start(const void* a, const void* b) {
  const double difference = ((const uslip_interval*)a)->low - ((const uslip_interval*)b)->low;
  return (difference > 0) - (difference < 0);
}

static bool is_within_an_arc(const uslip_interval* arcs, int64_t count, double angle) {
  bool within = false;
  for (int64_t n = 0; n < count; ++n) {
    const double ahead = angle + (angle < arcs[n].low ? TURN : 0);
    within |= ahead > arcs[n].low + SAME_ANGLE && ahead < arcs[n].high - SAME_ANGLE;
  }
  return within;
}

/* Where the widest gap between the arcs ends. Without a gap, where the first block starts, as the
 * undivided grid would; or where the longest arc does, if that would cut another block. */
static double choose_start(uslip_interval* arcs, int64_t count) {
  const double first = arcs[0].low;
  qsort(arcs, count, sizeof *arcs, by_start);
  uslip_interval longest = arcs[0];
  double reached = -INFINITY;
  for (int64_t n = 0; n < count; ++n) {
    reached = fmax(reached, arcs[n].high - TURN);
    if (arcs[n].high - arcs[n].low > longest.high - longest.low + SAME_ANGLE) {
      longest = arcs[n];
    }
  }
  double start = is_within_an_arc(arcs, count, first) ? longest.low : first;
  double widest = SAME_ANGLE;
  for (int64_t n = 0; n < count; ++n) {
    if (arcs[n].low - reached > widest + SAME_ANGLE) {
      widest = arcs[n].low - reached;
      start = arcs[n].low;
    }
    reached = fmax(reached, arcs[n].high);
  }
  return start;
}

static void turn_to_follow(uslip_mesh* mesh, int azimuth, double start) {
  const int axis = axis_of(mesh, azimuth);
  shift_axis(mesh, axis, -TURN * floor((span_of(mesh, axis).low - start + SAME_ANGLE) / TURN));
}

static uslip_status line_up_azimuths(uslip_context* context, uslip_assembly* assembly,
                                     int64_t count, int azimuth) {
  uslip_interval* arcs = uslip_pool_take(context, &assembly->scratch, count, sizeof *arcs);
  USLIP_NEED(arcs);
  for (int64_t n = 0; n < count; ++n) {
    uslip_mesh* mesh = &assembly->meshes[n];
    turn_to_follow(mesh, azimuth, 0);
    arcs[n] = span_of(mesh, axis_of(mesh, azimuth));
  }
  const double start = choose_start(arcs, count);
  for (int64_t n = 0; n < count; ++n) {
    turn_to_follow(&assembly->meshes[n], azimuth, start);
  }
  return USLIP_OK;
}

static double rounding_at(const uslip_mesh* mesh, int corner) {
  const double diagonal = vec3_length(vec3_subtract(mesh->corners[7], mesh->corners[0]));
  return 1e-6 * (diagonal + vec3_length(mesh->corners[corner]));
}

static bool same_corner(const uslip_mesh* a, int corner_a, const uslip_mesh* b, int corner_b) {
  const double miss = vec3_length(vec3_subtract(a->corners[corner_a], b->corners[corner_b]));
  return miss <= rounding_at(a, corner_a);
}

/* Whether `upper` continues `lower` along an axis, across a whole face. */
static bool continues(const uslip_mesh* lower, const uslip_mesh* upper, int axis) {
  bool joined = lower->size[axis] > 1;
  for (int corner = 0; corner < 8 && joined; ++corner) {
    joined = (corner >> axis & 1) || same_corner(lower, corner | 1 << axis, upper, corner);
  }
  return joined && lower->size[(axis + 1) % 3] == upper->size[(axis + 1) % 3] &&
         lower->size[(axis + 2) % 3] == upper->size[(axis + 2) % 3];
}

static bool attach(const uslip_mesh* placed, uslip_mesh* mesh) {
  for (int axis = 0; axis < 3; ++axis) {
    const bool above = continues(placed, mesh, axis);
    if (above || continues(mesh, placed, axis)) {
      for (int a = 0; a < 3; ++a) {
        const int64_t step = a != axis ? 0 : above ? placed->size[a] - 1 : 1 - mesh->size[a];
        shift_axis(mesh, a, placed->values[a][0] + (double)step - mesh->values[a][0]);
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
  int corner;
} listed_corner;

static int by_key(const void* a, const void* b) {
  const listed_corner* first = a;
  const listed_corner* second = b;
  for (int n = 0; n < 3; ++n) {
    if (first->key[n] != second->key[n]) {
      return first->key[n] < second->key[n] ? -1 : 1;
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
  uslip_mesh* meshes;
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

static void attach_at_corner(joining* join, const uslip_mesh* placed, int corner) {
  const double distance = skew_distance(placed->corners[corner]);
  const double reach = 4 * rounding_at(placed, corner); /* a larger neighbour allows for more */
  for (int64_t n = first_beyond(join, distance - reach);
       n < join->corner_count && join->corners[n].key[0] <= distance + reach; ++n) {
    const int64_t block = join->corners[n].block;
    if (!join->is_placed[block] && attach(placed, &join->meshes[block])) {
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
      attach_at_corner(join, &join->meshes[join->order[from]], joints[n]);
    }
  }
}

static uslip_status join_by_corners(uslip_context* context, uslip_assembly* assembly,
                                    listed_corner* corners, int64_t count) {
  for (listed_corner* at = corners; at < corners + 8 * count; ++at) {
    at->key[0] = skew_distance(assembly->meshes[at->block].corners[at->corner]);
    at->key[1] = (double)at->block;
  }
  qsort(corners, 8 * count, sizeof *corners, by_key);
  joining join = {.meshes = assembly->meshes, .corners = corners, .corner_count = 8 * count};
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

static listed_corner corner_by_index(const uslip_mesh* meshes, int64_t block, int corner) {
  listed_corner listed = {.block = block, .corner = corner};
  for (int axis = 0; axis < 3; ++axis) {
    const uslip_interval span = span_of(&meshes[block], axis);
    listed.key[axis] = corner >> axis & 1 ? span.high : span.low;
  }
  return listed;
}

/* Blocks whose extents mean nothing show it by claiming one index for two places. */
static bool extents_conflict(const uslip_mesh* meshes, listed_corner* corners, int64_t count) {
  for (int64_t n = 0; n < 8 * count; ++n) {
    corners[n] = corner_by_index(meshes, n / 8, (int)(n % 8));
  }
  qsort(corners, 8 * count, sizeof *corners, by_key);
  for (const listed_corner* at = corners + 1; at < corners + 8 * count; ++at) {
    if (by_key(at - 1, at) == 0 && at->block != at[-1].block &&
        !same_corner(&meshes[at->block], at->corner, &meshes[at[-1].block], at[-1].corner)) {
      return true;
    }
  }
  return false;
}

static uslip_status place_curvilinear(uslip_context* context, uslip_assembly* assembly,
                                      int64_t count) {
  listed_corner* corners = uslip_pool_take(context, &assembly->scratch, 8 * count, sizeof *corners);
  USLIP_NEED(corners);
  return extents_conflict(assembly->meshes, corners, count)
             ? join_by_corners(context, assembly, corners, count)
             : USLIP_OK;
}

uslip_status uslip_place_meshes(uslip_context* context, uslip_assembly* assembly,
                                uslip_domain* domain) {
  const int azimuth = uslip_azimuth_of(domain->geometry);
  uslip_status status = USLIP_OK;
  if (azimuth >= 0) {
    status = line_up_azimuths(context, assembly, domain->block_count, azimuth);
  } else if (domain->geometry == USLIP_CURVILINEAR) {
    status = place_curvilinear(context, assembly, domain->block_count);
  }
  return uslip_agree(context, &domain->processes, status);
}
