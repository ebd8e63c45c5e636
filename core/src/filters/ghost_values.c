#include "filters/ghost_values.h"

#include "filters/grid_results.h"
#include "halo/unmask.h"

/* A hole keeps what it held, which may be the fill value that marks it. */
static void copy_mended(uslip_input given, uslip_input mended, int64_t count, uslip_output to) {
  for (int64_t n = 0; n < count; ++n) {
    const double value = uslip_get(mended, n);
    uslip_set(to, n, isnan(value) ? uslip_get(given, n) : value);
  }
}

/* Whether each block has the array in the field's precision, and its output has no new one. */
static bool can_replace(const uslip_run* run, const uslip_grids* grids, const char* name) {
  const uslip_location location = grids->field.location;
  bool can = name[0];
  for (int64_t n = 0; n < grids->count && can; ++n) {
    const uslip_named_array* array = uslip_find_array(&grids->leaves[n].arrays, name, location);
    can = array && uslip_is_real(array) && (uslip_type)array->type == grids->blocks[n].b.type &&
          !uslip_find_array(&run->outputs->leaves[n].arrays, name, location);
  }
  return can;
}

static uslip_status mend(uslip_run* run, uslip_grids* grids, const char* name, int components) {
  if (uslip_any_process(run->processes, !can_replace(run, grids, name))) {
    return USLIP_OK;
  }
  uslip_context* context = run->context;
  uslip_input* given = NULL;
  USLIP_TRY(
      uslip_together(run, uslip_borrow_array(context, grids, name, components, name, &given)));
  const uslip_input* mended = given;
  USLIP_TRY(uslip_unmask(context, &run->scratch, grids->domain, components, &mended));
  uslip_grid_result result;
  USLIP_TRY(uslip_together(run, uslip_add_grid_result(run, grids, name, components, &result)));
  for (int64_t n = 0; n < grids->count; ++n) {
    copy_mended(given[n], mended[n], components * uslip_box_samples(grids->trims[n].own),
                result.own[n]);
    const uslip_named_array* old =
        uslip_find_array(&grids->leaves[n].arrays, name, grids->field.location);
    if (old->role == USLIP_ACTIVE_VECTORS) {
      uslip_set_role(&run->outputs->leaves[n], name, old->role);
    }
  }
  return uslip_finish_grid_result(run, grids, &result);
}

uslip_status uslip_mend_ghost_values(uslip_run* run, uslip_grids* grids) {
  bool has_ghosts = grids->domain->masks && grids->domain->block_count > 1;
  for (int64_t n = 0; n < grids->count; ++n) {
    has_ghosts |= uslip_has_ghost_layers(&grids->trims[n]);
  }
  if (!uslip_any_process(run->processes, has_ghosts)) {
    return USLIP_OK;
  }
  USLIP_TRY(mend(run, grids, grids->field.name, 3));
  USLIP_TRY(mend(run, grids, grids->record.resistivity, 1));
  USLIP_TRY(mend(run, grids, grids->record.curl_b, 3));
  return mend(run, grids, grids->record.non_ideal, 3);
}
