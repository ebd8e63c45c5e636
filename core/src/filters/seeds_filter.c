/* USlipSeeds: places from which to trace, chosen from the data. The first process has them all. */
#include "filters/seeding.h"
#include "scene/equal_flux.h"
#include "scene/strongest.h"
#include "trace/tracer.h"

typedef enum {
  ON_PHOTOSPHERE = 0,
  EQUAL_FLUX = 1,
  STRONGEST_SLIPPAGE = 2
} seeding_mode;

typedef struct {
  uslip_run* run;
  uslip_tracing* tracing;
  uslip_surface surface;
  int64_t count;
  vec3* seeds;
  uslip_named_array values; /* one for each seed */
} seeding;

static const uslip_property PROPERTIES[] = {USLIP_NUMBER_PROPERTY("Mode", ON_PHOTOSPHERE),
                                            USLIP_NUMBER_PROPERTY("Height", 0),
                                            USLIP_NUMBER_PROPERTY("NumberOfSeeds", 100),
                                            {0}};

static uslip_status place_surface(seeding* job) {
  uslip_surface* surface = &job->surface;
  USLIP_TRY(uslip_photosphere_surface(job->run, job->tracing, surface));
  surface->height = uslip_number(job->run->properties, "Height");
  if (!(surface->height >= 0 && surface->height <= surface->depth * (1 + 1e-6))) {
    return USLIP_FAIL(job->run->context, USLIP_BAD_INPUT,
                      "Height is %g, which is outside the grid. Choose one from 0 to %g.",
                      surface->height, surface->depth);
  }
  return USLIP_OK;
}

static uslip_status seed_equal_flux(seeding* job, double* fluxes) {
  uslip_run* run = job->run;
  int64_t resolution = 0;
  job->values.name = "Flux";
  USLIP_TRY(uslip_read_count(run, "Resolution", "Resolution", 2, &resolution));
  USLIP_TRY(uslip_seed_equal_flux(run->context, &run->scratch, &job->tracing->tracer->sampler,
                                  &job->surface, resolution, &job->count, job->seeds, fluxes));
  if (job->count == 0) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "No flux of '%s' passes through the surface. Choose another Photosphere, "
                      "Height or Mode.",
                      job->tracing->grids.field.name);
  }
  return USLIP_OK;
}

static uslip_status seed_strongest(seeding* job, double* seed_rates) {
  uslip_run* run = job->run;
  const int64_t wanted = job->count;
  const double clearance = job->surface.height;
  uslip_rates rates;
  uslip_census census;
  USLIP_TRY(uslip_find_rates(run, job->tracing, &job->surface, &rates, &job->values.name));
  USLIP_TRY(uslip_take_census(run->context, &run->scratch, &rates, &census));
  uslip_strong_seeds seeds = {.positions = job->seeds};
  seeds.rates = seed_rates;
  USLIP_TRY(uslip_seed_strongest(run->context, &run->scratch, &rates, &census,
                                 uslip_choose_level(&census, clearance), clearance, wanted,
                                 &seeds));
  job->count = seeds.count;
  if (job->count < wanted) {
    uslip_warn(run,
               "There are only %lld seeds, not %lld: no more places were found where '%s' is "
               "positive. Lower Number Of Seeds or Height, or choose another Mode.",
               (long long)job->count, (long long)wanted, job->values.name);
  }
  return USLIP_OK;
}

static uslip_status make_points(seeding* job, seeding_mode mode, uslip_leaf* leaf) {
  uslip_run* run = job->run;
  USLIP_TRY(uslip_read_count(run, "NumberOfSeeds", "Number Of Seeds", 1, &job->count));
  USLIP_TRY(uslip_require_memory(run->context, 80 * (double)job->count, "This Number Of Seeds"));
  job->seeds = uslip_pool_take(run->context, &run->scratch, job->count, sizeof(vec3));
  USLIP_NEED(job->seeds);
  double* values = uslip_pool_take(run->context, &run->scratch, job->count, sizeof *values);
  USLIP_NEED(values);
  job->values = (uslip_named_array){.role = USLIP_ACTIVE_SCALARS, .components = 1, .data = values};
  USLIP_TRY(mode == EQUAL_FLUX ? seed_equal_flux(job, values) : seed_strongest(job, values));
  USLIP_TRY(uslip_make_seeds(run, job->seeds, job->count, leaf));
  return uslip_add_copy(run, &leaf->arrays, &job->values, 0, job->count);
}

static uslip_status run_seeds(uslip_run* run) {
  seeding job = {.run = run, .tracing = run->state};
  const int mode = uslip_integer(run->properties, "Mode");
  if (mode < ON_PHOTOSPHERE || mode > STRONGEST_SLIPPAGE) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "There is no Mode %d. Choose one from its list.", mode);
  }
  USLIP_TRY(uslip_update_tracing(run, run->inputs, true, job.tracing));
  USLIP_TRY(place_surface(&job));
  if (run->processes->rank > 0) {
    return USLIP_OK;
  }
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  return mode == ON_PHOTOSPHERE ? uslip_make_surface(run, &job.surface, leaf)
                                : make_points(&job, (seeding_mode)mode, leaf);
}

const uslip_filter_type uslip_seeds_filter = {
    .name = "USlipSeeds",
    .input_count = 1,
    .properties = {uslip_grid_properties, uslip_seeding_properties, PROPERTIES},
    .state_size = sizeof(uslip_tracing),
    .release_state = uslip_release_tracing,
    .outline = uslip_outline_poly_data,
    .run = run_seeds};
