/* USlip: the input, with the slippage rate and what it is made from. */
#include "base/values.h"
#include "filters/averages.h"
#include "filters/derive.h"
#include "filters/ghost_values.h"
#include "filters/grid_results.h"
#include "filters/slippage_warning.h"
#include "filters/smoothing_bias.h"
#include "filters/stale.h"
#include "uslip/error.h"

#include <stdio.h>
#include <string.h>

typedef struct {
  uslip_run* run;
  uslip_grids grids;
  uslip_slippage_options options;
  bool wanted[USLIP_QUANTITY_COUNT];
  uslip_slippage_arrays* arrays;                   /* one for each block */
  uslip_grid_result results[USLIP_QUANTITY_COUNT]; /* with no components unless wanted */
  bool wants_error;
  uslip_error_arrays* errors; /* one for each block */
  uslip_grid_result error;
  uslip_grid_result significant;
} calculation;

static const uslip_property PROPERTIES[] = {USLIP_ARRAY_PROPERTY("MagneticField"),
                                            USLIP_ARRAY_PROPERTY("ResistivityArray"),
                                            USLIP_ARRAY_PROPERTY("SuppliedCurlB"),
                                            USLIP_ARRAY_PROPERTY("NonIdealTerm"),
                                            USLIP_NUMBER_PROPERTY("Scheme", USLIP_SECOND_ORDER),
                                            USLIP_NUMBER_PROPERTY("IncludeResistivityGradient", 0),
                                            USLIP_NUMBER_PROPERTY("ComputeDecomposition", 0),
                                            USLIP_NUMBER_PROPERTY("ComputeError", 0),
                                            USLIP_NUMBER_PROPERTY("Units", USLIP_SCALED),
                                            USLIP_NUMBER_PROPERTY("LengthScale", 1),
                                            USLIP_NUMBER_PROPERTY("FieldScale", 1),
                                            USLIP_NUMBER_PROPERTY("Resistivity", 1),
                                            USLIP_NUMBER_PROPERTY("OutputCurlB", 1),
                                            USLIP_NUMBER_PROPERTY("OutputAlpha", 1),
                                            USLIP_NUMBER_PROPERTY("OutputSigma", 1),
                                            USLIP_NUMBER_PROPERTY("OutputSigmaAlpha", 1),
                                            USLIP_NUMBER_PROPERTY("OutputSigmaMagnitude", 1),
                                            USLIP_NUMBER_PROPERTY("OutputSigmaAlphaMagnitude", 1),
                                            USLIP_NUMBER_PROPERTY("OutputCurrentDensity", 1),
                                            {0}};

/* Sets the options, and notes in the record how Sigma is computed. */
static void read_properties(calculation* job) {
  const uslip_properties* properties = job->run->properties;
  uslip_record* record = &job->grids.record;
  record->units =
      (uslip_units){(uslip_unit_system)uslip_integer(properties, "Units"),
                    uslip_number(properties, "LengthScale"), uslip_number(properties, "FieldScale"),
                    uslip_number(properties, "Resistivity")};
  memcpy(record->resistivity, uslip_text(properties, "ResistivityArray"), USLIP_NAME_SIZE);
  memcpy(record->curl_b, uslip_text(properties, "SuppliedCurlB"), USLIP_NAME_SIZE);
  memcpy(record->non_ideal, uslip_text(properties, "NonIdealTerm"), USLIP_NAME_SIZE);
  memcpy(record->field, job->grids.field.name, USLIP_NAME_SIZE);
  job->options = (uslip_slippage_options){
      (uslip_scheme)uslip_integer(properties, "Scheme"), record->units,
      uslip_is_on(properties, "IncludeResistivityGradient") && record->resistivity[0]};
  job->wants_error = uslip_is_on(properties, "ComputeError");
}

static bool is_wanted(const calculation* job, uslip_quantity quantity) {
  if (quantity >= USLIP_LAMBDA) {
    return uslip_is_on(job->run->properties, "ComputeDecomposition") &&
           (quantity < USLIP_SIGMA_ETA_ALPHA || job->options.include_resistivity_gradient);
  }
  char property[USLIP_NAME_SIZE];
  snprintf(property, sizeof property, "Output%s", uslip_quantity_name(quantity));
  return uslip_is_on(job->run->properties, property) &&
         (quantity != USLIP_CURRENT_DENSITY || job->options.units.system != USLIP_SCALED);
}

/* Puts a chosen array beside the field, if it is not there but can be made. The output keeps it,
 * since the tracers need it too. */
static uslip_status derive_input(calculation* job, const char* name, bool* averaged) {
  uslip_run* run = job->run;
  uslip_grids* grids = &job->grids;
  uslip_dataset changed;
  USLIP_TRY(uslip_derive_component(run, run->inputs, name));
  USLIP_TRY(uslip_apply_changes(run, run->inputs, run->outputs, &changed));
  USLIP_TRY(uslip_derive_average(run, &changed, name, grids->field.location, averaged));
  USLIP_TRY(uslip_apply_changes(run, run->inputs, run->outputs, &changed));
  grids->leaves = changed.leaves;
  return USLIP_OK;
}

static uslip_status derive_inputs(calculation* job) {
  uslip_run* run = job->run;
  const uslip_grids* grids = &job->grids;
  const char* names[] = {grids->record.resistivity, grids->record.curl_b, grids->record.non_ideal};
  uslip_leaf* copies = uslip_add_leaves(run, 0, grids->count);
  USLIP_TRY(uslip_together(run, copies ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  for (int n = 0; n < 3; ++n) {
    bool averaged = false;
    if (names[n][0]) {
      USLIP_TRY(uslip_together(run, derive_input(job, names[n], &averaged)));
    }
    if (uslip_any_process(run->processes, averaged)) {
      uslip_warn(
          run,
          "Array '%s' was averaged onto the %ss, where '%s' is. That smooths it, and shifts it "
          "at walls and at the faces of blocks. If you can, give both on the same samples.",
          names[n], uslip_sample_name(grids->field.location), grids->field.name);
    }
  }
  return USLIP_OK;
}

/* Collective. */
static uslip_status borrow_input(calculation* job, const char* name, int components,
                                 const char* property, uslip_input** arrays) {
  uslip_context* context = job->run->context;
  uslip_grids* grids = &job->grids;
  USLIP_TRY(uslip_together(
      job->run, components == 3 ? uslip_borrow_vector(context, grids, name, property, arrays, NULL)
                                : uslip_borrow_array(context, grids, name, 1, property, arrays)));
  return uslip_join_array(context, grids, components, *arrays);
}

/* Collective. An agreement must follow. */
static uslip_status borrow_inputs(calculation* job) {
  uslip_context* context = job->run->context;
  uslip_grids* grids = &job->grids;
  const uslip_record* record = &grids->record;
  uslip_input* resistivity = NULL;
  uslip_input* curl_b = NULL;
  uslip_input* non_ideal = NULL;
  USLIP_TRY(borrow_input(job, record->resistivity, 1, "Resistivity Array", &resistivity));
  USLIP_TRY(borrow_input(job, record->curl_b, 3, "Supplied Curl B", &curl_b));
  USLIP_TRY(borrow_input(job, record->non_ideal, 3, "Non Ideal Term", &non_ideal));
  job->arrays = uslip_pool_take(context, &grids->pool, grids->count, sizeof *job->arrays);
  USLIP_NEED(job->arrays);
  for (int64_t n = 0; n < grids->count; ++n) {
    job->arrays[n] = (uslip_slippage_arrays){
        .resistivity = resistivity[n], .curl_b = curl_b[n], .non_ideal = non_ideal[n]};
  }
  return USLIP_OK;
}

static uslip_status choose_results(calculation* job) {
  int components = job->wants_error ? 2 : 0;
  for (uslip_quantity quantity = 0; quantity < USLIP_QUANTITY_COUNT; ++quantity) {
    job->wanted[quantity] = is_wanted(job, quantity);
    const bool is_needed = job->wanted[quantity] || (quantity == USLIP_SIGMA && job->wants_error);
    components += is_needed ? uslip_quantity_components(quantity) : 0;
  }
  return uslip_reserve_results(job->run, uslip_bytes_of_results(&job->grids, components),
                               "USlip's output");
}

static uslip_status add_result(calculation* job, uslip_quantity quantity) {
  uslip_grid_result* result = &job->results[quantity];
  USLIP_TRY(uslip_add_grid_result(job->run, &job->grids, uslip_quantity_name(quantity),
                                  uslip_quantity_components(quantity), result));
  for (int64_t block = 0; block < job->grids.count; ++block) {
    job->arrays[block].results[quantity] = result->own[block];
  }
  return USLIP_OK;
}

/* The error is made from Sigma, whether or not that is put out. */
static uslip_status add_errors(calculation* job) {
  uslip_run* run = job->run;
  const uslip_grids* grids = &job->grids;
  USLIP_TRY(uslip_add_grid_result(run, grids, USLIP_ERROR_ARRAY, 1, &job->error));
  USLIP_TRY(uslip_add_grid_result(run, grids, USLIP_SIGNIFICANT_ARRAY, 1, &job->significant));
  job->errors = uslip_pool_take(run->context, &run->scratch, grids->count, sizeof *job->errors);
  USLIP_NEED(job->errors);
  for (int64_t block = 0; block < grids->count; ++block) {
    job->errors[block] = (uslip_error_arrays){job->error.own[block], job->significant.own[block]};
    uslip_output* sigma = &job->arrays[block].results[USLIP_SIGMA];
    if (!sigma->data) {
      sigma->type = grids->blocks[block].b.type;
      sigma->data =
          uslip_pool_take(run->context, &run->scratch, uslip_box_samples(grids->trims[block].own),
                          3 * uslip_type_size(sigma->type));
      USLIP_NEED(sigma->data);
    }
  }
  return USLIP_OK;
}

static uslip_status prepare(calculation* job) {
  USLIP_TRY(borrow_inputs(job));
  USLIP_TRY(choose_results(job));
  for (uslip_quantity quantity = 0; quantity < USLIP_QUANTITY_COUNT; ++quantity) {
    USLIP_TRY(job->wanted[quantity] ? add_result(job, quantity) : USLIP_OK);
  }
  USLIP_TRY(job->wants_error ? add_errors(job) : USLIP_OK);
  for (int64_t block = 0; block < job->grids.count; ++block) {
    uslip_set_role(&job->run->outputs->leaves[block], uslip_quantity_name(USLIP_SIGMA_MAGNITUDE),
                   USLIP_ACTIVE_SCALARS);
  }
  USLIP_TRY(uslip_remove_stale_results(job->run, &job->grids));
  return uslip_write_record(job->run, job->run->outputs, &job->grids.record);
}

static uslip_status estimate_error(calculation* job) {
  uslip_run* run = job->run;
  int64_t unknown = 0;
  USLIP_TRY(uslip_estimate_slippage_error(run->context, job->grids.domain, &job->options,
                                          job->arrays, job->errors, &unknown));
  USLIP_TRY(uslip_allow_for_smoothing(run, &job->grids, job->arrays, job->errors));
  USLIP_TRY(uslip_finish_grid_result(run, &job->grids, &job->error));
  USLIP_TRY(uslip_finish_grid_result(run, &job->grids, &job->significant));
  const double count = uslip_sum_of_all(run->processes, (double)unknown);
  if (count > 0) {
    uslip_warn(run,
               "SigmaError is also NaN at %.0f %s%s where Sigma is finite, because the wider "
               "differences of the estimate reach bad data. SigmaSignificantMagnitude is 0 there.",
               count, uslip_sample_name(job->grids.field.location), count > 1 ? "s" : "");
  }
  return USLIP_OK;
}

static uslip_status calculate(calculation* job) {
  uslip_run* run = job->run;
  const uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  USLIP_TRY(uslip_open_grids(run, run->inputs, &settings, &job->grids));
  uslip_warn_of_smoothed_seams(run, &job->grids);
  read_properties(job);
  USLIP_TRY(derive_inputs(job));
  USLIP_TRY(uslip_together(run, prepare(job)));
  USLIP_TRY(uslip_mend_ghost_values(run, &job->grids));
  int64_t causes[USLIP_CAUSE_COUNT];
  USLIP_TRY(uslip_compute_slippage_with_causes(run->context, job->grids.domain, &job->options,
                                               job->arrays, causes));
  for (uslip_quantity quantity = 0; quantity < USLIP_QUANTITY_COUNT; ++quantity) {
    if (job->wanted[quantity]) {
      USLIP_TRY(uslip_finish_grid_result(run, &job->grids, &job->results[quantity]));
    }
  }
  uslip_warn_of_undefined_rates(
      run, &job->grids, causes,
      uslip_count_spoiled_ghosts(&job->grids, job->results, USLIP_QUANTITY_COUNT));
  return job->wants_error ? estimate_error(job) : USLIP_OK;
}

static uslip_status run_slippage(uslip_run* run) {
  calculation job = {.run = run};
  const uslip_status status = calculate(&job);
  uslip_close_grids(&job.grids);
  return status;
}

const uslip_filter_type uslip_slippage_filter = {.name = "USlip",
                                                 .input_count = 1,
                                                 .properties = {uslip_grid_properties, PROPERTIES},
                                                 .run = run_slippage};
