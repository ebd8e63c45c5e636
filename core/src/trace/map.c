/* Tracing lines for what they carry to their ends. Both halves start from the seed with integrals
 * of zero, so a whole line's integral is the difference between its ends. */
#include "uslip/map.h"

#include "base/status.h"
#include "domain/photosphere.h"
#include "sample/wall_normal.h"
#include "trace/batches.h"
#include "trace/results.h"
#include "trace/seed_order.h"
#include "trace/squashing.h"

enum {
  LARGEST_BATCH = 256,
  LENT_BATCH = 1024 /* each batch fetches its bricks anew, and a wide bundle wastes less of them */
};

typedef struct {
  const uslip_map_arrays* arrays;
  const uslip_layout* layout;
  int32_t photosphere;
  const int64_t* order;
} mapping;

/* The real values of a line that runs from wall to wall. */
typedef struct {
  uslip_squashing q;
  uslip_squashing q_perp;
  double twist;
  double voltage;
  double length;
  vec3 v_slip;
  vec3 v_slip_alpha;
  vec3 v_slip_transported;
} summary;

uslip_map_options uslip_default_map_options(void) {
  return (uslip_map_options){.limits = uslip_default_trace_limits()};
}

static uslip_connectivity connectivity_of(const uslip_line* line, int photosphere) {
  const int backward = line->halves[0].end;
  const int forward = line->halves[1].end;
  if (!uslip_is_wall(backward) || !uslip_is_wall(forward)) {
    return USLIP_UNKNOWN_CONNECTIVITY;
  }
  const int rooted = (backward == photosphere) + (forward == photosphere);
  return rooted == 2 ? USLIP_CLOSED : rooted == 1 ? USLIP_OPEN : USLIP_DISCONNECTED;
}

static vec3 part_at(const mapping* map, const uslip_half_line* half, uslip_part part) {
  return uslip_state_vector(half->state, map->layout->first[part]);
}

/* Of either sign. */
static vec3 normal_at_foot(uslip_cache* cache, const uslip_half_line* half,
                           const uslip_probe* probe) {
  const int coordinate = uslip_wall_coordinate(half->end);
  const int side = uslip_wall_side(half->end);
  return half->end != USLIP_INNER_SPHERE && cache->sampler->is_curved[coordinate][side]
             ? uslip_curved_wall_normal(cache, &half->cursor, probe, coordinate, side)
             : uslip_inward_normal(half->end, uslip_state_vector(half->state, 0), probe);
}

static void summarise_neighbours(const mapping* map, uslip_cache* cache, uslip_line* line,
                                 int start, summary* result) {
  uslip_foot feet[2];
  vec3 walls[2];
  vec3 directions[2];
  for (int way = 0; way < 2; ++way) {
    uslip_half_line* half = &line->halves[way];
    uslip_probe probe = line->at_seed; /* which in most maps is one of the feet */
    if (half->arc != 0) {
      uslip_probe_at(cache, &half->cursor, uslip_state_vector(half->state, 0), &probe);
    }
    const vec3 pair[2] = {part_at(map, half, USLIP_PART_U), part_at(map, half, USLIP_PART_V)};
    feet[way] = uslip_finish_separations(probe.direction, pair, &half->stretch);
    walls[way] = normal_at_foot(cache, half, &probe);
    directions[way] = probe.direction;
  }
  /* A line that only touches a wall is the limit of ever smaller loops, which mirror their feet. */
  const bool touches = result->length == 0 && line->halves[0].end == line->halves[1].end;
  result->q = touches ? (uslip_squashing){2, log10(2)} : uslip_squashing_factor(feet, walls);
  result->q_perp = uslip_squashing_factor(feet, directions);
  if (map->layout->first[USLIP_PART_TRANSPORTED]) {
    result->v_slip_transported = uslip_restart_transport(
        &feet[start], part_at(map, &line->halves[start], USLIP_PART_TRANSPORTED), &feet[!start],
        part_at(map, &line->halves[!start], USLIP_PART_TRANSPORTED));
  }
}

/* Parts that are not carried give nonsense here, but then nobody has asked for them. */
static void summarise(const mapping* map, uslip_cache* cache, uslip_line* line, summary* result) {
  const uslip_half_line* halves = line->halves;
  const int* first = map->layout->first;
  const int start = halves[1].end == map->photosphere && halves[0].end != map->photosphere;
  result->length = halves[1].arc - halves[0].arc;
  result->twist =
      halves[1].state[first[USLIP_PART_TWIST]] - halves[0].state[first[USLIP_PART_TWIST]];
  result->voltage =
      halves[1].state[first[USLIP_PART_VOLTAGE]] - halves[0].state[first[USLIP_PART_VOLTAGE]];
  result->v_slip = vec3_subtract(part_at(map, &halves[!start], USLIP_PART_SLIP),
                                 part_at(map, &halves[start], USLIP_PART_SLIP));
  result->v_slip_alpha = vec3_subtract(part_at(map, &halves[!start], USLIP_PART_SLIP_ALPHA),
                                       part_at(map, &halves[start], USLIP_PART_SLIP_ALPHA));
  if (first[USLIP_PART_U]) {
    summarise_neighbours(map, cache, line, start, result);
  }
}

static vec3 foot_of(const uslip_half_line* half) {
  return uslip_is_wall(half->end) ? uslip_state_vector(half->state, 0) : USLIP_NO_VECTOR;
}

static void write_line(const mapping* map, uslip_cache* cache, uslip_line* line, int64_t seed) {
  const uslip_connectivity connectivity = connectivity_of(line, map->photosphere);
  summary values = {{NAN, NAN},      {NAN, NAN},     NAN, NAN, NAN, USLIP_NO_VECTOR,
                    USLIP_NO_VECTOR, USLIP_NO_VECTOR};
  if (connectivity != USLIP_UNKNOWN_CONNECTIVITY) {
    summarise(map, cache, line, &values);
  }
  const uslip_map_arrays* to = map->arrays;
  const double sign = connectivity == USLIP_CLOSED ? 1 : -1;
  uslip_put_value(to->q, seed, values.q.value);
  uslip_put_value(to->q_perp, seed, values.q_perp.value);
  uslip_put_value(to->signed_log_q, seed, sign * values.q.logarithm);
  uslip_put_value(to->signed_log_q_perp, seed, sign * values.q_perp.logarithm);
  uslip_put_value(to->twist, seed, values.twist);
  uslip_put_value(to->voltage, seed, values.voltage);
  uslip_put_value(to->length, seed, values.length);
  uslip_put_vector(to->v_slip, seed, values.v_slip);
  uslip_put_vector(to->v_slip_alpha, seed, values.v_slip_alpha);
  uslip_put_vector(to->v_slip_transported, seed, values.v_slip_transported);
  uslip_put_vector(to->backward_foot, seed, foot_of(&line->halves[0]));
  uslip_put_vector(to->forward_foot, seed, foot_of(&line->halves[1]));
  uslip_put_code(to->connectivity, seed, connectivity);
  uslip_put_code(to->backward_end, seed, line->halves[0].end);
  uslip_put_code(to->forward_end, seed, line->halves[1].end);
}

static uslip_status write_batch(void* data, const uslip_batch* batch) {
  const mapping* map = data;
  for (int64_t i = 0; i < batch->count; ++i) {
    write_line(map, batch->cache, &batch->lines[i], map->order[batch->first_seed + i]);
  }
  return USLIP_OK;
}

static uslip_status check_photosphere(uslip_context* context, const uslip_domain* domain,
                                      int wall) {
  if (!uslip_is_wall(wall) || wall == USLIP_INNER_SPHERE) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The photosphere is given as %d. Choose a wall from 1 to 6, or 0.", wall);
  }
  const int coordinate = uslip_wall_coordinate(wall);
  if (!uslip_has_wall(domain, coordinate, uslip_wall_side(wall))) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The photosphere cannot be at the %s %s, where this grid has no wall. Choose "
                      "another.",
                      uslip_wall_side(wall) ? "highest" : "lowest",
                      uslip_coordinate_name(domain->geometry, coordinate));
  }
  return USLIP_OK;
}

uslip_status uslip_find_photosphere(uslip_context* context, const uslip_tracer* tracer,
                                    const uslip_map_options* options, int32_t* wall) {
  const int chosen = (int)options->photosphere;
  const uslip_domain* domain = tracer->sampler.domain;
  const bool means_inner = chosen == 0 || chosen == USLIP_INNER_SPHERE ||
                           (domain->is_ball && chosen == USLIP_FIRST_LOW_WALL);
  if (tracer->inner_radius > 0 && means_inner) {
    *wall = USLIP_INNER_SPHERE;
  } else if (chosen == 0) {
    *wall = uslip_wall_code(uslip_photosphere_coordinate(domain), 0);
  } else {
    USLIP_TRY(check_photosphere(context, domain, chosen));
    const bool is_covered =
        isinf(tracer->walls[uslip_wall_coordinate(chosen)][uslip_wall_side(chosen)]);
    *wall = is_covered ? USLIP_INNER_SPHERE : chosen;
  }
  return USLIP_OK;
}

static int64_t batch_size(const uslip_context* context, const uslip_tracer* tracer,
                          int64_t seed_count) {
  return tracer->sampler.shelf.capacity > 0
             ? uslip_clamp(seed_count, 1, LENT_BATCH)
             : uslip_choose_batch_size(context, seed_count, LARGEST_BATCH);
}

uslip_status uslip_trace_map(uslip_context* context, uslip_tracer* tracer,
                             const uslip_map_options* options, uslip_input seeds,
                             int64_t seed_count, const uslip_map_arrays* arrays) {
  USLIP_TRY(uslip_check_trace_request(context, &options->limits, seeds, seed_count));
  mapping map = {.arrays = arrays, .layout = &tracer->layout};
  USLIP_TRY(uslip_find_photosphere(context, tracer, options, &map.photosphere));
  const bool transported = arrays->v_slip_transported.data;
  const bool tangents = transported || arrays->q.data || arrays->q_perp.data ||
                        arrays->signed_log_q.data || arrays->signed_log_q_perp.data;
  const bool wanted[USLIP_PART_COUNT] = {[USLIP_PART_U] = tangents,
                                         [USLIP_PART_V] = tangents,
                                         [USLIP_PART_TRANSPORTED] = transported,
                                         [USLIP_PART_SLIP] = transported || arrays->v_slip.data,
                                         [USLIP_PART_SLIP_ALPHA] = arrays->v_slip_alpha.data,
                                         [USLIP_PART_TWIST] = arrays->twist.data,
                                         [USLIP_PART_VOLTAGE] = arrays->voltage.data};
  USLIP_TRY(uslip_tracer_prepare(context, tracer, wanted));
  uslip_pool pool = {0};
  map.order = uslip_order_seeds(context, &pool, seeds, seed_count);
  const uslip_trace_job job = {.tracer = tracer,
                               .limits = options->limits,
                               .seeds = seeds,
                               .seed_count = seed_count,
                               .order = map.order,
                               .batch_size = batch_size(context, tracer, seed_count),
                               .followed = {true, true},
                               .finish = write_batch,
                               .data = &map};
  const uslip_status status =
      map.order ? uslip_run_trace_job(context, USLIP_WHOLE_CALL, &job) : USLIP_OUT_OF_MEMORY;
  uslip_pool_release(&pool);
  return status;
}
