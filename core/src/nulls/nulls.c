/* Sweeping the domain for cells that may hold a null. Blocks are cut into slabs, one for each task;
 * a quick test of signs passes over most cells, and the rest are searched one by one.
 *
 * On a lent domain the search is collective. Each process sweeps its own blocks, and all get the
 * whole list. */
#include "base/parallel.h"
#include "base/status.h"
#include "domain/mask.h"
#include "halo/lending.h"
#include "nulls/cells.h"
#include "nulls/classify.h"
#include "nulls/plane.h"
#include "nulls/refinement.h"
#include "nulls/wedges.h"

#include <string.h>

enum {
  SLAB_SAMPLES = 1 << 16
};

/* Some planes of a block. */
typedef struct {
  int64_t block;
  uslip_range window[3];
} slab;

typedef struct {
  const uslip_domain* domain;
  const uslip_plane* plane; /* null if the domain is three-dimensional */
  uslip_pool pool;
  slab* slabs;
  int64_t slab_count;
  int64_t largest_slab;
  int workers;
  uslip_null_search* searches; /* these two are per worker */
  vec3* buffers;
  /* What all workers have found, with each null once, and in the world's x, y and z. */
  uslip_null_search found;
} sweep;

/* A masked sample is no fault in the data. */
static int64_t count_bad_samples(const uslip_domain* domain, int64_t block) {
  const int64_t samples = uslip_grid_samples(&domain->grids[block]);
  const int64_t local = block - domain->first_local;
  int64_t count = 0;
  for (int64_t sample = 0; sample < samples; ++sample) {
    const vec3 b = vec3_get(domain->b[local], sample);
    const bool finite = isfinite(b.e[0]) && isfinite(b.e[1]) && isfinite(b.e[2]);
    count += !finite && !uslip_is_masked(domain, local, sample);
  }
  return count;
}

/* What is done once for a whole block. */
static uslip_status search_ends(uslip_context* context, uslip_null_search* search, int64_t block) {
  const uslip_axis* axes = search->domain->grids[block].axes;
  const uslip_range samples[3] = {uslip_axis_bridged(&axes[0]), uslip_axis_bridged(&axes[1]),
                                  uslip_axis_bridged(&axes[2])};
  search->bad_samples += count_bad_samples(search->domain, block);
  return uslip_search_wedges(context, search, block, samples);
}

static uslip_status search_slab(uslip_context* context, void* data, int64_t index, int worker) {
  const sweep* job = data;
  const int64_t block = job->slabs[index].block;
  const uslip_range* window = job->slabs[index].window;
  uslip_null_search* search = &job->searches[worker];
  vec3* b = job->buffers + worker * job->largest_slab;
  USLIP_TRY(uslip_search_cells(context, search, block, window, b));
  const bool first_of_block = index == 0 || job->slabs[index - 1].block != block;
  return first_of_block ? search_ends(context, search, block) : USLIP_OK;
}

/* Counts the slabs, and lists them as well once there is room. */
static void cut_slabs(sweep* job) {
  job->slab_count = 0;
  for (int64_t block = job->domain->first_local; uslip_is_local(job->domain, block); ++block) {
    const uslip_axis* axes = job->domain->grids[block].axes;
    const int cut = job->domain->symmetric[axes[2].coordinate] ? 1 : 2;
    slab next = {
        block,
        {uslip_axis_bridged(&axes[0]), uslip_axis_bridged(&axes[1]), uslip_axis_bridged(&axes[2])}};
    const uslip_range planes = next.window[cut];
    const int64_t plane =
        uslip_range_length(next.window[0]) * uslip_range_length(next.window[3 - cut]);
    const int64_t cells = uslip_max(SLAB_SAMPLES / plane, 4);
    for (int64_t k = planes.low; k + 1 < planes.high; k += cells) {
      next.window[cut] = (uslip_range){k, uslip_min(k + cells + 1, planes.high)};
      job->largest_slab =
          uslip_max(job->largest_slab, plane * uslip_range_length(next.window[cut]));
      if (job->slabs) {
        job->slabs[job->slab_count] = next;
      }
      ++job->slab_count;
    }
  }
}

static uslip_status sweep_domain(uslip_context* context, sweep* job) {
  const uslip_domain* domain = job->domain;
  cut_slabs(job);
  USLIP_NEED(job->slabs = uslip_pool_take(context, &job->pool, job->slab_count, sizeof(slab)));
  cut_slabs(job);
  const int workers = uslip_worker_count(context);
  USLIP_NEED(job->buffers =
                 uslip_pool_take(context, &job->pool, workers * job->largest_slab, sizeof(vec3)));
  USLIP_NEED(job->searches = uslip_pool_take(context, &job->pool, workers, sizeof *job->searches));
  for (; job->workers < workers; ++job->workers) {
    job->searches[job->workers] = (uslip_null_search){.domain = domain, .plane = job->plane};
  }
  return uslip_parallel_for(context, USLIP_WHOLE_CALL, job->slab_count, search_slab, job);
}

/* Turns the columns, and then the rows. */
static mat3 tensor_to_world(const uslip_frame* frame, mat3 tensor) {
  for (int side = 0; side < 2; ++side) {
    uslip_vectors_to_world(frame, (uslip_output){tensor.column, USLIP_FLOAT64}, 3);
    tensor = mat3_transpose(&tensor);
  }
  return tensor;
}

/* What this process has found, less what finer blocks have found too. */
static uslip_status collect(uslip_context* context, sweep* job) {
  uslip_null_search* found = &job->found;
  int64_t count = 0;
  for (int worker = 0; worker < job->workers; ++worker) {
    count += job->searches[worker].count;
    found->degenerate_cells += job->searches[worker].degenerate_cells;
    found->bad_samples += job->searches[worker].bad_samples;
  }
  uslip_sighting* sightings = uslip_pool_take(context, &job->pool, count, sizeof *sightings);
  USLIP_NEED(sightings);
  count = 0;
  for (int worker = 0; worker < job->workers; ++worker) {
    for (int64_t n = 0; n < job->searches[worker].count; ++n) {
      sightings[count++] = job->searches[worker].sightings[n];
    }
  }
  found->sightings = sightings;
  found->count = count;
  return uslip_yield_to_finer_blocks(context, job->domain, job->plane, sightings, &found->count);
}

static uslip_status unite(uslip_context* context, sweep* job) {
  const uslip_processes* lenders = uslip_lenders(job->domain);
  uslip_null_search* found = &job->found;
  found->degenerate_cells = (int64_t)uslip_sum_of_all(lenders, (double)found->degenerate_cells);
  found->bad_samples = (int64_t)uslip_sum_of_all(lenders, (double)found->bad_samples);
  USLIP_TRY(uslip_unite(context, &job->pool, lenders, sizeof *found->sightings,
                        (void**)&found->sightings, &found->count));
  uslip_sighting* sightings = found->sightings;
  found->count = uslip_merge_sightings(job->domain, sightings, found->count);
  for (uslip_sighting* null = sightings; null < sightings + found->count; ++null) {
    null->position = uslip_point_to_world(job->domain->frame, null->position);
    null->jacobian = tensor_to_world(job->domain->frame, null->jacobian);
  }
  return USLIP_OK;
}

/* Release the job's pool whatever the status. */
static uslip_status search_domain(uslip_context* context, sweep* job) {
  uslip_status status = sweep_domain(context, job);
  if (status == USLIP_OK) {
    status = collect(context, job);
  }
  for (int worker = 0; worker < job->workers; ++worker) {
    uslip_pool_release(&job->searches[worker].pool);
  }
  USLIP_TRY(uslip_agree(context, uslip_lenders(job->domain), status));
  return unite(context, job);
}

static uslip_status check_domain(uslip_context* context, const uslip_domain* domain,
                                 bool is_plane) {
  USLIP_TRY(uslip_require_field(context, domain));
  if (domain->local_count != domain->block_count && !uslip_is_lent(domain)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The search for nulls needs every block. Gather them on one process.");
  }
  const bool* symmetric = domain->symmetric;
  for (int c = 0; c < 3 && !is_plane; ++c) {
    if (symmetric[c]) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "The grid has one sample along %s, so its nulls would be lines. Give a "
                        "three-dimensional grid.",
                        uslip_coordinate_name(domain->geometry, c));
    }
  }
  if (symmetric[0] + symmetric[1] + symmetric[2] != is_plane) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "X and O points lie in a plane. Give a grid that has one sample along one "
                      "axis, and several along each of the others.");
  }
  return USLIP_OK;
}

static uslip_status list_nulls(uslip_context* context, sweep* job, uslip_null_list* list,
                               double** cell_widths) {
  USLIP_TRY(search_domain(context, job));
  const uslip_null_search* found = &job->found;
  uslip_null* nulls = uslip_allocate(context, found->count, sizeof *nulls);
  USLIP_NEED(nulls);
  *cell_widths = uslip_allocate(context, found->count, sizeof **cell_widths);
  if (!*cell_widths) {
    uslip_free(nulls);
    return USLIP_OUT_OF_MEMORY;
  }
  *list = (uslip_null_list){found->count, nulls, found->degenerate_cells, found->bad_samples};
  for (int64_t n = 0; n < found->count; ++n) {
    memcpy(nulls[n].position, found->sightings[n].position.e, sizeof nulls[n].position);
    uslip_classify_null(&found->sightings[n].jacobian, &nulls[n]);
    (*cell_widths)[n] = found->sightings[n].cell_size;
  }
  return USLIP_OK;
}

uslip_status uslip_find_nulls_and_widths(uslip_context* context, const uslip_domain* domain,
                                         uslip_null_list* list, double** cell_widths) {
  *list = (uslip_null_list){0};
  *cell_widths = NULL;
  USLIP_TRY(check_domain(context, domain, false));
  sweep job = {.domain = domain};
  const uslip_status status = list_nulls(context, &job, list, cell_widths);
  uslip_pool_release(&job.pool);
  return status;
}

uslip_status uslip_find_nulls(uslip_context* context, const uslip_domain* domain,
                              uslip_null_list* list) {
  double* cell_widths = NULL;
  const uslip_status status = uslip_find_nulls_and_widths(context, domain, list, &cell_widths);
  uslip_free(cell_widths);
  return status;
}

static uslip_status list_plane_nulls(uslip_context* context, sweep* job,
                                     uslip_plane_null_list* list) {
  USLIP_TRY(search_domain(context, job));
  const uslip_null_search* found = &job->found;
  uslip_plane_null* nulls = uslip_allocate(context, found->count, sizeof *nulls);
  USLIP_NEED(nulls);
  *list = (uslip_plane_null_list){found->count, nulls, found->degenerate_cells, found->bad_samples};
  const vec3 normal = uslip_vector_to_world(job->domain->frame, job->plane->normal);
  for (int64_t n = 0; n < found->count; ++n) {
    memcpy(nulls[n].position, found->sightings[n].position.e, sizeof nulls[n].position);
    uslip_classify_plane_null(&found->sightings[n].jacobian, normal, &nulls[n]);
  }
  return USLIP_OK;
}

uslip_status uslip_find_plane_nulls(uslip_context* context, const uslip_domain* domain,
                                    uslip_plane_null_list* list) {
  *list = (uslip_plane_null_list){0};
  USLIP_TRY(check_domain(context, domain, true));
  const uslip_plane plane = uslip_plane_of(domain);
  sweep job = {.domain = domain, .plane = &plane};
  const uslip_status status = list_plane_nulls(context, &job, list);
  uslip_pool_release(&job.pool);
  return status;
}
