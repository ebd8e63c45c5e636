#include "filters/grid_results.h"

#include "base/values.h"

double uslip_bytes_of_results(const uslip_grids* grids, int components) {
  double bytes = 0;
  for (int64_t n = 0; n < grids->count; ++n) {
    const int64_t samples = uslip_sample_count(&grids->leaves[n], grids->field.location);
    const double copies = uslip_has_ghost_layers(&grids->trims[n]) ? 2 : 1;
    bytes += copies * (double)samples * (double)uslip_type_size(grids->blocks[n].b.type);
  }
  return components * bytes;
}

uslip_status uslip_add_grid_result(uslip_run* run, const uslip_grids* grids, const char* name,
                                   int components, uslip_grid_result* result) {
  const uslip_location location = grids->field.location;
  uslip_output* lists =
      uslip_pool_take(run->context, &run->scratch, 2 * grids->count, sizeof *lists);
  USLIP_NEED(lists);
  *result = (uslip_grid_result){components, lists, lists + grids->count};
  for (int64_t n = 0; n < grids->count; ++n) {
    const uslip_type type = grids->blocks[n].b.type;
    USLIP_TRY(uslip_add_reals(run, &run->outputs->leaves[n].arrays, name, location, type,
                              components, uslip_sample_count(&grids->leaves[n], location),
                              &result->whole[n]));
    result->own[n] = result->whole[n];
    if (uslip_has_ghost_layers(&grids->trims[n])) {
      result->own[n].data =
          uslip_pool_take(run->context, &run->scratch, uslip_box_samples(grids->trims[n].own),
                          components * uslip_type_size(type));
      USLIP_NEED(result->own[n].data);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_finish_grid_result(uslip_run* run, const uslip_grids* grids,
                                      const uslip_grid_result* result) {
  bool has_ghosts = false;
  for (int64_t n = 0; n < grids->count; ++n) {
    has_ghosts |= uslip_has_ghost_layers(&grids->trims[n]);
  }
  if (!uslip_any_process(run->processes, has_ghosts)) {
    return USLIP_OK;
  }
  uslip_input* own = uslip_pool_take(run->context, &run->scratch, grids->count, sizeof *own);
  USLIP_TRY(uslip_together(run, own ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  for (int64_t n = 0; n < grids->count; ++n) {
    own[n] = uslip_as_input(result->own[n]);
  }
  return uslip_restore_ghost_layers(run->context, grids->domain, grids->trims, result->components,
                                    own, result->whole);
}

static bool is_spoiled(const uslip_grid_result* results, int result_count, int64_t block,
                       int64_t sample) {
  bool spoiled = false;
  for (const uslip_grid_result* result = results; result < results + result_count; ++result) {
    for (int c = 0; c < result->components; ++c) {
      spoiled |= !isfinite(
          uslip_get(uslip_as_input(result->whole[block]), sample * result->components + c));
    }
  }
  return spoiled;
}

int64_t uslip_count_spoiled_ghosts(const uslip_grids* grids, const uslip_grid_result* results,
                                   int result_count) {
  int64_t count = 0;
  for (int64_t n = 0; n < grids->count; ++n) {
    const uslip_trim* trim = &grids->trims[n];
    const int64_t samples = uslip_has_ghost_layers(trim) ? uslip_box_samples(trim->all) : 0;
    for (int64_t sample = 0; sample < samples; ++sample) {
      count +=
          uslip_is_in_ghost_layer(trim, sample) && is_spoiled(results, result_count, n, sample);
    }
  }
  return count;
}
