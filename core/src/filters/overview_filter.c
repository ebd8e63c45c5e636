/* USlipOverview: the whole picture at once. This file makes its choices, and overview_parts.c draws
 * them. Every process makes the same choices. */
#include "filters/inner_filter.h"
#include "filters/overview_parts.h"
#include "filters/stale.h"
#include "scene/equal_flux.h"
#include "scene/strongest.h"
#include "trace/tracer.h"
#include "uslip/slippage.h"

#include <string.h>

extern const uslip_filter_type uslip_slippage_filter;

/* Up to this share of the samples of a potential field pass for significant. */
static const double SHARE_BY_CHANCE = 0.01;

/* A third of the lines may start where the rate is only this share of the level. They show the
 * field around the places that slip. */
static const double OUTSKIRTS = 0.2;

enum {
  FLUX_RESOLUTION = 64 /* is enough for a few lines */
};

/* What lasts from one time to the next. */
typedef struct {
  uslip_overview_choices choices;
  bool are_held;
} memory;

static const uslip_property PROPERTIES[] = {USLIP_NUMBER_PROPERTY("Level", 0),
                                            USLIP_NUMBER_PROPERTY("Clearance", -1),
                                            USLIP_NUMBER_PROPERTY("NumberOfLines", 40),
                                            USLIP_NUMBER_PROPERTY("LineLength", 0),
                                            USLIP_NUMBER_PROPERTY("HoldChoices", 0),
                                            USLIP_NUMBER_PROPERTY("WallMargin", 2),
                                            {0}};

static void forget(void* state) {
  memory* kept = state;
  uslip_free(kept->choices.seeds);
  *kept = (memory){0};
}

static bool input_has(const uslip_run* run, const char* name) {
  const uslip_choice choice = uslip_choice_of(name, USLIP_ON_POINTS);
  const uslip_dataset* input = run->inputs;
  return uslip_any_process(run->processes,
                           input->leaf_count > 0 && uslip_find_chosen(input->leaves, &choice));
}

/* An input that has been through USlip keeps its own rates, whose units may be any. */
static uslip_status supply_rates(uslip_overview* overview, uslip_filter** slippage) {
  static const uslip_property settings[] = {USLIP_NUMBER_PROPERTY("OutputCurlB", 0),
                                            USLIP_NUMBER_PROPERTY("OutputSigmaAlpha", 0),
                                            USLIP_NUMBER_PROPERTY("OutputSigmaAlphaMagnitude", 0),
                                            {0}};
  uslip_run* run = overview->run;
  overview->input = *run->inputs;
  if (uslip_text(run->properties, "RateArray")[0] || input_has(run, USLIP_SIGNIFICANT_ARRAY) ||
      input_has(run, uslip_quantity_name(USLIP_SIGMA_MAGNITUDE)) ||
      input_has(run, uslip_quantity_name(USLIP_SIGMA))) {
    return USLIP_OK;
  }
  USLIP_TRY(uslip_run_inner_filter(run, &uslip_slippage_filter, settings, run->inputs, slippage));
  for (const char* warning = NULL; (warning = uslip_filter_take_warning(*slippage));) {
    uslip_warn(run, "%s", warning);
  }
  return uslip_together(
      run, uslip_apply_changes(run, run->inputs, (*slippage)->outputs, &overview->input));
}

static void warn_if_nothing_slips(const uslip_overview* overview, const uslip_census* census) {
  const double share = uslip_positive_share(census);
  if (strcmp(overview->rate_name, USLIP_SIGNIFICANT_ARRAY) == 0 && share < SHARE_BY_CHANCE) {
    uslip_warn(overview->run,
               "Little or nothing is significant: the rate exceeds its error at %.2g%% of the "
               "samples, and chance alone can give %g%%. Try a later time, a finer grid or USlip "
               "Smooth Field. To see the rate anyway, choose SigmaMagnitude as Rate Array.",
               100 * share, 100 * SHARE_BY_CHANCE);
  } else if (share == 0) {
    uslip_warn(overview->run,
               "'%s' is nowhere positive, so there is no isosurface. Try a later time, or another "
               "Rate Array.",
               overview->rate_name);
  }
}

static uslip_status make_room_for_seeds(uslip_run* run, uslip_overview_choices* choices,
                                        int64_t* wanted, double** values) {
  USLIP_TRY(uslip_read_count(run, "NumberOfLines", "Number Of Lines", 0, wanted));
  USLIP_TRY(uslip_require_memory(run->context, 80 * (double)*wanted, "This Number Of Lines"));
  USLIP_NEED(choices->seeds = uslip_allocate(run->context, *wanted, sizeof(vec3)));
  USLIP_NEED(*values = uslip_pool_take(run->context, &run->scratch, *wanted, sizeof **values));
  return USLIP_OK;
}

/* Where nothing slips, the lines show the field itself. */
static uslip_status choose_seeds(const uslip_overview* overview, const uslip_census* census,
                                 uslip_overview_choices* choices) {
  uslip_run* run = overview->run;
  int64_t wanted = 0;
  double* values = NULL;
  USLIP_TRY(uslip_among_lenders(run, &overview->tracing,
                                make_room_for_seeds(run, choices, &wanted, &values)));
  uslip_strong_seeds seeds = {choices->seeds, values, 0};
  USLIP_TRY(uslip_seed_strongest(run->context, &run->scratch, &overview->rates, census,
                                 choices->level, choices->clearance, wanted - wanted / 3, &seeds));
  USLIP_TRY(uslip_seed_strongest(run->context, &run->scratch, &overview->rates, census,
                                 OUTSKIRTS * choices->level, choices->clearance, wanted, &seeds));
  choices->seed_count = seeds.count;
  if (choices->seed_count > 0 || wanted == 0) {
    return USLIP_OK;
  }
  choices->seed_count = wanted;
  const uslip_domain* domain = overview->photosphere.domain;
  const uslip_surface surface = domain->is_ball && !overview->photosphere.is_wall
                                    ? uslip_wall_surface(domain, 0, 1)
                                    : overview->photosphere;
  return uslip_seed_equal_flux(run->context, &run->scratch, &overview->tracing.tracer->sampler,
                               &surface, FLUX_RESOLUTION, &choices->seed_count, choices->seeds,
                               values, NULL);
}

static uslip_status choose(uslip_overview* overview, memory* kept) {
  uslip_run* run = overview->run;
  USLIP_TRY(uslip_photosphere_surface(run, &overview->tracing, &overview->photosphere));
  USLIP_TRY(uslip_find_rates(run, &overview->tracing, &overview->photosphere, &overview->rates,
                             &overview->rate_name));
  uslip_census census;
  USLIP_TRY(uslip_take_census(run->context, &run->scratch, &overview->rates, &census));
  warn_if_nothing_slips(overview, &census);
  if (kept->are_held) {
    return USLIP_OK;
  }
  forget(kept);
  uslip_overview_choices* choices = &kept->choices;
  const double clearance = uslip_number(run->properties, "Clearance");
  const double level = uslip_number(run->properties, "Level");
  choices->clearance =
      clearance >= 0 ? clearance : uslip_choose_clearance(&census, &overview->photosphere);
  choices->level = level > 0 ? level : uslip_choose_level(&census, choices->clearance);
  return choose_seeds(overview, &census, choices);
}

static uslip_status report_choices(const uslip_overview* overview) {
  uslip_run* run = overview->run;
  uslip_dataset* output = &run->outputs[USLIP_ISOSURFACE_PORT];
  USLIP_TRY(uslip_add_field_numbers(run, output, "Level", &overview->choices->level, 1));
  return uslip_add_field_numbers(run, output, "Clearance", &overview->choices->clearance, 1);
}

static uslip_status draw(uslip_overview* overview, memory* kept, uslip_filter** slippage) {
  uslip_run* run = overview->run;
  USLIP_TRY(supply_rates(overview, slippage));
  USLIP_TRY(uslip_update_tracing(run, &overview->input, true, &overview->tracing));
  USLIP_TRY(uslip_together(run, choose(overview, kept)));
  kept->are_held = uslip_is_on(run->properties, "HoldChoices");
  USLIP_TRY(uslip_draw_isosurface(overview));
  USLIP_TRY(uslip_draw_lines(overview));
  USLIP_TRY(uslip_draw_photosphere(overview));
  USLIP_TRY(uslip_draw_nulls(overview));
  uslip_warn_in_sentences(run, overview->findings);
  USLIP_TRY(uslip_together(run, report_choices(overview)));
  return uslip_suggest_view(overview);
}

static uslip_status run_overview(uslip_run* run) {
  memory* kept = run->state;
  uslip_sentences findings = {0};
  uslip_overview overview = {.run = run, .choices = &kept->choices, .findings = &findings};
  uslip_filter* slippage = NULL;
  const uslip_status status = draw(&overview, kept, &slippage);
  uslip_release_tracing(&overview.tracing);
  uslip_filter_destroy(slippage);
  return status;
}

/* Choices are held through time, but not through a change of a property or of the pipeline. */
static uslip_status schedule_overview(uslip_context* context, uslip_filter* filter,
                                      const uslip_times* inputs, uslip_times* outputs) {
  (void)context, (void)inputs, (void)outputs;
  forget(filter->state);
  return USLIP_OK;
}

const uslip_filter_type uslip_overview_filter = {
    .name = "USlipOverview",
    .input_count = 1,
    .extra_output_count = USLIP_NULLS_PORT,
    .properties = {uslip_grid_properties, uslip_seeding_properties, PROPERTIES},
    .state_size = sizeof(memory),
    .release_state = forget,
    .outline = uslip_outline_poly_data,
    .schedule = schedule_overview,
    .run = run_overview};
