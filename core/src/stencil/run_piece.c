#include "stencil/run_piece.h"

#include "base/status.h"
#include "stencil/pole.h"
#include "stencil/revolve.h"

/* Moves a block's job into a patch's indices. The results stay where they are. */
static void move_to_patch(uslip_job* job, const uslip_piece* piece, const uslip_patch* patch) {
  for (int a = 0; a < 3; ++a) {
    uslip_axis* axis = &job->grid.axes[a];
    axis->size = patch->size[a];
    axis->values = patch->values[a];
    axis->cycle = axis->coordinate == uslip_azimuth_of(job->grid.geometry) ? piece->turn_cycle : 0;
    const int64_t margin = axis->cycle > 0 ? USLIP_MARGIN : 0;
    axis->known = (uslip_range){-margin, axis->size + margin};
    job->window[a] = (uslip_range){piece->window[a].low - piece->origin[a],
                                   piece->window[a].high - piece->origin[a]};
    job->first += piece->origin[a] * job->stride[a];
  }
}

static uslip_status run_job(uslip_context* context, uslip_pool* scratch, const uslip_domain* domain,
                            const uslip_piece* piece, uslip_job* job, uslip_workspace* workspace) {
  if (job->formula->compute_piece) {
    return job->formula->compute_piece(context, scratch, job, &workspace->tally);
  }
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (azimuth >= 0 && domain->symmetric[azimuth]) {
    USLIP_TRY(uslip_revolve(context, scratch, job));
  }
  if (!piece->is_cap) {
    return uslip_sweep(context, job, workspace);
  }
  const int64_t own_turn = -piece->origin[uslip_grid_axis_of(&job->grid, azimuth)];
  return uslip_sweep_polar_cap(context, scratch, job, piece->pole, own_turn, workspace);
}

uslip_status uslip_run_piece(uslip_context* context, const uslip_domain* domain,
                             const uslip_piece* piece, const uslip_patch* patch, uslip_job job,
                             uslip_workspace* workspace) {
  move_to_patch(&job, piece, patch);
  uslip_pool scratch = {0};
  const uslip_status status = run_job(context, &scratch, domain, piece, &job, workspace);
  uslip_pool_release(&scratch);
  return status;
}
