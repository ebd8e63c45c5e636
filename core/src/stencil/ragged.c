/* Only a piece that has gaps is changed, so a domain that fills a box pays for little more than
 * a look at each block's size. */
#include "stencil/ragged.h"

#include "base/status.h"
#include "domain/neighbours.h"
#include "stencil/gaps.h"

static bool is_thin(const uslip_domain* domain, int64_t block, int needed) {
  bool thin = false;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &domain->grids[block].axes[a];
    thin |= uslip_falls_short(domain, axis, (uslip_range){0, axis->size}, needed);
  }
  return thin;
}

/* Whether a block is too thin for differences, even with all that lies over its faces. */
static bool is_sliver(const uslip_domain* domain, const uslip_formula* formula, int64_t block) {
  bool sliver = false;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &domain->grids[block].axes[a];
    sliver |= uslip_falls_short(domain, axis, axis->known, uslip_shortest_run(formula));
  }
  return sliver;
}

static void add_places(void* count, const uslip_patch_part* part) {
  if (uslip_range_length(part->corrected) == 0) {
    *(int64_t*)count += uslip_transfer_places(&part->transfer);
  }
}

/* How many places the donors fill, if each needs `fewest_points` to interpolate. */
static uslip_status count_filled(uslip_context* context, const uslip_gather* gather,
                                 uslip_patch patch, int fewest_points, int64_t* count) {
  patch.leaves_gaps = true;
  patch.fewest_points = fewest_points;
  *count = 0;
  return uslip_plan_patch(context, gather, &patch, add_places, count);
}

/* Makes room for a full run behind each gap. A cap has every phi already. */
static void widen(const uslip_grid* grid, const uslip_formula* formula, uslip_piece* piece,
                  uslip_patch* patch) {
  const int room = formula->passes * formula->reach + uslip_full_run(formula);
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &grid->axes[a];
    if (!piece->is_cap || axis->coordinate != uslip_azimuth_of(grid->geometry)) {
      const uslip_range wanted = {
          uslip_min(piece->origin[a], piece->window[a].low - room),
          uslip_max(piece->origin[a] + patch->size[a], piece->window[a].high + room)};
      const uslip_range held = uslip_range_overlap(wanted, axis->known);
      if (piece->is_cap && axis->coordinate == uslip_polar_coordinate_of(grid->geometry)) {
        piece->pole += piece->origin[a] - held.low;
      }
      piece->origin[a] = held.low;
      patch->size[a] = uslip_range_length(held);
      patch->values[a] = axis->values + held.low;
    }
  }
}

static uslip_status look_for_gaps(uslip_context* context, const uslip_gather* gather,
                                  int fewest_points, bool can_extrapolate, uslip_patch* patch) {
  int64_t wanted = uslip_patch_samples(patch);
  int64_t filled = 0;
  if (can_extrapolate) { /* then only thin donors leave gaps that matter */
    USLIP_TRY(count_filled(context, gather, *patch, 0, &wanted));
  }
  USLIP_TRY(count_filled(context, gather, *patch, fewest_points, &filled));
  patch->leaves_gaps = filled < wanted;
  patch->fewest_points = fewest_points;
  return USLIP_OK;
}

bool uslip_has_thin_blocks(const uslip_domain* domain, const uslip_formula* formula) {
  bool found = false;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    found |= is_thin(domain, domain->first_local + n, uslip_shortest_run(formula));
  }
  return uslip_any_process(&domain->processes, found);
}

uslip_status uslip_find_ragged_pieces(uslip_context* context, const uslip_gather* gather,
                                      const uslip_formula* formula, bool has_thin_donors,
                                      uslip_division* division) {
  const uslip_domain* domain = gather->domain;
  const int fewest_points = uslip_shortest_run(formula);
  for (int64_t n = 0; n < division->count && domain->block_count > 1; ++n) {
    uslip_patch* patch = &division->patches[n];
    /* A cap reaches all round the axis, which is too far for any block to extrapolate. */
    const bool can_extrapolate =
        !division->pieces[n].is_cap && !is_thin(domain, patch->home, uslip_full_run(formula));
    if (has_thin_donors || !can_extrapolate) {
      USLIP_TRY(look_for_gaps(context, gather, fewest_points, can_extrapolate, patch));
    }
    if (patch->leaves_gaps && !formula->passes_over_gaps) {
      widen(&domain->grids[patch->home], formula, &division->pieces[n], patch);
    }
  }
  return USLIP_OK;
}

void uslip_blank_patch(const uslip_gather* gather, const uslip_patch* patch,
                       const uslip_output* arrays) {
  for (int f = 0; f < gather->field_count; ++f) {
    for (int64_t n = 0; n < uslip_patch_samples(patch) * gather->fields[f].components; ++n) {
      uslip_set(arrays[f], n, NAN);
    }
  }
}

uslip_status uslip_mend_patch(uslip_context* context, const uslip_gather* gather,
                              const uslip_formula* formula, const uslip_patch* patch,
                              const uslip_output* arrays) {
  if (formula->passes_over_gaps) {
    return USLIP_OK;
  }
  if (is_sliver(gather->domain, formula, patch->home)) {
    uslip_blank_patch(gather, patch, arrays);
    return USLIP_OK;
  }
  return patch->leaves_gaps ? uslip_extrapolate_gaps(context, gather, formula, patch, arrays)
                            : USLIP_OK;
}
