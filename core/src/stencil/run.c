/* A domain of one block is swept in its own arrays, by all threads together. Any other work comes
 * in pieces: one thread gathers a piece's inputs and their halo into a patch, and computes from
 * that straight into the block's results. Last, blocks agree on the nodes that they share,
 * and masked samples get the results of the blocks that have data there. */
#include "stencil/run.h"

#include "base/processes.h"
#include "base/status.h"
#include "halo/unmask.h"
#include "stencil/ragged.h"
#include "stencil/run_piece.h"
#include "stencil/shared_nodes.h"

enum {
  WORTH_STREAMING = 1 << 18 /* samples */
};

/* Kept by each thread from one piece to the next. */
typedef struct {
  double* values;
  int64_t room;
} patch_buffer;

typedef struct {
  const uslip_domain* domain;
  const uslip_formula* formula;
  uslip_array_lists arrays;
  uslip_pool pool;
  uslip_division division;
  uslip_field fields[USLIP_MOST_INPUTS];
  uslip_gather gather;
  int64_t samples; /* of this process */
  bool has_thin_blocks;
  int worker_count;
  uslip_workspace* workspaces;
  patch_buffer* buffers;
  atomic_bool* interpolated; /* one per block */
} run;

/* A job on a whole block, in the block's own arrays. */
static uslip_job block_job(const run* state, int64_t block) {
  const int64_t local = block - state->domain->first_local;
  uslip_job job = {.formula = state->formula,
                   .grid = state->domain->grids[block],
                   .streams = state->samples >= WORTH_STREAMING};
  for (int input = 0; input < USLIP_MOST_INPUTS; ++input) {
    if (state->arrays.inputs[input]) {
      job.inputs[input] = state->arrays.inputs[input][local];
    }
  }
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    job.results[result] = uslip_result_array(&state->arrays, result, local);
  }
  uslip_job_cover_grid(&job);
  return job;
}

static uslip_status gather_inputs(uslip_context* context, run* state, const uslip_patch* patch,
                                  int worker, uslip_job* job) {
  patch_buffer* buffer = &state->buffers[worker];
  const int64_t per_field = 3 * uslip_patch_samples(patch);
  if (buffer->room < per_field * state->gather.field_count) {
    uslip_free(buffer->values);
    buffer->values = uslip_allocate(context, per_field, state->gather.field_count * sizeof(double));
    buffer->room = buffer->values ? per_field * state->gather.field_count : 0;
    USLIP_NEED(buffer->values);
  }
  uslip_output arrays[USLIP_MOST_INPUTS];
  for (int input = 0, field = 0; input < USLIP_MOST_INPUTS; ++input) {
    if (job->inputs[input].data) {
      arrays[field] = (uslip_output){buffer->values + field * per_field, USLIP_FLOAT64};
      job->inputs[input] = uslip_as_input(arrays[field++]);
    }
  }
  if (patch->leaves_gaps) {
    uslip_blank_patch(&state->gather, patch, arrays);
  }
  bool interpolated = false;
  USLIP_TRY(uslip_fill_patch(context, &state->gather, patch, arrays, &interpolated));
  if (interpolated) {
    state->interpolated[patch->home - state->domain->first_local] = true;
  }
  return uslip_mend_patch(context, &state->gather, state->formula, patch, arrays);
}

static uslip_status run_piece(uslip_context* context, void* data, int64_t index, int worker) {
  run* state = data;
  const uslip_piece* piece = &state->division.pieces[index];
  const uslip_patch* patch = &state->division.patches[index];
  uslip_job job = block_job(state, patch->home);
  USLIP_TRY(gather_inputs(context, state, patch, worker, &job));
  return uslip_run_piece(context, state->domain, piece, patch, job, &state->workspaces[worker]);
}

/* Two derivatives of an interpolated value cost two orders. The finer scheme needs a margin on top
 * of that, or the interpolation's error would hide its own. So does any scheme on a sphere or a
 * cylinder, where fields are steep at the inner wall, and cells are slivers beside the axis. */
static int interpolation_points(const uslip_domain* domain, const uslip_formula* formula) {
  if (formula->reach > 1) {
    return USLIP_MOST_INTERPOLATION_POINTS;
  }
  return uslip_azimuth_of(domain->geometry) >= 0 ? 6 : 4;
}

static void list_fields(run* state) {
  const uslip_domain* domain = state->domain;
  state->arrays.inputs[USLIP_IN_POINTS] = domain->points;
  const int points = interpolation_points(domain, state->formula);
  state->gather = (uslip_gather){domain, USLIP_FOR_DIFFERENCES, points, state->fields, 0};
  for (int input = 0; input < USLIP_MOST_INPUTS; ++input) {
    if (state->arrays.inputs[input]) {
      state->fields[state->gather.field_count++] =
          (uslip_field){state->arrays.inputs[input], state->formula->input_components[input]};
    }
  }
}

static uslip_status prepare(uslip_context* context, run* state) {
  const int workers = uslip_worker_count(context);
  state->workspaces =
      uslip_pool_take_zeroed(context, &state->pool, workers, sizeof(uslip_workspace));
  USLIP_NEED(state->workspaces);
  state->buffers = uslip_pool_take_zeroed(context, &state->pool, workers, sizeof(patch_buffer));
  USLIP_NEED(state->buffers);
  state->worker_count = workers;
  state->interpolated = uslip_pool_take_zeroed(context, &state->pool, state->domain->local_count,
                                               sizeof(atomic_bool));
  USLIP_NEED(state->interpolated);
  for (int64_t n = 0; n < state->domain->local_count; ++n) {
    state->samples += uslip_grid_samples(&state->domain->grids[state->domain->first_local + n]);
  }
  list_fields(state);
  return USLIP_OK;
}

static uslip_status divide(uslip_context* context, void* data) {
  run* state = data;
  USLIP_TRY(
      uslip_divide_domain(context, &state->pool, state->domain, state->formula, &state->division));
  return uslip_find_ragged_pieces(context, &state->gather, state->formula, state->has_thin_blocks,
                                  &state->division);
}

static uslip_status compute(uslip_context* context, run* state) {
  const uslip_division* division = &state->division;
  const double in_place_share = division->in_place ? 0.95 : 0;
  if (division->in_place) {
    uslip_job job = block_job(state, 0);
    for (int a = 0; a < 3; ++a) {
      job.window[a] = division->in_place_window[a];
    }
    USLIP_TRY(uslip_sweep_in_parallel(context, (uslip_stage){0, in_place_share}, &job,
                                      state->workspaces));
  }
  return uslip_parallel_for(context, (uslip_stage){in_place_share, 1}, division->count, run_piece,
                            state);
}

static uslip_status share_nodes(uslip_context* context, run* state) {
  const uslip_processes* processes = &state->domain->processes;
  bool interpolated = false;
  for (int64_t n = 0; n < state->domain->local_count; ++n) {
    interpolated |= state->interpolated[n];
  }
  if (state->domain->cell_centred || !uslip_any_process(processes, interpolated)) {
    return USLIP_OK;
  }
  return uslip_unify_shared_nodes(context, &state->pool, state->domain, state->formula,
                                  &state->arrays, state->interpolated);
}

static uslip_status unmask_inputs(uslip_context* context, run* state) {
  for (int input = 0; input < USLIP_MOST_INPUTS; ++input) {
    USLIP_TRY(uslip_unmask(context, &state->pool, state->domain,
                           state->formula->input_components[input], &state->arrays.inputs[input]));
  }
  return USLIP_OK;
}

static uslip_status unmask_results(uslip_context* context, const run* state) {
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    if (state->arrays.results[result]) {
      USLIP_TRY(uslip_unmask_results(context, state->domain,
                                     state->formula->result_components[result],
                                     state->arrays.results[result]));
    }
  }
  return USLIP_OK;
}

static uslip_status run_stages(uslip_context* context, run* state) {
  const uslip_processes* processes = &state->domain->processes;
  USLIP_TRY(unmask_inputs(context, state));
  USLIP_TRY(uslip_agree(context, processes, prepare(context, state)));
  state->has_thin_blocks = uslip_has_thin_blocks(state->domain, state->formula);
  USLIP_TRY(uslip_explore(context, state->domain, divide, state));
  USLIP_TRY(uslip_fetch_patches(context, &state->pool, &state->gather, state->division.patches,
                                state->division.count));
  USLIP_TRY(uslip_agree(context, processes, compute(context, state)));
  USLIP_TRY(share_nodes(context, state));
  return unmask_results(context, state);
}

uslip_status uslip_run_formula(uslip_context* context, const uslip_domain* domain,
                               const uslip_formula* formula, const uslip_array_lists* arrays,
                               uslip_tally* tally) {
  run state = {.domain = domain, .formula = formula, .arrays = *arrays};
  const uslip_status status = run_stages(context, &state);
  *tally = (uslip_tally){.may_be_spoiled = domain->masks != NULL};
  for (int worker = 0; worker < state.worker_count; ++worker) {
    uslip_add_tally(tally, state.workspaces[worker].tally);
    uslip_pool_release(&state.workspaces[worker].pool);
    uslip_free(state.buffers[worker].values);
  }
  uslip_pool_release(&state.pool);
  return status;
}
