/* USlipAdvectFootpoints: seeds that the flow carries along the photosphere through a time series.
 * One update may take several runs, each of which reads the velocity at one time. Both inputs are
 * asked for the same time, and the last run asks for the target, because they may share a source
 * with each other or with a filter downstream. */
#include "base/vector.h"
#include "domain/domain.h"
#include "filters/grids.h"
#include "filters/journey.h"
#include "filters/time_doubts.h"
#include "filters/velocity.h"

#include <string.h>

enum {
  STATE_COUNT = USLIP_MET_BAD_DATA + 1
};

typedef struct {
  uslip_steps steps;
  uslip_journey journey;
  uslip_pool seed_pool;
  uslip_named_arrays seed_arrays; /* as they were at the start */
  double target; /* the time that this update is for; NaN until the input shows it */
  double asked;  /* the time that this run asked for */
} voyage;

static const uslip_property PROPERTIES[] = {USLIP_ARRAY_PROPERTY("Velocity"),
                                            USLIP_NUMBER_PROPERTY("StartTime", 0),
                                            USLIP_NUMBER_PROPERTY("SteadyDuration", 1),
                                            {0}};

static void release(void* state) {
  voyage* trip = state;
  uslip_forget_steps(&trip->steps);
  uslip_end_journey(&trip->journey);
  uslip_pool_release(&trip->seed_pool);
}

static uslip_status schedule(uslip_context* context, uslip_filter* filter,
                             const uslip_times* inputs, uslip_times* outputs) {
  voyage* trip = filter->state;
  const double start = uslip_number(&filter->properties, "StartTime");
  USLIP_TRY(uslip_note_steps(context, inputs, &trip->steps));
  if (trip->steps.times) {
    return uslip_plan_journey(context, trip->steps.times, trip->steps.count, start, &trip->journey);
  }
  const double time = inputs->step_count > 0 ? inputs->steps[0] : start;
  *outputs =
      (uslip_times){.range = {time, time + uslip_number(&filter->properties, "SteadyDuration")}};
  return uslip_plan_journey(context, &time, 1, start, &trip->journey);
}

static double next_time(uslip_filter* filter, double wanted) {
  voyage* trip = filter->state;
  if (!filter->unfinished) {
    trip->target = wanted;
  }
  const bool is_planned = !isnan(trip->target) && trip->journey.steps;
  const int64_t step = is_planned ? uslip_step_needed(&trip->journey, trip->target) : USLIP_NO_STEP;
  trip->asked = step == USLIP_NO_STEP ? trip->target : trip->journey.steps[step].time;
  return trip->asked;
}

static void* copy_bytes(uslip_context* context, uslip_pool* pool, const void* from, int64_t bytes) {
  void* copy = uslip_pool_take(context, pool, bytes, 1);
  return copy && bytes > 0 ? memcpy(copy, from, bytes) : copy;
}

static uslip_status keep_seed_arrays(uslip_context* context, const uslip_dataset* seeds,
                                     voyage* trip) {
  uslip_pool* pool = &trip->seed_pool;
  uslip_pool_release(pool);
  const int count = seeds->leaf_count == 1 ? seeds->leaves->arrays.count : 0;
  uslip_named_arrays* kept = &trip->seed_arrays;
  *kept = (uslip_named_arrays){uslip_pool_take(context, pool, count, sizeof *kept->items), 0};
  USLIP_NEED(kept->items);
  for (int n = 0; n < count; ++n) {
    uslip_named_array array = seeds->leaves->arrays.items[n];
    if (array.location == USLIP_ON_POINTS) {
      array.name = copy_bytes(context, pool, array.name, (int64_t)strlen(array.name) + 1);
      USLIP_NEED(array.name);
      array.data = copy_bytes(context, pool, array.data, uslip_array_bytes(&array));
      USLIP_NEED(array.data);
      kept->items[kept->count++] = array;
    }
  }
  return USLIP_OK;
}

static uslip_status read_seeds(uslip_run* run, uslip_input* points, int64_t* count) {
  voyage* trip = run->state;
  if (uslip_journey_has_begun(&trip->journey)) {
    return USLIP_OK;
  }
  USLIP_TRY(keep_seed_arrays(run->context, &run->inputs[1], trip));
  return uslip_dataset_points(run->context, &run->scratch, &run->inputs[1], points, count);
}

static uslip_status read_velocity(uslip_run* run, uslip_wall** velocity) {
  uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  settings.field = *uslip_chosen(run->properties, "Velocity");
  settings.find = uslip_find_velocity;
  settings.property = "Velocity";
  settings.options.wall_only = true;
  uslip_grids grids;
  uslip_status status = uslip_open_grids(run, run->inputs, &settings, &grids);
  if (status == USLIP_OK && grids.domain->is_ball) {
    status = USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                        "The grid is a full ball, so it has no inner wall to be the photosphere. "
                        "Take the shells from the photosphere outwards with Extract Subset.");
  }
  if (status == USLIP_OK) {
    uslip_warn_of_velocity_samples(run, &grids, &grids.field);
    status = uslip_wall_create(run->context, grids.domain, NULL, 3, velocity);
  }
  uslip_close_grids(&grids);
  return status;
}

static uslip_status take_step(uslip_run* run, int64_t step) {
  uslip_journey* journey = &((voyage*)run->state)->journey;
  uslip_input seeds = {0};
  int64_t seed_count = 0;
  USLIP_TRY(uslip_together(run, read_seeds(run, &seeds, &seed_count)));
  uslip_wall* velocity = NULL;
  USLIP_TRY(read_velocity(run, &velocity));
  const uslip_status status = uslip_together(
      run, uslip_supply_step(run->context, journey, step, velocity, seeds, seed_count));
  if (status != USLIP_OK) {
    uslip_restart_journey(journey); /* or the processes would disagree on how far they have come */
  }
  return status;
}

/* The seeds' own arrays give way to ours. */
static uslip_status add_seed_arrays(uslip_run* run, uslip_leaf* leaf) {
  const uslip_named_arrays* kept = &((const voyage*)run->state)->seed_arrays;
  for (const uslip_named_array* array = kept->items; array < kept->items + kept->count; ++array) {
    if (!uslip_find_array(&leaf->arrays, array->name, USLIP_ON_POINTS)) {
      USLIP_TRY(uslip_add_copy(run, &leaf->arrays, array, 0, array->tuples));
    }
  }
  return USLIP_OK;
}

static uslip_status write_footpoints(uslip_run* run, double counts[STATE_COUNT]) {
  const voyage* trip = run->state;
  const uslip_journey* journey = &trip->journey;
  const uslip_footpoint* first = journey->steps[journey->start].footpoints;
  uslip_footpoint* now = uslip_pool_take(run->context, &run->scratch, journey->count, sizeof *now);
  USLIP_NEED(now);
  const uslip_wall* wall = NULL;
  USLIP_TRY(uslip_footpoints_at(run->context, journey, trip->target, now, &wall));
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  uslip_output positions;
  uslip_output displacements;
  USLIP_TRY(uslip_make_vertices(run, leaf, journey->count, &positions));
  USLIP_TRY(uslip_add_reals(run, &leaf->arrays, "Displacement", USLIP_ON_POINTS, USLIP_FLOAT64, 3,
                            journey->count, &displacements));
  int32_t* states =
      uslip_add_codes(run, &leaf->arrays, "FootpointState", USLIP_ON_POINTS, journey->count);
  USLIP_NEED(states);
  for (int64_t n = 0; n < journey->count; ++n) {
    uslip_wrap_footpoint(wall, &now[n], (double*)positions.data + 3 * n);
    for (int c = 0; c < 3; ++c) {
      uslip_set(displacements, 3 * n + c, now[n].position[c] - first[n].position[c]);
    }
    states[n] = (int32_t)now[n].state;
    ++counts[now[n].state];
  }
  run->outputs->time = trip->target;
  return add_seed_arrays(run, leaf);
}

static void warn_of_stopped(uslip_run* run, const double own_counts[STATE_COUNT]) {
  double stopped[STATE_COUNT] = {0};
  for (int state = USLIP_LEFT_THE_GRID; state < STATE_COUNT; ++state) {
    stopped[state] = uslip_sum_of_all(run->processes, own_counts[state]);
  }
  if (stopped[USLIP_LEFT_THE_GRID] + stopped[USLIP_MET_BAD_DATA] > 0) {
    uslip_warn(run,
               "Some footpoints have stopped following the flow: %.0f are outside the grid or at a "
               "wall (is it periodic?), and %.0f met a velocity that is not finite. The array "
               "FootpointState says which.",
               stopped[USLIP_LEFT_THE_GRID], stopped[USLIP_MET_BAD_DATA]);
  }
}

/* Asked for no time, it follows the input's own, which a process with no data may not know. */
static double input_time(const uslip_run* run) {
  const double time = uslip_largest_of_all(run->processes, run->inputs->time);
  return isfinite(time) ? time : uslip_number(run->properties, "StartTime");
}

static uslip_status run_footpoints(uslip_run* run) {
  voyage* trip = run->state;
  const uslip_journey* journey = &trip->journey;
  if (uslip_any_process(run->processes, !journey->steps)) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "The footpoints need a schedule. Make one.");
  }
  USLIP_TRY(uslip_require_usable_times(run, &trip->steps));
  uslip_note_stored_time(run, &trip->steps);
  if (isnan(trip->target)) {
    trip->target = input_time(run);
  } else if (uslip_step_needed(journey, trip->target) != USLIP_NO_STEP) {
    USLIP_TRY(take_step(run, uslip_step_needed(journey, trip->target)));
  }
  if (!isfinite(trip->target) || !isfinite(uslip_number(run->properties, "StartTime"))) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "The time and the Start Time must be finite.");
  }
  if (trip->asked != trip->target || uslip_step_needed(journey, trip->target) != USLIP_NO_STEP) {
    run->filter->unfinished = true;
    return USLIP_OK;
  }
  double counts[STATE_COUNT] = {0};
  USLIP_TRY(uslip_together(run, write_footpoints(run, counts)));
  warn_of_stopped(run, counts);
  uslip_warn_of_untimed_steps(run, &trip->steps);
  return USLIP_OK;
}

static void outline_footpoints(uslip_context* context, uslip_filter* filter,
                               uslip_outline* outline) {
  (void)context, (void)filter;
  outline->points_of = 1;
}

const uslip_filter_type uslip_footpoints_filter = {
    .name = "USlipAdvectFootpoints",
    .input_count = 2,
    .properties = {uslip_grid_properties, PROPERTIES},
    .state_size = sizeof(voyage),
    .release_state = release,
    .outline = outline_footpoints,
    .schedule = schedule,
    .next_time = next_time,
    .run = run_footpoints};
