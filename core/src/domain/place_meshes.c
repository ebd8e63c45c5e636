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

/* Where the widest gap between the arcs ends; without a gap, where the longest arc starts. */
static double choose_start(uslip_interval* arcs, int64_t count) {
  qsort(arcs, count, sizeof *arcs, by_start);
  uslip_interval longest = arcs[0];
  double reached = -INFINITY;
  for (int64_t n = 0; n < count; ++n) {
    reached = fmax(reached, arcs[n].high - TURN);
    if (arcs[n].high - arcs[n].low > longest.high - longest.low + SAME_ANGLE) {
      longest = arcs[n];
    }
  }
  double start = longest.low;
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

static bool same_corner(const uslip_mesh* a, int corner_a, const uslip_mesh* b, int corner_b) {
  const double diagonal = vec3_length(vec3_subtract(a->corners[7], a->corners[0]));
  const double miss = vec3_length(vec3_subtract(a->corners[corner_a], b->corners[corner_b]));
  return miss <= 1e-6 * (diagonal + vec3_length(a->corners[corner_a]));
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

/* Grows the placed set from the first block, face by face. */
static uslip_status join_by_corners(uslip_context* context, uslip_assembly* assembly,
                                    int64_t count) {
  uslip_mesh** order = uslip_pool_take(context, &assembly->scratch, count, sizeof(uslip_mesh*));
  USLIP_NEED(order);
  for (int64_t n = 0; n < count; ++n) {
    order[n] = &assembly->meshes[n];
  }
  int64_t placed = 1;
  for (int64_t from = 0; from < placed; ++from) {
    for (int64_t n = placed; n < count; ++n) {
      uslip_mesh* mesh = order[n];
      if (attach(order[from], mesh)) {
        order[n] = order[placed];
        order[placed++] = mesh;
      }
    }
  }
  if (placed < count) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Curvilinear block %lld does not join the others. Such blocks need extents "
                      "that place them in one grid, or whole faces in common with their axes "
                      "aligned. Otherwise take one at a time with Extract Block.",
                      (long long)(order[placed] - assembly->meshes));
  }
  return USLIP_OK;
}

/* Blocks whose extents mean nothing show it by claiming one index for two places. */
static bool extents_conflict(const uslip_mesh* a, const uslip_mesh* b) {
  for (int corner = 0; corner < 8; ++corner) {
    int match = 0;
    for (int axis = 0; axis < 3 && match >= 0; ++axis) {
      const uslip_interval own = span_of(a, axis);
      const uslip_interval other = span_of(b, axis);
      const double index = corner >> axis & 1 ? own.high : own.low;
      match = index == other.low ? match : index == other.high ? match | 1 << axis : -1;
    }
    if (match >= 0 && !same_corner(a, corner, b, match)) {
      return true;
    }
  }
  return false;
}

static uslip_status place_curvilinear(uslip_context* context, uslip_assembly* assembly,
                                      int64_t count) {
  for (int64_t a = 0; a < count; ++a) {
    for (int64_t b = 0; b < a; ++b) {
      if (extents_conflict(&assembly->meshes[a], &assembly->meshes[b])) {
        return join_by_corners(context, assembly, count);
      }
    }
  }
  return USLIP_OK;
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
