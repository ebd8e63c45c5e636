/* USlipSeeds: places from which to trace, chosen from the data. The first process has them all. */
#include "filters/seeding.h"
#include "halo/lending.h"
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
  double* numbers; /* these two have one for each seed */
  uslip_named_array values;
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

static uslip_status require_area(const seeding* job) {
  const uslip_surface* surface = &job->surface;
  if (surface->domain->is_ball && !surface->is_wall && surface->height == 0) {
    return USLIP_FAIL(job->run->context, USLIP_BAD_INPUT,
                      "The grid is a full ball, so it has no inner wall to be the photosphere. Set "
                      "Inner Radius or Height, or choose High X or R as Photosphere.");
  }
  return USLIP_OK;
}

static uslip_status seed_equal_flux(seeding* job) {
  uslip_run* run = job->run;
  int64_t resolution = 0;
  double missing = 0;
  job->values.name = "Flux";
  USLIP_TRY(uslip_read_count(run, "Resolution", "Resolution", 2, &resolution));
  USLIP_TRY(uslip_seed_equal_flux(run->context, &run->scratch, &job->tracing->tracer->sampler,
                                  &job->surface, resolution, &job->count, job->seeds, job->numbers,
                                  &missing));
  if (job->count == 0) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "No flux of '%s' passes through the surface. Choose another Photosphere, "
                      "Height or Mode.",
                      job->tracing->grids.field.name);
  }
  if (missing > 0) {
    uslip_warn(run,
               "'%s' is masked or not finite on %.2g%% of the surface. That part has no seeds, and "
               "its flux is left out. To count all the flux, choose a Height or an Inner Radius "
               "that clears it.",
               job->tracing->grids.field.name, 100 * missing);
  }
  return USLIP_OK;
}

static uslip_status seed_strongest(seeding* job) {
  uslip_run* run = job->run;
  const int64_t wanted = job->count;
  const double clearance = job->surface.height;
  uslip_rates rates;
  uslip_census census;
  USLIP_TRY(uslip_find_rates(run, job->tracing, &job->surface, &rates, &job->values.name));
  USLIP_TRY(uslip_take_census(run->context, &run->scratch, &rates, &census));
  uslip_strong_seeds seeds = {job->seeds, job->numbers, 0};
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

static uslip_status make_room(seeding* job) {
  uslip_run* run = job->run;
  USLIP_TRY(uslip_read_count(run, "NumberOfSeeds", "Number Of Seeds", 1, &job->count));
  USLIP_TRY(uslip_require_memory(run->context, 80 * (double)job->count, "This Number Of Seeds"));
  job->seeds = uslip_pool_take(run->context, &run->scratch, job->count, sizeof(vec3));
  USLIP_NEED(job->seeds);
  job->numbers = uslip_pool_take(run->context, &run->scratch, job->count, sizeof *job->numbers);
  USLIP_NEED(job->numbers);
  job->values =
      (uslip_named_array){.role = USLIP_ACTIVE_SCALARS, .components = 1, .data = job->numbers};
  return USLIP_OK;
}

/* The first process chooses, but the strongest samples of a lent domain take all to find. */
static uslip_status choose_points(seeding* job, seeding_mode mode) {
  uslip_run* run = job->run;
  if (mode == STRONGEST_SLIPPAGE && uslip_is_lent(job->surface.domain)) {
    USLIP_TRY(uslip_together(run, make_room(job)));
    return seed_strongest(job);
  }
  if (run->processes->rank > 0 || mode == ON_PHOTOSPHERE) {
    return USLIP_OK;
  }
  USLIP_TRY(make_room(job));
  return mode == EQUAL_FLUX ? seed_equal_flux(job) : seed_strongest(job);
}

static uslip_status write_points(const seeding* job, uslip_leaf* leaf) {
  USLIP_TRY(uslip_make_seeds(job->run, job->seeds, job->count, leaf));
  return uslip_add_copy(job->run, &leaf->arrays, &job->values, 0, job->count);
}

static uslip_status run_seeds(uslip_run* run) {
  seeding job = {.run = run, .tracing = run->state};
  const int mode = uslip_integer(run->properties, "Mode");
  if (mode < ON_PHOTOSPHERE || mode > STRONGEST_SLIPPAGE) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "There is no Mode %d. Choose one from its list.", mode);
  }
  USLIP_TRY(uslip_update_tracing(run, run->inputs, true, job.tracing));
  USLIP_TRY(uslip_together(run, place_surface(&job)));
  USLIP_TRY(mode == STRONGEST_SLIPPAGE ? USLIP_OK : require_area(&job));
  USLIP_TRY(choose_points(&job, (seeding_mode)mode));
  if (run->processes->rank > 0) {
    return USLIP_OK;
  }
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  return mode == ON_PHOTOSPHERE ? uslip_make_surface(run, &job.surface, leaf)
                                : write_points(&job, leaf);
}

const uslip_filter_type uslip_seeds_filter = {
    .name = "USlipSeeds",
    .input_count = 1,
    .properties = {uslip_grid_properties, uslip_seeding_properties, PROPERTIES},
    .state_size = sizeof(uslip_tracing),
    .release_state = uslip_release_tracing,
    .outline = uslip_outline_poly_data,
    .run = run_seeds};
