/* The window is cut into pieces as a block is, and all their patches are read with one question. */
#include "stencil/window.h"

#include "base/status.h"
#include "domain/collapse.h"
#include "halo/lending.h"
#include "stencil/run_piece.h"

typedef struct {
  const uslip_domain* domain;
  int64_t uncopied; /* places of a patch */
} coverage;

static void count_copies(void* data, const uslip_patch_part* part) {
  coverage* found = data;
  if (uslip_transfer_is_copy(found->domain, &part->transfer)) {
    found->uncopied -= uslip_transfer_places(&part->transfer);
  }
}

static uslip_status count_uncopied(uslip_context* context, coverage* found) {
  const uslip_domain* domain = found->domain;
  const uslip_gather gather = {.domain = domain, .rule = USLIP_FROM_NEAREST_LEVEL};
  for (int64_t block = domain->first_local; uslip_is_local(domain, block); ++block) {
    const uslip_axis* axes = domain->grids[block].axes;
    uslip_patch patch = uslip_window_patch(
        domain, block, (uslip_range[]){axes[0].known, axes[1].known, axes[2].known});
    patch.leaves_gaps = true;
    found->uncopied += uslip_patch_samples(&patch);
    USLIP_TRY(uslip_plan_patch(context, &gather, &patch, count_copies, found));
  }
  return USLIP_OK;
}

static bool touches_axis(const uslip_grid* grid) {
  bool touches = false;
  for (const uslip_axis* axis = grid->axes; axis < grid->axes + 3; ++axis) {
    touches |= uslip_is_on_polar_axis(grid->geometry, axis, 0) ||
               uslip_is_on_polar_axis(grid->geometry, axis, axis->size - 1);
  }
  return touches;
}

/* Whether some results are taken from other results, or are known only within their own block. */
static bool needs_whole_blocks(const uslip_domain* domain, bool reaches) {
  bool found = domain->masks || (reaches && uslip_is_periodic_wedge(domain));
  for (int n = 0; n < 6; ++n) {
    found |= domain->sides[n / 2][n % 2].is_collapsed;
  }
  for (int64_t block = domain->first_local; uslip_is_local(domain, block); ++block) {
    const uslip_grid* grid = &domain->grids[block];
    uslip_range centre[3];
    found |= uslip_window_at_centre(grid, centre) || (reaches && touches_axis(grid));
  }
  return found;
}

uslip_status uslip_suits_windows(uslip_context* context, const uslip_domain* domain, bool reaches,
                                 bool* suits) {
  coverage found = {domain, 0};
  USLIP_TRY(uslip_agree(context, &domain->processes, count_uncopied(context, &found)));
  *suits = !uslip_any_process(&domain->processes,
                              found.uncopied > 0 || needs_whole_blocks(domain, reaches));
  return USLIP_OK;
}

static uslip_job window_job(const uslip_formula* formula, const uslip_grid* grid,
                            const uslip_range window[3], uslip_output result) {
  uslip_job job = {.formula = formula, .grid = *grid, .results = {result}};
  for (int a = 0; a < 3; ++a) {
    job.stride[a] = a == 0 ? 1 : job.stride[a - 1] * uslip_range_length(window[a - 1]);
    job.first -= window[a].low * job.stride[a];
  }
  return job;
}

static uslip_status run_pieces(uslip_context* context, const uslip_domain* domain,
                               const uslip_division* division, uslip_job job,
                               uslip_workspace* workspace) {
  const uslip_field fields[] = {{domain->b, 3}, {domain->points, 3}};
  const int inputs[] = {USLIP_IN_FIELD, USLIP_IN_POINTS};
  const int count = domain->points ? 2 : 1;
  double* values = NULL;
  USLIP_TRY(uslip_read_patches(context, &workspace->pool, domain, fields, count, division->patches,
                               division->count, &values));
  for (int64_t n = 0; n < division->count; ++n) {
    const uslip_patch* patch = &division->patches[n];
    for (int f = 0; f < count; ++f, values += 3 * uslip_patch_samples(patch)) {
      job.inputs[inputs[f]] = (uslip_input){values, USLIP_FLOAT64};
    }
    USLIP_TRY(uslip_run_piece(context, domain, &division->pieces[n], patch, job, workspace));
  }
  return USLIP_OK;
}

uslip_status uslip_run_formula_in_window(uslip_context* context, const uslip_domain* domain,
                                         const uslip_formula* formula, int64_t block,
                                         const uslip_range window[3], uslip_output result) {
  uslip_workspace workspace = {0};
  uslip_division division;
  uslip_status status =
      uslip_divide_window(context, &workspace.pool, domain, formula, block, window, &division);
  if (status == USLIP_OK) {
    status = run_pieces(context, domain, &division,
                        window_job(formula, &domain->grids[block], window, result), &workspace);
  }
  uslip_pool_release(&workspace.pool);
  return status;
}
