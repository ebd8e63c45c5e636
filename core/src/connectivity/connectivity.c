/* Both calls map their lines, and sort the two feet of each into the near one and the far one.
 * Feet run on through periodic sides, so their differences need no wrapping. */
#include "uslip/connectivity.h"

#include "base/memory.h"
#include "base/status.h"
#include "base/vector.h"

#include <string.h>

enum {
  NOT_LOST = -1
};

/* The backward and the forward end of each line. */
typedef struct {
  vec3* feet[2];
  int32_t* ends[2];
  int32_t* connectivity;
} line_ends;

static vec3 position_of(const uslip_footpoint* foot) {
  return vec3_get((uslip_input){foot->position, USLIP_FLOAT64}, 0);
}

static uslip_status trace_ends(uslip_context* context, uslip_pool* pool, uslip_tracer* tracer,
                               const uslip_map_options* options, uslip_input seeds, int64_t count,
                               line_ends* found) {
  vec3* feet = uslip_pool_take(context, pool, count, 2 * sizeof *feet);
  USLIP_NEED(feet);
  int32_t* codes = uslip_pool_take(context, pool, count, 3 * sizeof *codes);
  USLIP_NEED(codes);
  *found = (line_ends){{feet, feet + count}, {codes, codes + count}, codes + 2 * count};
  const uslip_map_arrays arrays = {.backward_foot = {found->feet[0], USLIP_FLOAT64},
                                   .forward_foot = {found->feet[1], USLIP_FLOAT64},
                                   .connectivity = found->connectivity,
                                   .backward_end = found->ends[0],
                                   .forward_end = found->ends[1]};
  return uslip_trace_map(context, tracer, options, seeds, count, &arrays);
}

static int end_nearer_to(const line_ends* found, int64_t line, vec3 point) {
  return vec3_length(vec3_subtract(found->feet[1][line], point)) <
         vec3_length(vec3_subtract(found->feet[0][line], point));
}

static uslip_line_feet feet_of(const line_ends* found, int64_t line, vec3 seed,
                               int32_t photosphere) {
  uslip_line_feet result = {.connectivity = (uslip_connectivity)found->connectivity[line]};
  const int near_end = result.connectivity == USLIP_OPEN ? found->ends[1][line] == photosphere
                                                         : end_nearer_to(found, line, seed);
  for (int foot = 0; foot < 2; ++foot) {
    const int end = foot == USLIP_NEAR_FOOT ? near_end : !near_end;
    memcpy(result.feet[foot].position, found->feet[end][line].e, sizeof(vec3));
    if (result.connectivity != USLIP_UNKNOWN_CONNECTIVITY) {
      result.walls[foot] = (uslip_line_end)found->ends[end][line];
    }
  }
  return result;
}

uslip_status uslip_find_feet(uslip_context* context, uslip_tracer* tracer,
                             const uslip_map_options* options, uslip_input seeds,
                             int64_t seed_count, uslip_line_feet* lines) {
  int32_t photosphere = 0;
  USLIP_TRY(uslip_find_photosphere(context, tracer, options, &photosphere));
  uslip_pool pool = {0};
  line_ends found;
  const uslip_status status =
      trace_ends(context, &pool, tracer, options, seeds, seed_count, &found);
  for (int64_t n = 0; n < seed_count && status == USLIP_OK; ++n) {
    lines[n] = feet_of(&found, n, vec3_get(seeds, n), photosphere);
  }
  uslip_pool_release(&pool);
  return status;
}

static int loss_of_foot(const uslip_line_feet* carried, int foot) {
  if (carried->connectivity == USLIP_UNKNOWN_CONNECTIVITY) {
    return USLIP_UNFINISHED_BEFORE;
  }
  const uslip_footpoint_state state = carried->feet[foot].state;
  return state == USLIP_CARRIED         ? NOT_LOST
         : state == USLIP_LEFT_THE_GRID ? USLIP_FOOT_LEFT_ITS_WALL
                                        : USLIP_FOOT_MET_BAD_DATA;
}

static int loss_of_line(const uslip_line_feet* carried, uslip_connectivity now) {
  const int near_loss = loss_of_foot(carried, USLIP_NEAR_FOOT);
  if (near_loss != NOT_LOST) {
    return near_loss;
  }
  return now == USLIP_UNKNOWN_CONNECTIVITY ? USLIP_UNFINISHED_NOW
                                           : loss_of_foot(carried, USLIP_FAR_FOOT);
}

static uslip_connectivity_change change_between(uslip_connectivity before, uslip_connectivity now) {
  if (now == USLIP_UNKNOWN_CONNECTIVITY) {
    return USLIP_UNKNOWN_CHANGE;
  }
  if ((before == USLIP_CLOSED) == (now == USLIP_CLOSED)) {
    return USLIP_NO_CHANGE;
  }
  return now == USLIP_CLOSED ? USLIP_HAS_CLOSED : USLIP_HAS_OPENED;
}

static void write_line(const line_ends* found, const uslip_line_feet* carried, int64_t line,
                       double length, const uslip_change_arrays* arrays) {
  const uslip_connectivity now = (uslip_connectivity)found->connectivity[line];
  const int loss = loss_of_line(carried, now);
  const int far_end = !end_nearer_to(found, line, position_of(&carried->feet[USLIP_NEAR_FOOT]));
  const vec3 slip = vec3_scale(
      vec3_subtract(found->feet[far_end][line], position_of(&carried->feet[USLIP_FAR_FOOT])),
      loss == NOT_LOST ? length : NAN);
  if (arrays->foot_slip.data) {
    vec3_set(arrays->foot_slip, line, slip);
  }
  if (arrays->foot_slip_magnitude.data) {
    uslip_set(arrays->foot_slip_magnitude, line, vec3_length(slip));
  }
  if (arrays->change) {
    arrays->change[line] = change_between(carried->connectivity, now);
  }
  if (arrays->losses && loss != NOT_LOST) {
    ++arrays->losses[loss];
  }
}

/* A foot that was lost makes a seed that is nowhere. */
static uslip_status trace_again(uslip_context* context, uslip_pool* pool, uslip_tracer* tracer,
                                const uslip_map_options* options, const uslip_line_feet* carried,
                                int64_t count, line_ends* found) {
  vec3* seeds = uslip_pool_take(context, pool, count, sizeof *seeds);
  USLIP_NEED(seeds);
  for (int64_t n = 0; n < count; ++n) {
    const bool is_lost = loss_of_foot(&carried[n], USLIP_NEAR_FOOT) != NOT_LOST;
    seeds[n] = is_lost ? (vec3){{NAN, NAN, NAN}} : position_of(&carried[n].feet[USLIP_NEAR_FOOT]);
  }
  return trace_ends(context, pool, tracer, options, (uslip_input){seeds, USLIP_FLOAT64}, count,
                    found);
}

uslip_status uslip_compare_feet(uslip_context* context, uslip_tracer* tracer,
                                const uslip_map_options* options, const uslip_units* units,
                                const uslip_line_feet* carried, int64_t line_count,
                                const uslip_change_arrays* arrays) {
  uslip_unit_factors factors = {.length = 1};
  if (units) {
    USLIP_TRY(uslip_units_factors(context, units, &factors));
  }
  if (arrays->losses) {
    memset(arrays->losses, 0, USLIP_LOSS_COUNT * sizeof *arrays->losses);
  }
  uslip_pool pool = {0};
  line_ends found;
  const uslip_status status =
      trace_again(context, &pool, tracer, options, carried, line_count, &found);
  for (int64_t n = 0; n < line_count && status == USLIP_OK; ++n) {
    write_line(&found, &carried[n], n, factors.length, arrays);
  }
  uslip_pool_release(&pool);
  return status;
}
