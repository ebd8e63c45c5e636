/* Each block covers an arc of phi. The domain starts where those arcs leave their widest gap, and
 * every block is turned to lie within one turn from there. */
#include "base/processes.h"
#include "base/status.h"
#include "domain/assemble.h"
#include "domain/axis.h"

#include <stdlib.h>

static const double TURN = 2 * USLIP_PI;
static const double SAME_ANGLE = 1e-4;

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

/* Where the first block starts, as the undivided grid would; or where the longest arc does, if that
 * would cut another block. */
static double usual_start(const uslip_processes* processes, const uslip_interval* arcs,
                          int64_t count) {
  double first = count > 0 ? arcs->low : 0;
  uslip_share_first(processes, count > 0, &first, sizeof first);
  if (!uslip_any_process(processes, is_within_an_arc(arcs, count, first))) {
    return first;
  }
  double longest = 0;
  for (int64_t n = 0; n < count; ++n) {
    longest = fmax(longest, arcs[n].high - arcs[n].low);
  }
  longest = uslip_largest_of_all(processes, longest);
  double start = INFINITY;
  for (int64_t n = 0; n < count; ++n) {
    start = arcs[n].high - arcs[n].low + SAME_ANGLE >= longest ? fmin(start, arcs[n].low) : start;
  }
  return uslip_least_of_all(processes, start);
}

/* Sorts the arcs and joins those that meet. Gives how many are left. */
static int64_t join_arcs(uslip_interval* arcs, int64_t count) {
  qsort(arcs, count, sizeof *arcs, by_start);
  int64_t kept = 0;
  for (int64_t n = 0; n < count; ++n) {
    if (kept > 0 && arcs[n].low <= arcs[kept - 1].high + SAME_ANGLE) {
      arcs[kept - 1].high = fmax(arcs[kept - 1].high, arcs[n].high);
    } else {
      arcs[kept++] = arcs[n];
    }
  }
  return kept;
}

/* Where the widest gap between the arcs ends, or `start` if they leave none. */
static double end_of_gap(uslip_interval* arcs, int64_t count, double start) {
  count = join_arcs(arcs, count);
  double reached = arcs[count - 1].high - TURN;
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
  uslip_shift_mesh(mesh, axis,
                   -TURN * floor((span_of(mesh, axis).low - start + SAME_ANGLE) / TURN));
}

uslip_status uslip_line_up_azimuths(uslip_context* context, uslip_assembly* assembly,
                                    const uslip_domain* domain) {
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (azimuth < 0) {
    return USLIP_OK;
  }
  const uslip_processes* processes = &domain->processes;
  int64_t count = domain->local_count;
  uslip_interval* arcs = uslip_pool_take(context, &assembly->scratch, count, sizeof *arcs);
  USLIP_TRY(uslip_agree(context, processes, arcs ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  for (int64_t n = 0; n < count; ++n) {
    uslip_mesh* mesh = &assembly->local_meshes[n];
    turn_to_follow(mesh, azimuth, 0);
    arcs[n] = span_of(mesh, axis_of(mesh, azimuth));
  }
  const double usual = usual_start(processes, arcs, count);
  count = join_arcs(arcs, count);
  USLIP_TRY(
      uslip_unite(context, &assembly->scratch, processes, sizeof *arcs, (void**)&arcs, &count));
  const double start = end_of_gap(arcs, count, usual);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    turn_to_follow(&assembly->local_meshes[n], azimuth, start);
  }
  return USLIP_OK;
}
