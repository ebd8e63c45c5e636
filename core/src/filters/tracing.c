#include "filters/tracing.h"

#include "filters/averages.h"
#include "filters/curl_check.h"
#include "filters/gather.h"
#include "filters/rate_check.h"
#include "halo/lending.h"
#include "halo/unmask.h"
#include "uslip/slippage.h"

#include <stdio.h>
#include <string.h>

const uslip_property uslip_tracing_properties[] = {
    USLIP_ARRAY_PROPERTY("MagneticField"),     USLIP_NUMBER_PROPERTY("Tolerance", 1e-3),
    USLIP_NUMBER_PROPERTY("MaximumLength", 0), USLIP_NUMBER_PROPERTY("MaximumSteps", 100000),
    USLIP_NUMBER_PROPERTY("InnerRadius", 0),   USLIP_NUMBER_PROPERTY("ComputeTransportedSlip", 0),
    USLIP_ARRAY_PROPERTY("SlippageArray"),     {0}};

uslip_trace_limits uslip_trace_limits_of(const uslip_properties* properties) {
  return (uslip_trace_limits){uslip_number(properties, "Tolerance"),
                              uslip_number(properties, "MaximumLength"),
                              uslip_integer(properties, "MaximumSteps")};
}

/* An array that lines integrate, and where the tracer takes it. */
typedef struct {
  const char* name;
  int components;
  size_t member;    /* of uslip_tracer_arrays */
  bool is_recorded; /* USlip used it, so the voltage is wrong without it */
} integrand;

enum {
  INTEGRAND_COUNT = 5
};

static integrand integrand_of(const uslip_record* record, const char* rate, int number) {
  const integrand all[INTEGRAND_COUNT] = {
      {rate, 3, offsetof(uslip_tracer_arrays, sigma), false},
      {uslip_quantity_name(USLIP_SIGMA_ALPHA), 3, offsetof(uslip_tracer_arrays, sigma_alpha),
       false},
      {record->resistivity, 1, offsetof(uslip_tracer_arrays, resistivity), true},
      {record->curl_b, 3, offsetof(uslip_tracer_arrays, curl_b), true},
      {record->non_ideal, 3, offsetof(uslip_tracer_arrays, non_ideal), true}};
  return all[number];
}

/* The rate travels as the companion of the field. CurlB shows if a non-ideal term was mirrored. */
static bool is_integrated(const uslip_record* record, const char* name) {
  bool found = false;
  for (int n = 0; n < INTEGRAND_COUNT; ++n) {
    found |= strcmp(name, integrand_of(record, "", n).name) == 0;
  }
  return found || (record->non_ideal[0] && strcmp(name, uslip_quantity_name(USLIP_CURL_B)) == 0);
}

static bool can_be_carried(const uslip_record* record, const char* name) {
  (void)record;
  return name[0] && strcmp(name, USLIP_GHOST_ARRAY) != 0;
}

static bool all_blocks_have(const uslip_grids* grids, const char* name, int components) {
  return !uslip_any_process(uslip_lenders(grids->domain),
                            !uslip_every_block_has(grids, name, components));
}

/* Collective among the lenders, as are the steps that follow. */
static uslip_status borrow(uslip_context* context, uslip_grids* grids, const char* name,
                           int components, const char* property, uslip_input** blocks) {
  return uslip_agree(context, uslip_lenders(grids->domain),
                     uslip_borrow_array(context, grids, name, components, property, blocks));
}

/* That of the first block of all. */
static uslip_type type_of(const uslip_grids* grids, const uslip_input* blocks) {
  uslip_type type = grids->count > 0 ? blocks->type : USLIP_FLOAT64;
  uslip_share_first(uslip_lenders(grids->domain), grids->count > 0, &type, sizeof type);
  return type;
}

static uslip_status list_integrand(uslip_context* context, uslip_tracing* tracing, integrand wanted,
                                   uslip_tracer_arrays* arrays) {
  uslip_grids* grids = &tracing->grids;
  if (!wanted.name[0]) {
    return USLIP_OK;
  }
  if (!all_blocks_have(grids, wanted.name, wanted.components)) {
    tracing->missing = wanted.is_recorded ? wanted.name : tracing->missing;
    return USLIP_OK;
  }
  uslip_input* blocks = NULL;
  USLIP_TRY(borrow(context, grids, wanted.name, wanted.components, "Input", &blocks));
  USLIP_TRY(uslip_join_array(context, grids, wanted.components, blocks));
  for (int64_t n = 0; n < grids->count; ++n) {
    memcpy((char*)&arrays[n] + wanted.member, &blocks[n], sizeof(uslip_input));
  }
  return USLIP_OK;
}

static bool is_sigma(const char* rate) {
  return strcmp(rate, uslip_quantity_name(USLIP_SIGMA)) == 0;
}

static uslip_status create_tracer(uslip_run* run, uslip_tracing* tracing) {
  uslip_grids* grids = &tracing->grids;
  const char* rate = tracing->settings.rate ? tracing->settings.companion.name : "";
  if (!is_sigma(rate)) { /* Sigma may be absent, but not a rate that the user chose */
    uslip_input* chosen = NULL;
    USLIP_TRY(borrow(run->context, grids, rate, 3, "Slippage Array", &chosen));
  }
  uslip_tracer_arrays* arrays =
      uslip_pool_take_zeroed(run->context, &run->scratch, grids->count, sizeof *arrays);
  const uslip_processes* lenders = uslip_lenders(grids->domain);
  USLIP_TRY(uslip_among_lenders(run, tracing, arrays ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  USLIP_TRY(tracing->settings.rate ? uslip_check_recorded_curl(run, grids) : USLIP_OK);
  for (int n = 0; n < INTEGRAND_COUNT; ++n) {
    USLIP_TRY(list_integrand(run->context, tracing, integrand_of(&grids->record, rate, n), arrays));
  }
  tracing->precision = type_of(grids, grids->domain->b);
  tracing->has_sigma = uslip_any_process(lenders, grids->count > 0 && arrays->sigma.data);
  tracing->has_sigma_alpha =
      uslip_any_process(lenders, grids->count > 0 && arrays->sigma_alpha.data);
  if (tracing->has_sigma || (tracing->has_sigma_alpha && rate[0])) {
    USLIP_TRY(uslip_check_rate(run, grids,
                               tracing->has_sigma ? rate : uslip_quantity_name(USLIP_SIGMA_ALPHA)));
  }
  return uslip_tracer_create(run->context, grids->domain, arrays, &grids->record.units,
                             &tracing->tracer);
}

/* Lines on a gathered domain mend an array only if they meet a mask. A lent one cannot wait for
 * that. */
static uslip_status carry(uslip_context* context, uslip_grids* grids,
                          uslip_carried_array* carried) {
  uslip_input* blocks = NULL;
  USLIP_TRY(borrow(context, grids, carried->name, carried->components, "Input", &blocks));
  USLIP_TRY(uslip_join_sampled_array(context, grids, carried->components, blocks));
  carried->blocks = blocks;
  carried->type = type_of(grids, blocks);
  if (uslip_is_lent(grids->domain)) {
    USLIP_TRY(
        uslip_unmask(context, &grids->pool, grids->domain, carried->components, &carried->blocks));
  }
  return uslip_lend(context, grids->domain, carried->components, &carried->blocks);
}

/* One of the arrays of the first block of all. It has no name unless it lies beside the field. */
static uslip_carried_array candidate(const uslip_grids* grids, int number) {
  uslip_carried_array found = {0};
  if (grids->count > 0 && number < grids->leaves->arrays.count) {
    const uslip_named_array* array = &grids->leaves->arrays.items[number];
    snprintf(found.name, sizeof found.name, "%s",
             array->location == grids->field.location ? array->name : "");
    found.components = array->components;
  }
  uslip_share_first(uslip_lenders(grids->domain), grids->count > 0, &found, sizeof found);
  return found;
}

static uslip_status list_carried(uslip_context* context, uslip_tracing* tracing) {
  uslip_grids* grids = &tracing->grids;
  const uslip_processes* lenders = uslip_lenders(grids->domain);
  int count = grids->count > 0 ? grids->leaves->arrays.count : 0;
  uslip_share_first(lenders, grids->count > 0, &count, sizeof count);
  tracing->carried = uslip_pool_take(context, &grids->pool, count, sizeof *tracing->carried);
  USLIP_TRY(uslip_agree(context, lenders, tracing->carried ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  for (int n = 0; n < count; ++n) {
    uslip_carried_array array = candidate(grids, n);
    if (can_be_carried(&grids->record, array.name) &&
        all_blocks_have(grids, array.name, array.components)) {
      USLIP_TRY(carry(context, grids, &array));
      tracing->carried[tracing->carried_count++] = array;
    }
  }
  return USLIP_OK;
}

static uslip_status make_tracing(uslip_run* run, const uslip_dataset* input, bool carries,
                                 uslip_tracing* tracing) {
  USLIP_TRY(uslip_open_whole_grids(run, input, &tracing->settings,
                                   carries ? can_be_carried : is_integrated, &tracing->grids));
  USLIP_TRY(uslip_together(run, create_tracer(run, tracing)));
  return carries ? uslip_together(run, list_carried(run->context, tracing)) : USLIP_OK;
}

static uslip_status refresh(uslip_run* run, const uslip_dataset* input,
                            uslip_grid_settings settings, bool carries, uslip_tracing* tracing) {
  const bool is_current = input->version != 0 && input->version == tracing->version &&
                          uslip_same_grid_settings(&settings, &tracing->settings) &&
                          run->processes->count == tracing->process_count;
  if (!uslip_any_process(run->processes, !is_current)) {
    return USLIP_OK;
  }
  uslip_release_tracing(tracing); /* first, to free its memory */
  tracing->settings = settings;
  USLIP_TRY(make_tracing(run, input, carries, tracing));
  tracing->version = input->version;
  tracing->process_count = run->processes->count;
  return USLIP_OK;
}

uslip_status uslip_update_tracing_with(uslip_run* run, const uslip_dataset* input,
                                       const uslip_grid_settings* settings, bool carries,
                                       uslip_tracing* tracing) {
  USLIP_TRY(refresh(run, input, *settings, carries, tracing));
  uslip_use_whole_grids(run, &tracing->grids);
  const double radius = uslip_number(run->properties, "InnerRadius");
  USLIP_TRY(uslip_tracer_set_inner_radius(run->context, tracing->tracer, radius));
  if (radius > 0 && !uslip_tracer_has_inner_sphere(tracing->tracer)) {
    uslip_warn(run,
               "The sphere of Inner Radius %g about the origin does not reach the grid's samples, "
               "so it was ignored. Give a larger radius, or 0.",
               radius);
  }
  return USLIP_OK;
}

/* The voltage and VSlipAlpha belong with Sigma, so its record comes first. A tracer has one unit of
 * length, which must then suit the chosen rate too. */
static uslip_status choose_rate(uslip_run* run, const uslip_dataset* input,
                                uslip_grid_settings* settings) {
  const uslip_choice sigma = uslip_choice_of(uslip_quantity_name(USLIP_SIGMA), USLIP_ON_POINTS);
  const uslip_choice* chosen = uslip_chosen(run->properties, "SlippageArray");
  settings->companion = chosen->name[0] ? *chosen : sigma;
  settings->rate = chosen->name[0] ? chosen->name : uslip_quantity_name(USLIP_SIGMA);
  if (is_sigma(settings->rate) ||
      !uslip_any_process(run->processes,
                         input->leaf_count > 0 && uslip_find_chosen(input->leaves, &sigma))) {
    return USLIP_OK;
  }
  settings->rate = uslip_quantity_name(USLIP_SIGMA);
  uslip_found_record of_sigma;
  uslip_found_record of_chosen;
  USLIP_TRY(uslip_find_record(run, input, sigma.name, &of_sigma));
  USLIP_TRY(uslip_find_record(run, input, chosen->name, &of_chosen));
  const bool is_known = of_chosen.is_label || of_chosen.is_renamed;
  if (!is_known && uslip_suffix_of_input(chosen->name)[0]) {
    uslip_warn(run,
               "Array '%s' (Slippage Array) has lost its units in Append Attributes, and is taken "
               "to have those of Sigma. To keep them, make its input the first.",
               chosen->name);
  }
  if (is_known && !uslip_same_scales(&of_sigma.record.units, &of_chosen.record.units)) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "Array '%s' (Slippage Array) is in other units than Sigma. Give the filters "
                      "that made them the same units.",
                      chosen->name);
  }
  return USLIP_OK;
}

uslip_status uslip_update_tracing(uslip_run* run, const uslip_dataset* input, bool carries,
                                  uslip_tracing* tracing) {
  uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  USLIP_TRY(choose_rate(run, input, &settings));
  return uslip_update_tracing_with(run, input, &settings, carries, tracing);
}

uslip_status uslip_among_lenders(const uslip_run* run, const uslip_tracing* tracing,
                                 uslip_status status) {
  return uslip_agree(run->context, uslip_lenders(tracing->grids.domain), status);
}

void uslip_release_tracing(void* tracing) {
  uslip_tracing* held = tracing;
  uslip_tracer_destroy(held->tracer);
  uslip_close_grids(&held->grids);
  *held = (uslip_tracing){0};
}

uslip_status uslip_wants_transported_slip(const uslip_run* run, const uslip_tracing* tracing,
                                          bool* wanted) {
  *wanted = uslip_is_on(run->properties, "ComputeTransportedSlip");
  if (*wanted && !tracing->has_sigma) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "Compute Transported Slip needs the array 'Sigma' beside the magnetic field. "
                      "Apply USlip first.");
  }
  return USLIP_OK;
}
