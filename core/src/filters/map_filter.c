/* USlipFieldLineMap: the seeds, with properties of the whole field line through each. */
#include "base/values.h"
#include "filters/line_warnings.h"
#include "filters/past.h"
#include "filters/seed_shares.h"
#include "filters/separatrix_marks.h"
#include "filters/stale.h"
#include "filters/tracing.h"
#include "uslip/separatrices.h"

#include <stdio.h>

typedef struct {
  bool wanted;
  const char* name;
  int components;
  uslip_type type;
  uslip_output* place;
} result;

typedef struct {
  uslip_run* run;
  const uslip_tracing* tracing;
  uslip_seed_share seeds;
  uslip_map_options options;
  uslip_map_arrays arrays;
  int32_t* polarities;
  uslip_named_arrays results; /* the same arrays, for this process's share of the seeds */
} mapping;

static const uslip_property PROPERTIES[] = {USLIP_NUMBER_PROPERTY("Photosphere", 0),
                                            USLIP_NUMBER_PROPERTY("ComputeSquashingFactor", 1),
                                            USLIP_NUMBER_PROPERTY("ComputeTwist", 1),
                                            USLIP_NUMBER_PROPERTY("ComputeVoltage", 1),
                                            USLIP_NUMBER_PROPERTY("ComputeSlip", 1),
                                            USLIP_NUMBER_PROPERTY("MarkSeparatrices", 0),
                                            {0}};

static uslip_status add_wanted(mapping* job, const result* choices, int choice_count) {
  const int64_t count = job->seeds.count;
  size_t bytes_per_seed = 4 * sizeof(int32_t);
  for (const result* choice = choices; choice < choices + choice_count; ++choice) {
    bytes_per_seed += choice->wanted ? choice->components * uslip_type_size(choice->type) : 0;
  }
  char subject[64];
  snprintf(subject, sizeof subject, "A map of %lld seeds", (long long)count);
  USLIP_TRY(uslip_reserve_results(job->run, (double)bytes_per_seed * (double)count, subject));
  for (const result* choice = choices; choice < choices + choice_count; ++choice) {
    if (choice->wanted) {
      USLIP_TRY(uslip_add_reals(job->run, &job->results, choice->name, USLIP_ON_POINTS,
                                choice->type, choice->components, count, choice->place));
    }
  }
  return USLIP_OK;
}

static uslip_status add_real_results(mapping* job) {
  const uslip_properties* properties = job->run->properties;
  const uslip_tracing* tracing = job->tracing;
  const bool squashing = uslip_is_on(properties, "ComputeSquashingFactor");
  const bool twist = uslip_is_on(properties, "ComputeTwist");
  const bool voltage = uslip_is_on(properties, "ComputeVoltage");
  const bool slip = uslip_is_on(properties, "ComputeSlip");
  if ((twist || voltage) && tracing->missing) {
    return USLIP_FAIL(job->run->context, USLIP_BAD_INPUT,
                      "USlip used the array '%s', which the input no longer has. Pass it on, or "
                      "switch off Compute Twist and Compute Voltage.",
                      tracing->missing);
  }
  bool transported = false;
  USLIP_TRY(uslip_wants_transported_slip(job->run, tracing, &transported));
  const uslip_type real = tracing->precision;
  uslip_map_arrays* to = &job->arrays;
  const result choices[] = {
      {squashing, "Q", 1, real, &to->q},
      {squashing, "QPerp", 1, real, &to->q_perp},
      {squashing, "SLogQ", 1, real, &to->signed_log_q},
      {squashing, "SLogQPerp", 1, real, &to->signed_log_q_perp},
      {twist, "Twist", 1, real, &to->twist},
      {voltage, "Voltage", 1, real, &to->voltage},
      {true, "Length", 1, real, &to->length},
      {slip && tracing->has_sigma, "VSlip", 3, real, &to->v_slip},
      {slip && tracing->has_sigma_alpha, "VSlipAlpha", 3, real, &to->v_slip_alpha},
      {transported, "VSlipTransported", 3, real, &to->v_slip_transported},
      {true, "BackwardFoot", 3, USLIP_FLOAT64, &to->backward_foot},
      {true, "ForwardFoot", 3, USLIP_FLOAT64, &to->forward_foot}};
  return add_wanted(job, choices, sizeof choices / sizeof *choices);
}

static uslip_status add_codes(mapping* job, const char* name, int32_t** place) {
  *place = uslip_add_codes(job->run, &job->results, name, USLIP_ON_POINTS, job->seeds.count);
  return *place ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

static uslip_status add_results(mapping* job) {
  USLIP_TRY(add_real_results(job));
  USLIP_TRY(add_codes(job, "Connectivity", &job->arrays.connectivity));
  USLIP_TRY(add_codes(job, "BackwardEnd", &job->arrays.backward_end));
  USLIP_TRY(add_codes(job, "ForwardEnd", &job->arrays.forward_end));
  return add_codes(job, "Polarity", &job->polarities);
}

static uslip_status map_share(mapping* job) {
  uslip_context* context = job->run->context;
  uslip_tracer* tracer = job->tracing->tracer;
  int32_t photosphere = 0;
  USLIP_TRY(uslip_trace_map(context, tracer, &job->options, job->seeds.points, job->seeds.count,
                            &job->arrays));
  USLIP_TRY(uslip_find_photosphere(context, tracer, &job->options, &photosphere));
  for (int64_t n = 0; n < job->seeds.count; ++n) {
    job->polarities[n] =
        uslip_polarity(job->arrays.backward_end[n], job->arrays.forward_end[n], photosphere);
  }
  return USLIP_OK;
}

static uslip_status finish_leaves(const mapping* job, const uslip_dataset* source) {
  for (int64_t n = 0; n < source->leaf_count; ++n) {
    uslip_leaf* copy = &job->run->outputs->leaves[n];
    uslip_set_role(copy, job->arrays.q.data ? "SLogQ" : "Connectivity", USLIP_ACTIVE_SCALARS);
    USLIP_TRY(uslip_remove_stale_map(job->run, &source->leaves[n], copy));
  }
  return USLIP_OK;
}

/* Twist and voltage are made anew from the arrays that USlip used, which are known by name alone.
 * B itself may be another, unless it has a scale that the voltage would then get twice. */
static void warn_of_overwritten_array(const mapping* job) {
  const uslip_grids* grids = &job->tracing->grids;
  const uslip_record* record = &grids->record;
  const bool twist = uslip_is_on(job->run->properties, "ComputeTwist");
  const bool voltage = uslip_is_on(job->run->properties, "ComputeVoltage");
  const char* used[] = {twist || voltage ? record->curl_b : "", voltage ? record->resistivity : "",
                        voltage ? record->non_ideal : "",
                        voltage && record->units.field_scale != 1 ? grids->field.name : ""};
  for (size_t n = 0; n < sizeof used / sizeof *used; ++n) {
    if (used[n][0] && uslip_is_overwritten(job->run, used[n])) {
      uslip_warn(job->run,
                 "USlip used the array '%s', but a later filter has overwritten it, so Voltage or "
                 "Twist is wrong. Give that filter's result another name.",
                 used[n]);
    }
  }
}

static uslip_status run_map(uslip_run* run) {
  mapping job = {.run = run,
                 .tracing = run->state,
                 .options = {uslip_trace_limits_of(run->properties),
                             (uslip_line_end)uslip_integer(run->properties, "Photosphere")}};
  const uslip_dataset* source = &run->inputs[1];
  USLIP_TRY(uslip_update_tracing(run, &run->inputs[0], false, run->state));
  USLIP_TRY(uslip_share_seeds(run, source, &job.seeds));
  USLIP_TRY(uslip_together(run, add_results(&job)));
  USLIP_TRY(uslip_together(run, map_share(&job)));
  USLIP_TRY(uslip_return_to_seeds(run, source, &job.seeds, &job.results, 0));
  if (uslip_is_on(run->properties, "MarkSeparatrices")) {
    USLIP_TRY(uslip_mark_separatrices(run, job.tracing->tracer, &job.options, source));
  }
  USLIP_TRY(uslip_together(run, finish_leaves(&job, source)));
  uslip_warn_of_guessed_photosphere(run, job.tracing);
  warn_of_overwritten_array(&job);
  return uslip_warn_of_map(run, &job.arrays, &job.seeds);
}

const uslip_filter_type uslip_map_filter = {
    .name = "USlipFieldLineMap",
    .input_count = 2,
    .properties = {uslip_grid_properties, uslip_tracing_properties, PROPERTIES},
    .state_size = sizeof(uslip_tracing),
    .release_state = uslip_release_tracing,
    .outline = uslip_outline_seeds,
    .run = run_map};
