#include "filters/journey.h"

#include "base/status.h"
#include "base/vector.h"

#include <string.h>

uslip_status uslip_plan_journey(uslip_context* context, const double* times, int64_t step_count,
                                double start_time, uslip_journey* journey) {
  uslip_end_journey(journey);
  journey->steps = uslip_allocate(context, step_count, sizeof *journey->steps);
  USLIP_NEED(journey->steps);
  journey->step_count = step_count;
  for (int64_t step = 0; step < step_count; ++step) {
    journey->steps[step] = (uslip_journey_step){.time = times[step]};
  }
  journey->start = uslip_nearest_step(times, step_count, start_time);
  return USLIP_OK;
}

static void drop_velocity(uslip_journey_step* step) {
  uslip_wall_destroy(step->velocity);
  step->velocity = NULL;
}

void uslip_restart_journey(uslip_journey* journey) {
  for (int64_t step = 0; step < journey->step_count; ++step) {
    drop_velocity(&journey->steps[step]);
    uslip_free(journey->steps[step].footpoints);
    journey->steps[step].footpoints = NULL;
  }
}

void uslip_end_journey(uslip_journey* journey) {
  uslip_restart_journey(journey);
  uslip_free(journey->steps);
  *journey = (uslip_journey){0};
}

/* 1 if a time lies after the start, and -1 if before. */
static int direction_to(const uslip_journey* journey, double time) {
  return time < journey->steps[journey->start].time ? -1 : 1;
}

/* The last step that footpoints pass on their way to a time. */
static int64_t last_step_before(const uslip_journey* journey, double time) {
  const int direction = direction_to(journey, time);
  int64_t step = journey->start;
  while (step + direction >= 0 && step + direction < journey->step_count &&
         direction * (time - journey->steps[step + direction].time) >= 0) {
    step += direction;
  }
  return step;
}

/* Beyond the ends of a series, footpoints stand still. */
static double within_series(const uslip_journey* journey, double time) {
  const double last = journey->steps[journey->step_count - 1].time;
  return journey->step_count == 1 ? time : fmin(fmax(time, journey->steps->time), last);
}

/* Whether one step's flow alone takes footpoints from that step to the time. */
static bool one_flow_suffices(const uslip_journey* journey, int64_t step, double time) {
  return journey->step_count == 1 || within_series(journey, time) == journey->steps[step].time;
}

int64_t uslip_step_needed(const uslip_journey* journey, double time) {
  if (!uslip_journey_has_begun(journey)) {
    return journey->start;
  }
  const uslip_journey_step* steps = journey->steps;
  const int direction = direction_to(journey, time);
  const int64_t last = last_step_before(journey, time);
  int64_t reached = journey->start;
  while (reached != last && steps[reached + direction].footpoints) {
    reached += direction;
  }
  /* To go on from there takes the velocities at both ends of the next interval. */
  if (!steps[reached].velocity) {
    return reached;
  }
  if (one_flow_suffices(journey, reached, time)) {
    return USLIP_NO_STEP;
  }
  const bool in_last_interval = reached == last;
  return in_last_interval && steps[reached + direction].velocity ? USLIP_NO_STEP
                                                                 : reached + direction;
}

static uslip_status carry(uslip_context* context, const uslip_journey* journey, int64_t from,
                          int64_t towards, double time, uslip_footpoint* footpoints) {
  const uslip_journey_step* steps = journey->steps;
  const uslip_flow flows[2] = {{steps[from].velocity, steps[from].time},
                               {steps[towards].velocity, steps[towards].time}};
  memcpy(footpoints, steps[from].footpoints, journey->count * sizeof *footpoints);
  return uslip_advect_footpoints(context, flows, steps[from].time, time, footpoints,
                                 journey->count);
}

static uslip_status place_seeds(uslip_context* context, uslip_journey* journey, uslip_input seeds,
                                int64_t count) {
  uslip_journey_step* start = &journey->steps[journey->start];
  start->footpoints = uslip_allocate(context, count, sizeof *start->footpoints);
  USLIP_NEED(start->footpoints);
  journey->count = count;
  for (int64_t n = 0; n < count; ++n) {
    start->footpoints[n] = uslip_place_footpoint(start->velocity, vec3_get(seeds, n).e);
  }
  return USLIP_OK;
}

uslip_status uslip_supply_step(uslip_context* context, uslip_journey* journey, int64_t step,
                               uslip_wall* velocity, uslip_input seeds, int64_t seed_count) {
  uslip_journey_step* steps = journey->steps;
  for (int64_t other = 0; other < journey->step_count; ++other) {
    if (other != step - 1 && other != step + 1) {
      drop_velocity(&steps[other]);
    }
  }
  steps[step].velocity = velocity;
  if (!uslip_journey_has_begun(journey)) {
    return place_seeds(context, journey, seeds, seed_count);
  }
  const int64_t before = step > journey->start ? step - 1 : step + 1;
  if (steps[step].footpoints || !steps[before].velocity) {
    return USLIP_OK;
  }
  steps[step].footpoints = uslip_allocate(context, journey->count, sizeof(uslip_footpoint));
  USLIP_NEED(steps[step].footpoints);
  return carry(context, journey, before, step, steps[step].time, steps[step].footpoints);
}

uslip_status uslip_footpoints_at(uslip_context* context, const uslip_journey* journey, double time,
                                 uslip_footpoint* footpoints, const uslip_wall** wall) {
  const int64_t last = last_step_before(journey, time);
  const int64_t towards =
      one_flow_suffices(journey, last, time) ? last : last + direction_to(journey, time);
  *wall = journey->steps[last].velocity;
  return carry(context, journey, last, towards, within_series(journey, time), footpoints);
}
