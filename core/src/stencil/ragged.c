/* Only a piece that has gaps is changed, so a domain that fills a box pays for little more than
 * a look at each block's size. */
#include "stencil/ragged.h"

#include "base/status.h"
#include "stencil/gaps.h"

/* Whether a range of an axis has fewer samples than are needed, although the domain is wider. */
static bool falls_short(const uslip_domain* domain, const uslip_axis* axis, uslip_range range,
                        int needed) {
  const int c = axis->coordinate;
  if (uslip_range_length(range) >= needed || domain->symmetric[c]) {
    return false;
  }
  /* The centres of finer cells lie nearer to the walls, by less than one of these cells in all. */
  const double spacing = fmax(uslip_axis_end_spacing(axis, 0), uslip_axis_end_spacing(axis, 1));
  const double slack = (domain->cell_centred ? 0.99 * spacing : 0) + 2 * axis->rounding;
  const double span = fabs(axis->values[range.high - 1] - axis->values[range.low]);
  return span + slack < domain->high[c] - domain->low[c];
}

static bool is_thin(const uslip_domain* domain, const uslip_formula* formula, int64_t block) {
  bool thin = false;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &domain->grids[block].axes[a];
    thin |= falls_short(domain, axis, (uslip_range){0, axis->size}, uslip_full_run(formula));
  }
  return thin;
}

/* Whether a block is too thin for differences, even with all that lies over its faces. */
static bool is_sliver(const uslip_domain* domain, const uslip_formula* formula, int64_t block) {
  bool sliver = false;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &domain->grids[block].axes[a];
    sliver |= falls_short(domain, axis, axis->known, uslip_shortest_run(formula));
  }
  return sliver;
}

static void count_covered(void* count, const uslip_patch_part* part) {
  if (uslip_range_length(part->corrected) == 0) {
    *(int64_t*)count += uslip_transfer_places(&part->transfer);
  }
}

/* Makes room for a full run behind each gap. A cap has every phi already. */
static void widen(const uslip_grid* grid, const uslip_formula* formula, uslip_piece* piece,
                  uslip_patch* patch) {
  const int room = uslip_full_run(formula) + 1;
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

uslip_status uslip_find_ragged_pieces(uslip_context* context, const uslip_gather* gather,
                                      const uslip_formula* formula, uslip_division* division) {
  const uslip_domain* domain = gather->domain;
  for (int64_t n = 0; n < division->count && domain->block_count > 1; ++n) {
    uslip_patch* patch = &division->patches[n];
    /* A cap reaches all round the axis, which is too far for any block to extrapolate. */
    if (division->pieces[n].is_cap || is_thin(domain, formula, patch->home)) {
      int64_t covered = 0;
      patch->leaves_gaps = true;
      USLIP_TRY(uslip_plan_patch(context, gather, patch, count_covered, &covered));
      patch->leaves_gaps = covered < uslip_patch_samples(patch);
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
