/* Cutting a job into tiles, and giving each the memory of the thread that sweeps it. */
#include "stencil/sweep.h"

#include "base/status.h"
#include "stencil/scales.h"
#include "stencil/tile.h"

typedef struct {
  const uslip_job* job;
  uslip_scales scales;
  int64_t tiles[3];
  uslip_workspace* workspaces;
} tiling;

/* Cuts along i fall on whole vectors. */
static uslip_range share_of(uslip_range whole, int64_t part, int64_t parts, int64_t grain) {
  const int64_t grains = (uslip_range_length(whole) + grain - 1) / grain;
  return (uslip_range){whole.low + grains * part / parts * grain,
                       uslip_min(whole.high, whole.low + grains * (part + 1) / parts * grain)};
}

static void find_window(const tiling* all, int64_t index, uslip_range window[3]) {
  for (int a = 0; a < 3; ++a) {
    const int64_t grain = a == 0 ? USLIP_MOST_LANES : 1;
    window[a] = share_of(all->job->window[a], index % all->tiles[a], all->tiles[a], grain);
    index /= all->tiles[a];
  }
}

static int64_t values_in(const uslip_ring* ring) {
  return ring->depth * ring->plane_values;
}

static void lay_out(uslip_ring* ring, double* values) {
  for (int64_t n = 0; n < uslip_range_length(ring->held[2]); ++n) {
    ring->planes[n] = n < ring->depth ? values + n * ring->plane_values + ROW_START
                                      : ring->planes[n - ring->depth];
  }
}

/* Zeroed, because vectors overrun the ends of rows, and leftover bits could be slow subnormals. */
static uslip_status provide_rings(uslip_context* context, uslip_workspace* workspace) {
  uslip_tile* tile = workspace->tile;
  const int64_t needed = values_in(&tile->inputs) + values_in(&tile->first_pass) + USLIP_MOST_LANES;
  if (needed > workspace->ring_values) {
    const int64_t values = needed + needed / 4;
    workspace->rings = uslip_pool_take_zeroed(context, &workspace->pool, values, sizeof(double));
    workspace->ring_values = workspace->rings ? values : 0;
    USLIP_NEED(workspace->rings);
  }
  lay_out(&tile->inputs, workspace->rings);
  lay_out(&tile->first_pass, workspace->rings + values_in(&tile->inputs));
  return USLIP_OK;
}

static uslip_status sweep_tile(uslip_context* context, void* data, int64_t index, int worker) {
  const tiling* all = data;
  uslip_workspace* workspace = &all->workspaces[worker];
  if (!workspace->tile) {
    workspace->tile = uslip_pool_take_zeroed(context, &workspace->pool, 1, sizeof(uslip_tile));
    USLIP_NEED(workspace->tile);
  }
  uslip_tile* tile = workspace->tile;
  uslip_range window[3];
  find_window(all, index, window);
  uslip_prepare_tile(tile, all->job, &all->scales, window);
  USLIP_TRY(provide_rings(context, workspace));
  USLIP_CHOOSE_VARIANT(context, uslip_sweep_tile)(tile);
  uslip_add_tally(&workspace->tally, tile->tally);
  return USLIP_OK;
}

/* Returns the number of tiles. */
static int64_t cut(const uslip_job* job, uslip_workspace* workspaces, tiling* all) {
  const int64_t most[3] = {TILE_WIDTH, TILE_ROWS, TILE_PLANES};
  *all = (tiling){job, uslip_choose_scales(job), {0}, workspaces};
  for (int a = 0; a < 3; ++a) {
    all->tiles[a] = (uslip_max(uslip_range_length(job->window[a]), 0) + most[a] - 1) / most[a];
  }
  return all->tiles[0] * all->tiles[1] * all->tiles[2];
}

uslip_status uslip_sweep(uslip_context* context, const uslip_job* job, uslip_workspace* workspace) {
  tiling all;
  const int64_t count = cut(job, workspace, &all);
  for (int64_t index = 0; index < count; ++index) {
    USLIP_TRY(sweep_tile(context, &all, index, 0));
  }
  return USLIP_OK;
}

uslip_status uslip_sweep_in_parallel(uslip_context* context, uslip_stage stage,
                                     const uslip_job* job, uslip_workspace* workspaces) {
  tiling all;
  const int64_t count = cut(job, workspaces, &all);
  return uslip_parallel_for(context, stage, count, sweep_tile, &all);
}
