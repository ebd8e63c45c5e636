/* Sweeping the domain for cells that may hold a null. Blocks are cut into slabs, one for each task;
 * a quick test of signs passes over most cells, and the rest are searched one by one. */
#include "base/parallel.h"
#include "base/status.h"
#include "domain/mask.h"
#include "nulls/cells.h"
#include "nulls/classify.h"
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
  uslip_pool pool;
  slab* slabs;
  int64_t slab_count;
  int64_t largest_slab;
  int workers;
  uslip_null_search* searches; /* these two are per worker */
  vec3* buffers;
} sweep;

/* A masked sample is no fault in the data. */
static int64_t count_bad_samples(const uslip_domain* domain, int64_t block) {
  const int64_t samples = uslip_grid_samples(&domain->grids[block]);
  int64_t count = 0;
  for (int64_t sample = 0; sample < samples; ++sample) {
    const vec3 b = vec3_get(domain->b[block], sample);
    const bool finite = isfinite(b.e[0]) && isfinite(b.e[1]) && isfinite(b.e[2]);
    count += !finite && !uslip_is_masked(domain, block, sample);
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
  for (int64_t block = 0; block < job->domain->block_count; ++block) {
    const uslip_axis* axes = job->domain->grids[block].axes;
    const uslip_range planes = uslip_axis_bridged(&axes[2]);
    slab next = {block, {uslip_axis_bridged(&axes[0]), uslip_axis_bridged(&axes[1])}};
    const int64_t plane = uslip_range_length(next.window[0]) * uslip_range_length(next.window[1]);
    const int64_t cells = uslip_max(SLAB_SAMPLES / plane, 4);
    for (int64_t k = planes.low; k + 1 < planes.high; k += cells) {
      next.window[2] = (uslip_range){k, uslip_min(k + cells + 1, planes.high)};
      job->largest_slab = uslip_max(job->largest_slab, plane * uslip_range_length(next.window[2]));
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
    job->searches[job->workers] = (uslip_null_search){.domain = domain};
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

static uslip_status collect(uslip_context* context, sweep* job, uslip_null_list* list) {
  int64_t count = 0;
  for (int worker = 0; worker < job->workers; ++worker) {
    count += job->searches[worker].count;
    list->degenerate_cells += job->searches[worker].degenerate_cells;
    list->bad_samples += job->searches[worker].bad_samples;
  }
  uslip_sighting* sightings = uslip_pool_take(context, &job->pool, count, sizeof *sightings);
  USLIP_NEED(sightings);
  count = 0;
  for (int worker = 0; worker < job->workers; ++worker) {
    for (int64_t n = 0; n < job->searches[worker].count; ++n) {
      sightings[count++] = job->searches[worker].sightings[n];
    }
  }
  USLIP_TRY(uslip_yield_to_finer_blocks(context, job->domain, sightings, &count));
  count = uslip_merge_sightings(job->domain, sightings, count);
  USLIP_NEED(list->nulls = uslip_allocate(context, count, sizeof *list->nulls));
  for (; list->count < count; ++list->count) {
    uslip_null* null = &list->nulls[list->count];
    const vec3 position = uslip_point_to_world(job->domain->frame, sightings[list->count].position);
    const mat3 jacobian = tensor_to_world(job->domain->frame, sightings[list->count].jacobian);
    memcpy(null->position, position.e, sizeof null->position);
    uslip_classify_null(&jacobian, null);
  }
  return USLIP_OK;
}

static uslip_status check_domain(uslip_context* context, const uslip_domain* domain) {
  if (domain->local_count != domain->block_count) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The search for nulls needs every block. Gather them on one process.");
  }
  for (int c = 0; c < 3; ++c) {
    if (domain->symmetric[c]) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "The grid has one sample along %s, so its nulls would be lines. Give a "
                        "three-dimensional grid.",
                        uslip_coordinate_name(domain->geometry, c));
    }
  }
  return USLIP_OK;
}

uslip_status uslip_find_nulls(uslip_context* context, const uslip_domain* domain,
                              uslip_null_list* list) {
  *list = (uslip_null_list){0};
  USLIP_TRY(uslip_require_field(context, domain));
  USLIP_TRY(check_domain(context, domain));
  sweep job = {.domain = domain};
  uslip_status status = sweep_domain(context, &job);
  if (status == USLIP_OK) {
    status = collect(context, &job, list);
  }
  for (int worker = 0; worker < job.workers; ++worker) {
    uslip_pool_release(&job.searches[worker].pool);
  }
  uslip_pool_release(&job.pool);
  return status;
}
