/* USlipConnectivityChange: the seeds, with where the far foot of each one's line has gone, against
 * where ideal motion would have put it. One update may take several runs: one at the start, one for
 * each step that the feet have still to pass, and the last at the step that is wanted. */
#include "base/values.h"
#include "filters/inherit.h"
#include "filters/line_journeys.h"
#include "filters/seed_shares.h"
#include "filters/time_doubts.h"
#include "filters/tracing.h"
#include "filters/velocity.h"

#include <math.h>
#include <string.h>

typedef struct {
  uslip_steps steps;
  int64_t start;
  int64_t target; /* USLIP_NO_STEP until the input shows it, if the update names no time */
  int64_t asked;
  int process_count;
  double bounds[6]; /* of the grid at the start */
  uslip_line_journeys journeys;
  uslip_tracing tracing;
} history;

static const uslip_property PROPERTIES[] = {USLIP_ARRAY_PROPERTY("Velocity"),
                                            USLIP_NUMBER_PROPERTY("PlasmaAtRest", 0),
                                            USLIP_NUMBER_PROPERTY("StartTime", 0),
                                            USLIP_NUMBER_PROPERTY("Photosphere", 0),
                                            {0}};

static void release(void* state) {
  history* past = state;
  uslip_end_line_journeys(&past->journeys);
  uslip_release_tracing(&past->tracing);
  uslip_forget_steps(&past->steps);
}

static uslip_status schedule(uslip_context* context, uslip_filter* filter,
                             const uslip_times* inputs, uslip_times* outputs) {
  (void)outputs;
  history* past = filter->state;
  uslip_end_line_journeys(&past->journeys);
  USLIP_TRY(uslip_note_steps(context, inputs, &past->steps));
  past->start = uslip_nearest_step(past->steps.times, past->steps.count,
                                   uslip_number(&filter->properties, "StartTime"));
  return USLIP_OK;
}

/* The step that the feet need next, or USLIP_NO_STEP. */
static int64_t step_needed(const history* past) {
  return past->journeys.lines
             ? uslip_step_needed_by_lines(&past->journeys, past->steps.times[past->target])
             : past->start;
}

static double next_time(uslip_filter* filter, double wanted) {
  history* past = filter->state;
  if (!filter->unfinished) {
    past->target = isnan(wanted) || !past->steps.times
                       ? USLIP_NO_STEP
                       : uslip_nearest_step(past->steps.times, past->steps.count, wanted);
  }
  if (past->target == USLIP_NO_STEP) {
    return wanted;
  }
  past->asked = step_needed(past) == USLIP_NO_STEP ? past->target : step_needed(past);
  return past->steps.times[past->asked];
}

static uslip_map_options options_of(const uslip_properties* properties) {
  return (uslip_map_options){uslip_trace_limits_of(properties),
                             (uslip_line_end)uslip_integer(properties, "Photosphere")};
}

static uslip_status find_feet(uslip_run* run, history* past, const uslip_seed_share* seeds) {
  uslip_line_journeys* journeys = &past->journeys;
  USLIP_NEED(journeys->lines = uslip_allocate(run->context, seeds->count, sizeof *journeys->lines));
  journeys->count = seeds->count;
  const uslip_map_options options = options_of(run->properties);
  return uslip_find_feet(run->context, past->tracing.tracer, &options, seeds->points, seeds->count,
                         journeys->lines);
}

static uslip_status begin(uslip_run* run, history* past) {
  uslip_seed_share seeds;
  USLIP_TRY(uslip_share_seeds(run, &run->inputs[1], &seeds));
  USLIP_TRY(uslip_together(run, find_feet(run, past, &seeds)));
  if (uslip_is_on(run->properties, "PlasmaAtRest")) {
    return USLIP_OK; /* the feet stay where they are */
  }
  return uslip_plan_line_journeys(run, past->steps.times, past->steps.count, past->start,
                                  &past->journeys);
}

static uslip_status take_step(uslip_run* run, history* past) {
  uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  settings.needs_scales = true;
  uslip_choice* velocity = &settings.companion;
  USLIP_TRY(uslip_share_velocity(run, run->inputs, velocity));
  if (step_needed(past) == past->asked) {
    uslip_release_tracing(&past->tracing); /* the leaves of an earlier run have gone */
  }
  USLIP_TRY(uslip_update_tracing_with(run, run->inputs, &settings, false, &past->tracing));
  uslip_warn_of_velocity_samples(run, &past->tracing.grids, velocity);
  const double* bounds = past->tracing.grids.record.bounds;
  if (!past->journeys.lines) {
    memcpy(past->bounds, bounds, sizeof past->bounds);
    USLIP_TRY(begin(run, past));
  } else if (!uslip_same_bounds(bounds, past->bounds)) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "The walls move between the Start Time and time %g, which would count as "
                      "slip. Resample every step onto one grid.",
                      past->steps.times[past->asked]);
  }
  if (step_needed(past) != past->asked) {
    return USLIP_OK;
  }
  return uslip_supply_step_to_lines(run, &past->journeys, past->asked, &past->tracing.grids,
                                    velocity->name);
}

static uslip_status add_results(uslip_run* run, uslip_type type, int64_t count,
                                uslip_named_arrays* results, uslip_change_arrays* arrays) {
  const double bytes = (double)count * (double)(4 * uslip_type_size(type) + sizeof(int32_t));
  USLIP_TRY(uslip_reserve_results(run, bytes, "The change of connectivity"));
  USLIP_TRY(uslip_add_reals(run, results, "FootSlip", USLIP_ON_POINTS, type, 3, count,
                            &arrays->foot_slip));
  USLIP_TRY(uslip_add_reals(run, results, "FootSlipMagnitude", USLIP_ON_POINTS, type, 1, count,
                            &arrays->foot_slip_magnitude));
  arrays->change = uslip_add_codes(run, results, "ConnectivityChange", USLIP_ON_POINTS, count);
  return arrays->change ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

static uslip_status compare_share(uslip_run* run, const history* past, int64_t seed_count,
                                  uslip_named_arrays* results, uslip_change_arrays* arrays) {
  if (seed_count != past->journeys.count) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "The number of seeds has changed since the Start Time. Use a Seed Source "
                      "that does not change with time.");
  }
  uslip_line_feet* carried = NULL;
  USLIP_TRY(uslip_lines_at(run, &past->journeys, past->steps.times[past->target], &carried));
  USLIP_TRY(add_results(run, past->tracing.precision, seed_count, results, arrays));
  const uslip_map_options options = options_of(run->properties);
  return uslip_compare_feet(run->context, past->tracing.tracer, &options,
                            &past->tracing.grids.record.units, carried, seed_count, arrays);
}

static uslip_status losses_of_repeats(uslip_run* run, const history* past, const bool* repeats,
                                      int64_t losses[USLIP_LOSS_COUNT]) {
  uslip_line_feet* carried = NULL;
  USLIP_TRY(uslip_lines_at(run, &past->journeys, past->steps.times[past->target], &carried));
  int64_t count = 0;
  for (int64_t n = 0; n < past->journeys.count; ++n) {
    carried[count] = carried[n];
    count += repeats[n];
  }
  const uslip_map_options options = options_of(run->properties);
  return uslip_compare_feet(run->context, past->tracing.tracer, &options, NULL, carried, count,
                            &(uslip_change_arrays){.losses = losses});
}

/* Collective. A seed that several processes have is lost only once. */
static uslip_status discount_repeats(uslip_run* run, const history* past,
                                     const uslip_seed_share* seeds,
                                     int64_t losses[USLIP_LOSS_COUNT]) {
  bool has_losses = false;
  for (int loss = 0; loss < USLIP_LOSS_COUNT; ++loss) {
    has_losses |= losses[loss] > 0;
  }
  if (run->processes->count == 1 || !uslip_any_process(run->processes, has_losses)) {
    return USLIP_OK;
  }
  const bool* repeats = NULL;
  int64_t repeated[USLIP_LOSS_COUNT] = {0};
  USLIP_TRY(uslip_find_repeats(run, seeds, &repeats));
  USLIP_TRY(uslip_together(run, losses_of_repeats(run, past, repeats, repeated)));
  for (int loss = 0; loss < USLIP_LOSS_COUNT; ++loss) {
    losses[loss] -= repeated[loss];
  }
  return USLIP_OK;
}

static void warn_of_losses(const uslip_run* run, const int64_t losses[USLIP_LOSS_COUNT]) {
  static const char* const causes[USLIP_LOSS_COUNT] = {
      [USLIP_UNFINISHED_BEFORE] = "the line did not reach two walls at the Start Time (USlip Field "
                                  "Line Map shows why)",
      [USLIP_FOOT_LEFT_ITS_WALL] = "the flow took a foot off the edge of its wall (is the grid "
                                   "periodic?), or to where B lies along the wall",
      [USLIP_FOOT_MET_BAD_DATA] = "a foot met a velocity or a field that is masked or not finite",
      [USLIP_UNFINISHED_NOW] = "the line no longer reaches two walls"};
  uslip_sentences text = {0};
  double total = 0;
  for (int loss = 0; loss < USLIP_LOSS_COUNT; ++loss) {
    const double count = uslip_sum_of_all(run->processes, (double)losses[loss]);
    if (count > 0) {
      uslip_add_sentence(&text, "For %.0f, %s.", count, causes[loss]);
    }
    total += count;
  }
  if (total > 0) {
    uslip_warn(run, "FootSlip is NaN at %.0f seeds. %s", total, text.text);
  }
}

static uslip_status compare(uslip_run* run, const history* past) {
  const uslip_dataset* source = &run->inputs[1];
  uslip_seed_share seeds;
  USLIP_TRY(uslip_share_seeds(run, source, &seeds));
  int64_t losses[USLIP_LOSS_COUNT] = {0};
  uslip_named_arrays results = {0};
  uslip_change_arrays arrays = {.losses = losses};
  USLIP_TRY(uslip_together(run, compare_share(run, past, seeds.count, &results, &arrays)));
  USLIP_TRY(uslip_return_to_seeds(run, source, &seeds, &results, 0));
  for (int64_t n = 0; n < source->leaf_count; ++n) {
    uslip_set_role(&run->outputs->leaves[n], "FootSlipMagnitude", USLIP_ACTIVE_SCALARS);
  }
  run->outputs->time = past->steps.times[past->target];
  USLIP_TRY(discount_repeats(run, past, &seeds, losses));
  warn_of_losses(run, losses);
  uslip_warn_of_untimed_steps(run, &past->steps);
  uslip_warn_of_interpolated_steps(run, "even an ideal flow shows a false slip there");
  return USLIP_OK;
}

static uslip_status advance(uslip_run* run, history* past) {
  USLIP_TRY(uslip_require_series(run, &past->steps));
  uslip_note_stored_time(run, &past->steps);
  if (!isfinite(uslip_number(run->properties, "StartTime"))) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "The Start Time must be finite.");
  }
  if (past->process_count != run->processes->count) {
    uslip_end_line_journeys(&past->journeys); /* they are another share of the seeds */
    past->process_count = run->processes->count;
  }
  if (past->target == USLIP_NO_STEP) {
    past->asked = past->target = uslip_step_of_input(run, &past->steps);
  }
  if (step_needed(past) == past->asked || step_needed(past) == USLIP_NO_STEP) {
    USLIP_TRY(take_step(run, past));
  }
  run->filter->unfinished = past->asked != past->target || step_needed(past) != USLIP_NO_STEP;
  return run->filter->unfinished ? USLIP_OK : compare(run, past);
}

static uslip_status run_connectivity(uslip_run* run) {
  history* past = run->state;
  const uslip_status status = advance(run, past);
  if (status != USLIP_OK) {
    uslip_end_line_journeys(&past->journeys); /* or the walls might disagree on how far they are */
  }
  return status;
}

const uslip_filter_type uslip_connectivity_filter = {
    .name = "USlipConnectivityChange",
    .input_count = 2,
    .properties = {uslip_grid_properties, uslip_tracing_properties, PROPERTIES},
    .state_size = sizeof(history),
    .release_state = release,
    .outline = uslip_outline_seeds,
    .schedule = schedule,
    .next_time = next_time,
    .run = run_connectivity};
