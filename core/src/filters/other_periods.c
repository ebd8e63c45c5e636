#include "filters/other_periods.h"

#include "domain/periods.h"
#include "halo/end_planes.h"
#include "halo/seam.h"
#include "halo/unmask.h"

enum {
  VECTOR_COUNT = 3
};

/* Only the vectors that enter a result have a say, so that an unrelated array changes nothing. */
static void name_vectors(const uslip_run* run, const uslip_grids* grids,
                         uslip_choice vectors[VECTOR_COUNT]) {
  vectors[0] = *uslip_chosen(run->properties, "NonIdealTerm");
  vectors[1] = *uslip_chosen(run->properties, "SuppliedCurlB");
  vectors[2] = *uslip_chosen(run->properties, "Velocity");
  const uslip_named_array* velocity = NULL;
  if (grids->count > 0 &&
      uslip_find_velocity(run->context, grids->leaves, &vectors[2], &velocity) == USLIP_OK) {
    vectors[2] = uslip_choice_of(velocity->name, velocity->location);
  }
  uslip_share_first(run->processes, grids->count > 0, &vectors[2], sizeof *vectors);
}

/* Seams are judged on vectors. One along the polar axis is the same in every copy of a wedge. */
static uslip_status make_vectors(uslip_context* context, uslip_grids* grids, uslip_input* arrays) {
  const vec3 up = uslip_vector_to_world(grids->domain->frame, (vec3){{0, 0, 1}});
  for (int64_t block = 0; block < grids->count; ++block) {
    const int64_t samples =
        uslip_grid_samples(&grids->domain->grids[grids->domain->first_local + block]);
    const uslip_type type = arrays[block].type;
    const uslip_output vectors = {
        uslip_pool_take(context, &grids->pool, samples, 3 * uslip_type_size(type)), type};
    USLIP_NEED(vectors.data);
    for (int64_t n = 0; n < samples; ++n) {
      vec3_set(vectors, n, vec3_scale(up, uslip_get(arrays[block], n)));
    }
    arrays[block] = uslip_as_input(vectors);
  }
  return USLIP_OK;
}

/* Leaves the period unless the array differs on the end planes, and yet is smooth across a seam.
 * One that is not periodic at all so has no say. */
static uslip_status ask_array(uslip_run* run, uslip_grids* grids, const char* name, int components,
                              uslip_domain view, int c, double* period) {
  if (!name[0] ||
      uslip_any_process(run->processes, !uslip_every_block_has(grids, name, components))) {
    return USLIP_OK;
  }
  uslip_context* context = run->context;
  uslip_input* given = NULL;
  USLIP_TRY(
      uslip_together(run, uslip_borrow_array(context, grids, name, components, name, &given)));
  USLIP_TRY(components == 1 ? uslip_together(run, make_vectors(context, grids, given)) : USLIP_OK);
  const uslip_input* unmasked = given;
  USLIP_TRY(uslip_unmask(context, &grids->pool, grids->domain, 3, &unmasked));
  view.b = (uslip_input*)unmasked;
  uslip_end_planes planes = USLIP_ENDS_MATCH;
  USLIP_TRY(uslip_compare_end_planes(context, &view, c, view.b, &planes));
  if (planes == USLIP_ENDS_DIFFER) {
    double found = 0;
    uslip_seam seam = USLIP_SEAM_ROUGH;
    USLIP_TRY(uslip_smoothest_period(context, &view, c, 0, &found, &seam));
    *period = seam == USLIP_SEAM_SMOOTH ? found : *period;
  }
  return USLIP_OK;
}

/* The period stays 0 if the field shows it well enough, or if nothing else does. */
static uslip_status find_period(uslip_run* run, uslip_grids* grids, int c, double* period) {
  uslip_domain view = uslip_view_of_period(grids->domain, c, grids->domain->period[c]);
  view.period[c] = 0;
  bool is_flat = false;
  USLIP_TRY(uslip_is_flat_at_ends(run->context, &view, c, view.b, &is_flat));
  uslip_choice vectors[VECTOR_COUNT];
  name_vectors(run, grids, vectors);
  for (int n = 0; n < VECTOR_COUNT && is_flat && *period == 0; ++n) {
    USLIP_TRY(ask_array(run, grids, vectors[n].name, 3, view, c, period));
  }
  const char* resistivity = uslip_chosen(run->properties, "ResistivityArray")->name;
  return is_flat && *period == 0 ? ask_array(run, grids, resistivity, 1, view, c, period)
                                 : USLIP_OK;
}

uslip_status uslip_take_periods_from_other_vectors(uslip_run* run,
                                                   const uslip_domain_options* given,
                                                   uslip_grids* grids, bool* changed) {
  const uslip_domain* domain = grids->domain;
  for (int c = 0; c < 3 && domain->b && !domain->cell_centred; ++c) {
    const bool is_whole_turn =
        c == uslip_azimuth_of(domain->geometry) && !uslip_is_periodic_wedge(domain);
    double period = 0;
    if (given->periodic[c] && given->period[c] == 0 && domain->period[c] > 0 && !is_whole_turn) {
      USLIP_TRY(find_period(run, grids, c, &period));
    }
    if (period > 0) {
      grids->record.period[c] = period;
      *changed = true;
    }
  }
  return USLIP_OK;
}
