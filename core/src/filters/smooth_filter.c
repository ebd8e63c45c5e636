/* USlipSmoothField: the input, with B and the vectors that belong with it smoothed. */
#include "filters/averages.h"
#include "filters/grid_results.h"
#include "filters/smoothing_bias.h"
#include "filters/stale.h"
#include "uslip/smooth.h"

#include <string.h>

enum {
  MOST_VECTORS = 4
};

typedef struct {
  uslip_choice array;
  uslip_input* given; /* one for each block */
  uslip_grid_result result;
} vector;

typedef struct {
  uslip_run* run;
  uslip_grids grids;
  int count;
  vector vectors[MOST_VECTORS];
  bool removed_results;
  int64_t fills; /* in the vectors other than the field */
  uslip_sentences findings;
} smoothing;

static const uslip_property PROPERTIES[] = {USLIP_ARRAY_PROPERTY("MagneticField"),
                                            USLIP_ARRAY_PROPERTY("Velocity"),
                                            USLIP_NUMBER_PROPERTY("Length", 0),
                                            {0}};

/* Collective. `array` is null where the process has none. */
static void include(smoothing* job, const uslip_named_array* array) {
  uslip_choice choice = array ? uslip_choice_of(array->name, array->location) : (uslip_choice){0};
  const bool is_vector = array && array->components == 3;
  bool is_new = uslip_share_first(job->run->processes, is_vector, &choice, sizeof choice);
  for (int n = 0; n < job->count; ++n) {
    is_new &= strcmp(job->vectors[n].array.name, choice.name) != 0;
  }
  if (is_new && choice.location == job->grids.field.location) {
    job->vectors[job->count++].array = choice;
  } else if (is_new) {
    uslip_add_sentence(
        &job->findings,
        "'%s' was not smoothed, because it is on the %ss and '%s' is not. Apply this "
        "filter again, with it as the Magnetic Field.",
        choice.name, uslip_sample_name(choice.location), job->grids.field.name);
  }
}

static const uslip_named_array* array_called(const uslip_grids* grids, const char* name) {
  const uslip_choice choice = uslip_choice_of(name, grids->field.location);
  return grids->count > 0 && name[0] ? uslip_find_chosen(grids->leaves, &choice) : NULL;
}

/* A Gaussian commutes with the curl, so a supplied curl that is smoothed too is still that of B. */
static uslip_status choose_vectors(smoothing* job) {
  uslip_run* run = job->run;
  const uslip_grids* grids = &job->grids;
  const uslip_choice* chosen = uslip_chosen(run->properties, "Velocity");
  const uslip_named_array* velocity = NULL;
  const uslip_status status =
      grids->count > 0 ? uslip_find_velocity(run->context, grids->leaves, chosen, &velocity)
                       : USLIP_OK;
  USLIP_TRY(uslip_together(run, chosen->name[0] ? status : USLIP_OK));
  include(job, array_called(grids, grids->field.name));
  include(job, velocity);
  include(job, array_called(grids, "StaggeredCurlB"));
  include(job, array_called(grids, grids->record.curl_b));
  return USLIP_OK;
}

static uslip_status prepare(smoothing* job) {
  uslip_run* run = job->run;
  uslip_grids* grids = &job->grids;
  USLIP_NEED(uslip_add_leaves(run, 0, grids->count));
  USLIP_TRY(uslip_reserve_results(run, uslip_bytes_of_results(grids, 3 * job->count),
                                  "The smoothed field"));
  for (vector* each = job->vectors; each < job->vectors + job->count; ++each) {
    const char* name = each->array.name;
    const bool is_field = each == job->vectors; /* whose fill values are masked */
    USLIP_TRY(is_field ? uslip_borrow_array(run->context, grids, name, 3, "Field", &each->given)
                       : uslip_borrow_vector(run->context, grids, name, "Velocity or curl",
                                             &each->given, &job->fills));
    USLIP_TRY(uslip_add_grid_result(run, grids, name, 3, &each->result));
  }
  USLIP_TRY(uslip_remove_all_rates(run, grids, &job->removed_results));
  return uslip_write_record(run, run->outputs, &grids->record);
}

static uslip_status smooth(smoothing* job) {
  uslip_run* run = job->run;
  const uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  USLIP_TRY(uslip_open_grids(run, run->inputs, &settings, &job->grids));
  USLIP_TRY(choose_vectors(job));
  USLIP_TRY(uslip_together(run, prepare(job)));
  for (const vector* each = job->vectors; each < job->vectors + job->count; ++each) {
    USLIP_TRY(uslip_join_array(run->context, &job->grids, 3, each->given));
    USLIP_TRY(uslip_smooth_vectors(run->context, job->grids.domain,
                                   uslip_number(run->properties, "Length"), each->given,
                                   each->result.own));
    USLIP_TRY(uslip_finish_grid_result(run, &job->grids, &each->result));
  }
  USLIP_TRY(uslip_record_smoothing(run, &job->grids, uslip_number(run->properties, "Length")));
  if (uslip_any_process(run->processes, job->removed_results)) {
    uslip_add_sentence(&job->findings, "The input's slippage rates were removed, because they "
                                       "belong to the unsmoothed field. Smooth first, and then "
                                       "compute the rates.");
  }
  const double fills = uslip_sum_of_all(run->processes, (double)job->fills);
  if (fills > 0) {
    uslip_add_sentence(
        &job->findings,
        "The velocity or the curl has %.0f fill values, which are NaN in the result.", fills);
  }
  uslip_warn_in_sentences(run, &job->findings);
  return USLIP_OK;
}

static uslip_status run_smooth(uslip_run* run) {
  smoothing job = {.run = run};
  const uslip_status status = smooth(&job);
  uslip_close_grids(&job.grids);
  return status;
}

const uslip_filter_type uslip_smooth_filter = {.name = "USlipSmoothField",
                                               .input_count = 1,
                                               .properties = {uslip_grid_properties, PROPERTIES},
                                               .run = run_smooth};
