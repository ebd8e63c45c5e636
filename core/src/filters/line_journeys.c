/* A wall's journey has its feet in the order of the lines, each near foot before its far foot. Here
 * they are numbered like that through all walls. */
#include "filters/line_journeys.h"

#include "filters/averages.h"

#include "base/vector.h"

static bool stands_on(const uslip_line_journeys* journeys, int64_t foot, int wall) {
  return (int)journeys->lines[foot / 2].walls[foot % 2] == wall;
}

static int64_t count_feet_on(const uslip_line_journeys* journeys, int wall) {
  int64_t count = 0;
  for (int64_t foot = 0; foot < 2 * journeys->count; ++foot) {
    count += stands_on(journeys, foot, wall);
  }
  return count;
}

uslip_status uslip_plan_line_journeys(uslip_run* run, const double* times, int64_t step_count,
                                      int64_t start, uslip_line_journeys* journeys) {
  for (int wall = USLIP_FIRST_LOW_WALL; wall < USLIP_WALL_CODES; ++wall) {
    if (uslip_any_process(run->processes, count_feet_on(journeys, wall) > 0)) {
      USLIP_TRY(uslip_together(run, uslip_plan_journey(run->context, times, step_count,
                                                       times[start], &journeys->on_wall[wall])));
    }
  }
  return USLIP_OK;
}

void uslip_end_line_journeys(uslip_line_journeys* journeys) {
  for (int wall = 0; wall < USLIP_WALL_CODES; ++wall) {
    uslip_end_journey(&journeys->on_wall[wall]);
  }
  uslip_free(journeys->lines);
  *journeys = (uslip_line_journeys){0};
}

int64_t uslip_step_needed_by_lines(const uslip_line_journeys* journeys, double time) {
  for (int wall = 0; wall < USLIP_WALL_CODES; ++wall) {
    if (journeys->on_wall[wall].steps) {
      return uslip_step_needed(&journeys->on_wall[wall], time);
    }
  }
  return USLIP_NO_STEP;
}

/* Only a journey that has not begun needs them. */
static uslip_status list_starts(uslip_run* run, const uslip_line_journeys* journeys, int wall,
                                uslip_input* starts, int64_t* count) {
  if (uslip_journey_has_begun(&journeys->on_wall[wall])) {
    return USLIP_OK;
  }
  vec3* points =
      uslip_pool_take(run->context, &run->scratch, count_feet_on(journeys, wall), sizeof *points);
  USLIP_NEED(points);
  for (int64_t foot = 0; foot < 2 * journeys->count; ++foot) {
    if (stands_on(journeys, foot, wall)) {
      const double* position = journeys->lines[foot / 2].feet[foot % 2].position;
      points[(*count)++] = vec3_get((uslip_input){position, USLIP_FLOAT64}, 0);
    }
  }
  *starts = (uslip_input){points, USLIP_FLOAT64};
  return USLIP_OK;
}

static uslip_status supply_wall(uslip_run* run, uslip_line_journeys* journeys, int wall,
                                int64_t step, const uslip_domain* domain,
                                const uslip_input* velocity) {
  uslip_input starts = {0};
  int64_t count = 0;
  USLIP_TRY(uslip_together(run, list_starts(run, journeys, wall, &starts, &count)));
  uslip_wall* flow = NULL;
  uslip_status status =
      uslip_wall_create_for_feet(run->context, domain, (uslip_line_end)wall,
                                 uslip_number(run->properties, "InnerRadius"), velocity, &flow);
  if (status == USLIP_OK) {
    status = uslip_supply_step(run->context, &journeys->on_wall[wall], step, flow, starts, count);
  }
  return uslip_together(run, status);
}

uslip_status uslip_supply_step_to_lines(uslip_run* run, uslip_line_journeys* journeys, int64_t step,
                                        uslip_grids* grids, const char* velocity) {
  uslip_input* arrays = NULL;
  USLIP_TRY(uslip_together(
      run, uslip_borrow_vector(run->context, grids, velocity, "Velocity", &arrays, NULL)));
  USLIP_TRY(uslip_join_array(run->context, grids, 3, arrays));
  for (int wall = 0; wall < USLIP_WALL_CODES; ++wall) {
    if (journeys->on_wall[wall].steps) {
      USLIP_TRY(supply_wall(run, journeys, wall, step, grids->domain, arrays));
    }
  }
  return USLIP_OK;
}

static uslip_status move_feet_on(uslip_run* run, const uslip_line_journeys* journeys, int wall,
                                 double time, uslip_line_feet* carried) {
  const uslip_journey* journey = &journeys->on_wall[wall];
  uslip_footpoint* next =
      uslip_pool_take(run->context, &run->scratch, journey->count, sizeof *next);
  USLIP_NEED(next);
  const uslip_wall* flow = NULL;
  USLIP_TRY(uslip_footpoints_at(run->context, journey, time, next, &flow));
  for (int64_t foot = 0; foot < 2 * journeys->count; ++foot) {
    if (stands_on(journeys, foot, wall)) {
      carried[foot / 2].feet[foot % 2] = *next++;
    }
  }
  return USLIP_OK;
}

uslip_status uslip_lines_at(uslip_run* run, const uslip_line_journeys* journeys, double time,
                            uslip_line_feet** carried) {
  USLIP_NEED(*carried =
                 uslip_pool_take(run->context, &run->scratch, journeys->count, sizeof **carried));
  for (int64_t n = 0; n < journeys->count; ++n) {
    (*carried)[n] = journeys->lines[n];
  }
  for (int wall = 0; wall < USLIP_WALL_CODES; ++wall) {
    if (journeys->on_wall[wall].steps) {
      USLIP_TRY(move_feet_on(run, journeys, wall, time, *carried));
    }
  }
  return USLIP_OK;
}
