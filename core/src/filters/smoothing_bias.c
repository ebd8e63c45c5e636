#include "filters/smoothing_bias.h"

#include "smooth/near_walls.h"

static const char LENGTH_ARRAY[] = "USlipSmoothingLength";

static double length_in(const uslip_named_arrays* arrays) {
  const uslip_named_array* array = uslip_find_array(arrays, LENGTH_ARRAY, USLIP_IN_FIELD_DATA);
  return array && uslip_value_count(array) > 0 ? uslip_value_at(array, 0) : 0;
}

/* Collective. 0 if the input was not smoothed. The length travels as a record does. */
static double earlier_length(const uslip_run* run) {
  const uslip_dataset* input = run->inputs;
  double length = fmax(length_in(&input->fields), length_in(&input->upstream_fields));
  for (int64_t n = 0; n < input->leaf_count; ++n) {
    length = fmax(length, length_in(&input->leaves[n].arrays));
  }
  return uslip_largest_of_all(run->processes, length);
}

uslip_status uslip_record_smoothing(uslip_run* run, double length) {
  const double total = hypot(earlier_length(run), length);
  return uslip_together(run, uslip_add_field_numbers(run, run->outputs, LENGTH_ARRAY, &total, 1));
}

static void doubt_rate(uslip_output sigma, const uslip_error_arrays* errors, int64_t sample) {
  const double rate = vec3_length(vec3_get(uslip_as_input(sigma), sample));
  if (rate > uslip_get(uslip_as_input(errors->error), sample)) {
    uslip_set(errors->error, sample, rate);
    uslip_set(errors->significant_magnitude, sample, 0);
  }
}

uslip_status uslip_allow_for_smoothing(uslip_run* run, const uslip_domain* domain,
                                       const uslip_slippage_arrays* rates,
                                       const uslip_error_arrays* errors) {
  const double length = earlier_length(run);
  if (!(length > 0)) {
    return USLIP_OK;
  }
  bool** is_near = NULL;
  const uslip_status status =
      uslip_find_near_walls(run->context, &run->scratch, domain, length, &is_near);
  if (status == USLIP_BAD_INPUT) { /* a grid that Smooth Field would refuse */
    uslip_warn(run,
               "The grid has changed since it was smoothed, so SigmaError leaves out the bias "
               "within %g of its walls. Apply USlip straight after USlip Smooth Field.",
               3 * length);
    return USLIP_OK;
  }
  for (int64_t n = 0; n < domain->local_count && status == USLIP_OK; ++n) {
    const int64_t samples = uslip_grid_samples(&domain->grids[domain->first_local + n]);
    for (int64_t sample = 0; sample < samples; ++sample) {
      if (is_near[n][sample]) {
        doubt_rate(rates[n].results[USLIP_SIGMA], &errors[n], sample);
      }
    }
  }
  return status;
}
