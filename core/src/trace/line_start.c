/* A seed on a wall, or just beyond one, is first moved exactly onto it. A half that would leave
 * through that wall ends at once. */
#include "trace/line_start.h"

/* In cells. A seed this close to a wall was meant to be on it, and rounded to float32. */
static const double on_wall = 1e-5;
/* In radii of the inner sphere. Seeds between these were meant to be on it, and were rounded or lie
 * on the flat faces of a mesh. */
static const double deepest_in_sphere = 0.99;
static const double highest_on_sphere = 1 + 1e-6;

/* Moves the seed onto each wall that it is on or just beyond, and gives those walls as bits.
 * Negative if the seed is outside. */
static int place_on_walls(const uslip_tracer* tracer, uslip_cache* cache, uslip_cursor* cursor,
                          vec3* seed, uslip_probe* probe) {

  if (!uslip_start_cursor(cache, *seed, cursor) || !uslip_probe_at(cache, cursor, *seed, probe)) {
    return -1;
  }
  vec3 placed = *seed;
  int walls = 0;
  bool moved = false;
  for (int wall = USLIP_FIRST_LOW_WALL; wall <= USLIP_THIRD_HIGH_WALL; ++wall) {
    const int c = uslip_wall_coordinate(wall);
    const double depth = uslip_cells_inside(probe, tracer->walls, c, uslip_wall_side(wall));
    if (depth <= on_wall - 1) {
      return -1;
    }
    walls |= depth < on_wall ? 1 << wall : 0;
    if (depth < on_wall && fabs(depth) > 1e-12) {
      placed = uslip_move_along(cache, cursor, placed, c, tracer->walls[c][uslip_wall_side(wall)]);
      moved = true;
    }
  }
  if (moved && !uslip_probe_at(cache, cursor, placed, probe)) {
    return -1;
  }
  *seed = placed;
  return walls;
}

/* As place_on_walls, with the inner sphere among them. */
static int place_seed(const uslip_tracer* tracer, uslip_cache* cache, uslip_cursor* cursor,
                      vec3* seed, uslip_probe* probe) {
  const double radii =
      tracer->inner_radius > 0 ? vec3_length(*seed) / tracer->inner_radius : INFINITY;
  if (radii < deepest_in_sphere) {
    return -1;
  }
  const bool on_sphere = radii < highest_on_sphere;
  vec3 placed = on_sphere ? uslip_onto_inner_sphere(tracer, *seed) : *seed;
  const int walls = place_on_walls(tracer, cache, cursor, &placed, probe);
  if (walls < 0) {
    return -1;
  }
  *seed = placed;
  return walls | on_sphere << USLIP_INNER_SPHERE;
}

/* The wall, of those that the seed is on, through which a half leaves most directly. */
static int wall_left_at_once(vec3 seed, const uslip_probe* probe, int walls, double sign) {
  int end = USLIP_UNDER_WAY;
  double steepest = USLIP_TANGENT_TO_WALL;
  for (int wall = USLIP_FIRST_LOW_WALL; walls >> wall != 0; ++wall) {
    const double outward =
        -sign * vec3_dot(probe->direction, uslip_inward_normal(wall, seed, probe));
    if (walls >> wall & 1 && outward > steepest) {
      steepest = outward;
      end = wall;
    }
  }
  return end;
}

static void start_separations(const uslip_layout* layout, vec3 direction, uslip_half_line* half) {
  vec3 pair[2];
  half->stretch = uslip_start_separations(direction, pair);
  uslip_set_state_vector(half->state, layout->first[USLIP_PART_U], pair[0]);
  uslip_set_state_vector(half->state, layout->first[USLIP_PART_V], pair[1]);
}

void uslip_start_line(const uslip_tracer* tracer, uslip_cache* cache, vec3 seed,
                      const bool followed[2], uslip_line* line) {
  const uslip_layout* layout = &tracer->layout;
  uslip_half_line* first = &line->halves[0];
  *first = (uslip_half_line){0};
  uslip_probe* probe = &line->at_seed;
  probe->strength = NAN;
  const int walls = place_seed(tracer, cache, &first->cursor, &seed, probe);
  line->seed = seed;
  uslip_set_state_vector(first->state, 0, seed);
  if (walls >= 0 && layout->first[USLIP_PART_U]) {
    start_separations(layout, probe->direction, first);
  }
  line->halves[1] = *first;
  for (int way = 0; way < 2; ++way) {
    uslip_half_line* half = &line->halves[way];
    half->sign = way ? 1 : -1;
    half->end = !followed[way]               ? USLIP_NOT_FOLLOWED
                : walls < 0                  ? USLIP_SEED_OUTSIDE
                : probe->strength == 0       ? USLIP_AT_NULL
                : !isfinite(probe->strength) ? USLIP_AT_BAD_DATA
                                             : wall_left_at_once(seed, probe, walls, half->sign);
  }
}
