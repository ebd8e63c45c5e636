/* USlipMeasuredSlippage: one step of a series, with the slippage that the steps beside it show. */
#include "filters/averages.h"
#include "filters/grid_results.h"
#include "filters/masks.h"
#include "filters/rate_check.h"
#include "filters/slippage_warning.h"
#include "filters/snapshots.h"
#include "filters/stale.h"
#include "filters/time_doubts.h"
#include "filters/velocity.h"
#include "uslip/error.h"
#include "uslip/measured.h"

#include <math.h>

enum {
  UNITS_OF_THE_INPUT = -1
};

static const double largest_time_error = 1.0 / USLIP_SIGNIFICANCE;

typedef struct {
  uslip_run* run;
  uslip_grids grids;
  uslip_measure_options options;
  /* These lists have an item for each block. */
  uslip_input* velocity;
  uslip_input* resistivity;
  uslip_input* other_b[USLIP_MOST_OTHER_SNAPSHOTS];
  uslip_measure_arrays* arrays;
  uslip_grid_result sigma;
  uslip_grid_result magnitude;
} measuring;

static const uslip_property PROPERTIES[] = {USLIP_ARRAY_PROPERTY("MagneticField"),
                                            USLIP_ARRAY_PROPERTY("Velocity"),
                                            USLIP_ARRAY_PROPERTY("ResistivityArray"),
                                            USLIP_NUMBER_PROPERTY("PlasmaAtRest", 0),
                                            USLIP_NUMBER_PROPERTY("Scheme", USLIP_FOURTH_ORDER),
                                            USLIP_NUMBER_PROPERTY("Units", UNITS_OF_THE_INPUT),
                                            USLIP_NUMBER_PROPERTY("LengthScale", 1),
                                            USLIP_NUMBER_PROPERTY("FieldScale", 1),
                                            USLIP_NUMBER_PROPERTY("TimeScale", 0),
                                            {0}};

/* The record holds one set of units, which the tracers apply to every rate. */
static uslip_status choose_units(measuring* job) {
  const uslip_properties* properties = job->run->properties;
  uslip_units* recorded = &job->grids.record.units;
  const int system = uslip_integer(properties, "Units");
  const uslip_units own = {(uslip_unit_system)system, uslip_number(properties, "LengthScale"),
                           uslip_number(properties, "FieldScale"), 1};
  if (system == UNITS_OF_THE_INPUT || uslip_same_scales(&own, recorded)) {
    return USLIP_OK;
  }
  if (job->grids.count > 0 &&
      uslip_every_block_has(&job->grids, uslip_quantity_name(USLIP_SIGMA), 3)) {
    return USLIP_FAIL(job->run->context, USLIP_BAD_INPUT,
                      "The input's Sigma is in other units, and one data set cannot have two. Set "
                      "Units to Automatic, or give the same units as in USlip.");
  }
  *recorded = own;
  return USLIP_OK;
}

static uslip_status read_options(measuring* job) {
  const uslip_properties* properties = job->run->properties;
  const double time_scale = uslip_number(properties, "TimeScale");
  USLIP_TRY(choose_units(job));
  job->options =
      (uslip_measure_options){.scheme = (uslip_scheme)uslip_integer(properties, "Scheme"),
                              .units = job->grids.record.units,
                              .time_scale = time_scale == 0 ? 1 : time_scale,
                              .other_count = uslip_other_snapshot_count(job->run->state)};
  return USLIP_OK;
}

static uslip_status mask_of(uslip_context* context, uslip_grids* grids, const uslip_leaf* leaf,
                            const uint8_t** mask) {
  const uslip_choice* name = &grids->field;
  uslip_input field;
  USLIP_TRY(uslip_real_values(context, &grids->pool,
                              uslip_find_array(&leaf->arrays, name->name, name->location), &field));
  return uslip_find_mask(context, &grids->pool, leaf, name->location, field, mask);
}

/* The domain has one mask, which must serve for the other steps too. */
static uslip_status compare_masks(measuring* job, const uslip_dataset* then) {
  uslip_context* context = job->run->context;
  uslip_grids* grids = &job->grids;
  for (int64_t n = 0; n < grids->count; ++n) {
    const uint8_t* mask_now = NULL;
    const uint8_t* mask_then = NULL;
    USLIP_TRY(mask_of(context, grids, &grids->leaves[n], &mask_now));
    USLIP_TRY(mask_of(context, grids, &then->leaves[n], &mask_then));
    const int64_t samples = uslip_sample_count(&grids->leaves[n], grids->field.location);
    for (int64_t sample = 0; mask_then && sample < samples; ++sample) {
      if (mask_then[sample] && !(mask_now && mask_now[sample])) {
        return USLIP_FAIL(context, USLIP_BAD_INPUT,
                          "The grid changes between times %g and %g: samples that are data at the "
                          "first are masked at the second. Give every step the same mask.",
                          job->run->outputs->time, then->time);
      }
    }
  }
  return USLIP_OK;
}

static uslip_status borrow_other_field(measuring* job, int other, uslip_input** field) {
  uslip_run* run = job->run;
  uslip_grids* grids = &job->grids;
  uslip_dataset then;
  USLIP_TRY(uslip_other_snapshot(run, run->state, other, &then));
  job->options.intervals[other] = then.time - run->outputs->time;
  const uslip_leaf* leaves_now = grids->leaves;
  grids->leaves = then.leaves;
  const uslip_status status = uslip_borrow_array(run->context, grids, grids->field.name, 3,
                                                 "Magnetic Field, at the step beside this", field);
  grids->leaves = leaves_now;
  USLIP_TRY(status);
  return compare_masks(job, &then);
}

static uslip_status borrow_inputs(measuring* job) {
  uslip_run* run = job->run;
  uslip_grids* grids = &job->grids;
  USLIP_TRY(uslip_borrow_velocity(run, grids, &job->velocity));
  USLIP_TRY(uslip_borrow_array(run->context, grids, uslip_text(run->properties, "ResistivityArray"),
                               1, "Resistivity Array", &job->resistivity));
  for (int other = 0; other < job->options.other_count; ++other) {
    USLIP_TRY(borrow_other_field(job, other, &job->other_b[other]));
  }
  job->arrays =
      uslip_pool_take_zeroed(run->context, &grids->pool, grids->count, sizeof *job->arrays);
  return job->arrays ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

/* Collective. */
static uslip_status join_inputs(measuring* job) {
  uslip_context* context = job->run->context;
  uslip_grids* grids = &job->grids;
  USLIP_TRY(uslip_join_array(context, grids, 3, job->velocity));
  USLIP_TRY(uslip_join_array(context, grids, 1, job->resistivity));
  for (int other = 0; other < job->options.other_count; ++other) {
    USLIP_TRY(uslip_join_array(context, grids, 3, job->other_b[other]));
  }
  for (int64_t n = 0; n < grids->count; ++n) {
    job->arrays[n].velocity = job->velocity[n];
    job->arrays[n].resistivity = job->resistivity[n];
    for (int other = 0; other < job->options.other_count; ++other) {
      job->arrays[n].other_b[other] = job->other_b[other][n];
    }
  }
  return USLIP_OK;
}

static uslip_status add_results(measuring* job) {
  uslip_run* run = job->run;
  uslip_grids* grids = &job->grids;
  USLIP_TRY(uslip_reserve_results(run, uslip_bytes_of_results(grids, 4), "The measured rate"));
  USLIP_TRY(uslip_add_grid_result(run, grids, USLIP_MEASURED_ARRAY, 3, &job->sigma));
  USLIP_TRY(uslip_add_grid_result(run, grids, USLIP_MEASURED_MAGNITUDE_ARRAY, 1, &job->magnitude));
  for (int64_t n = 0; n < grids->count; ++n) {
    job->arrays[n].sigma = job->sigma.own[n];
    job->arrays[n].sigma_magnitude = job->magnitude.own[n];
    uslip_set_role(&run->outputs->leaves[n], USLIP_MEASURED_MAGNITUDE_ARRAY, USLIP_ACTIVE_SCALARS);
  }
  return uslip_write_record_of(run, run->outputs, &grids->record, USLIP_MEASURED_ARRAY);
}

static uslip_status prepare(measuring* job) {
  USLIP_TRY(read_options(job));
  USLIP_TRY(borrow_inputs(job));
  return add_results(job);
}

static void warn_of_doubts(const measuring* job, const uslip_measurement* found) {
  const uslip_run* run = job->run;
  uslip_sentences text = {0};
  if (found->time_error > largest_time_error) {
    uslip_add_sentence(&text,
                       "At time %g the snapshots are too far apart: the error of dB/dt is about "
                       "%.2g times the measured rate. Save them more often.",
                       run->outputs->time, found->time_error);
  }
  if (isnan(found->resistivity)) {
    uslip_add_sentence(&text, "FittedResistivity is NaN, because the resistive rate is zero or "
                              "undefined everywhere.");
  }
  if (job->options.units.system != USLIP_SCALED &&
      uslip_number(run->properties, "TimeScale") == 0) {
    uslip_add_sentence(&text, "The units are physical, so the series' times were taken for "
                              "seconds. Set Time Scale to the seconds in one unit of time.");
  }
  uslip_warn_in_sentences(run, &text);
  if (job->options.units.system == USLIP_SCALED) { /* otherwise Time Scale gives the interval */
    uslip_warn_of_untimed_steps(run, &((const uslip_snapshots*)run->state)->steps);
  }
}

static uslip_status measure(measuring* job) {
  uslip_run* run = job->run;
  uslip_grids* grids = &job->grids;
  uslip_dataset now;
  USLIP_TRY(uslip_together(run, uslip_put_out_snapshot(run, run->state, &now)));
  uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  settings.needs_scales = uslip_integer(run->properties, "Units") == UNITS_OF_THE_INPUT;
  USLIP_TRY(uslip_open_grids(run, &now, &settings, grids));
  uslip_check_field_of_rate(run, &settings, grids);
  USLIP_TRY(uslip_together(run, prepare(job)));
  USLIP_TRY(join_inputs(job));
  uslip_measurement found;
  USLIP_TRY(
      uslip_measure_slippage(run->context, grids->domain, &job->options, job->arrays, &found));
  USLIP_TRY(uslip_finish_grid_result(run, grids, &job->sigma));
  USLIP_TRY(uslip_finish_grid_result(run, grids, &job->magnitude));
  uslip_warn_of_undefined_rates(run, grids, found.undefined,
                                uslip_count_spoiled_ghosts(grids, &job->sigma, 1));
  if (uslip_warn_of_interpolated_steps(run, "dB/dt is no better than from those, and its error is "
                                            "hidden: TimeDerivativeError is NaN")) {
    found.time_error = NAN;
  }
  uslip_choice velocity;
  USLIP_TRY(uslip_share_velocity(run, &now, &velocity));
  uslip_warn_of_velocity_samples(run, grids, &velocity);
  warn_of_doubts(job, &found);
  USLIP_TRY(uslip_add_field_numbers(run, run->outputs, "FittedResistivity", &found.resistivity, 1));
  USLIP_TRY(uslip_add_field_numbers(run, run->outputs, "FitResidual", &found.residual, 1));
  return uslip_add_field_numbers(run, run->outputs, "TimeDerivativeError", &found.time_error, 1);
}

static uslip_status run_measured(uslip_run* run) {
  USLIP_TRY(uslip_take_snapshot(run, run->state));
  if (run->filter->unfinished) {
    return USLIP_OK;
  }
  measuring job = {.run = run};
  const uslip_status status = measure(&job);
  uslip_close_grids(&job.grids);
  return status;
}

const uslip_filter_type uslip_measured_filter = {.name = "USlipMeasuredSlippage",
                                                 .input_count = 1,
                                                 .properties = {uslip_grid_properties, PROPERTIES},
                                                 .state_size = sizeof(uslip_snapshots),
                                                 .release_state = uslip_release_snapshots,
                                                 .schedule = uslip_schedule_snapshots,
                                                 .next_time = uslip_next_snapshot_time,
                                                 .run = run_measured};
