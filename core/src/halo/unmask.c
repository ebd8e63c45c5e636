/* Masked samples are first set to NaN, which makes them gaps. In each round, every block then asks
 * the others for the box around its gaps, and takes whatever is not NaN. An interpolation that
 * touches a gap gives NaN, so cells under several levels are filled from the finest level down, a
 * level each round. All blocks read before any writes, so no result depends on their order. */
#include "halo/unmask.h"

#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "halo/halo.h"

#include <string.h>

enum {
  POINTS_FOR_INPUTS = 6, /* two derivatives of the values then still have the fourth order */
  POINTS_FOR_RESULTS = 2
};

/* One round, on one array. The lists have an item for each block that has gaps. */
typedef struct {
  uslip_gather gather;
  uslip_stage stage; /* the start or the end of the caller's work */
  int64_t count;
  uslip_patch* patches;
  uslip_range (*boxes)[3];
  uslip_output* offers; /* the other blocks' values in each box */
} filling;

static uslip_output writable(uslip_input array) {
  return (uslip_output){(void*)array.data, array.type};
}

static void blank(const uslip_domain* domain, int64_t local, int components, uslip_output array) {
  const uint8_t* mask = uslip_mask_of(domain, local);
  const int64_t samples =
      mask ? uslip_grid_samples(&domain->grids[domain->first_local + local]) : 0;
  for (int64_t sample = 0; sample < samples; ++sample) {
    for (int c = 0; c < components && mask[sample]; ++c) {
      uslip_set(array, sample * components + c, NAN);
    }
  }
}

static bool is_gap(const uslip_gather* gather, int64_t local, int64_t sample) {
  const uslip_field* field = gather->fields;
  return uslip_is_masked(gather->domain, local, sample) &&
         isnan(uslip_get(field->arrays[local], sample * field->components));
}

/* Whether the block has gaps, and if so the box around them. */
static bool find_gaps(const uslip_gather* gather, int64_t local, uslip_range box[3]) {
  const uslip_axis* axes = gather->domain->grids[gather->domain->first_local + local].axes;
  box[0] = box[1] = box[2] = USLIP_EMPTY_RANGE;
  int64_t sample = 0;
  for (int64_t k = 0; k < axes[2].size; ++k) {
    for (int64_t j = 0; j < axes[1].size; ++j) {
      for (int64_t i = 0; i < axes[0].size; ++i) {
        if (is_gap(gather, local, sample++)) {
          uslip_widen_ranges(box, (int64_t[]){i, j, k});
        }
      }
    }
  }
  return box[0].high > 0;
}

static uslip_status list_gaps(uslip_context* context, uslip_pool* pool, filling* job) {
  const uslip_domain* domain = job->gather.domain;
  const uslip_field* field = job->gather.fields;
  const int64_t most = domain->local_count;
  USLIP_NEED(job->patches = uslip_pool_take(context, pool, most, sizeof *job->patches));
  USLIP_NEED(job->boxes = uslip_pool_take(context, pool, most, sizeof *job->boxes));
  USLIP_NEED(job->offers = uslip_pool_take(context, pool, most, sizeof *job->offers));
  for (int64_t local = 0; local < most; ++local) {
    const int64_t n = job->count;
    if (uslip_mask_of(domain, local) && find_gaps(&job->gather, local, job->boxes[n])) {
      const uslip_type type = field->arrays[local].type;
      job->patches[n] = uslip_window_patch(domain, domain->first_local + local, job->boxes[n]);
      const int64_t values = uslip_patch_samples(&job->patches[n]) * field->components;
      job->offers[n] =
          (uslip_output){uslip_pool_take(context, pool, values, uslip_type_size(type)), type};
      USLIP_NEED(job->offers[n].data);
      ++job->count;
    }
  }
  return USLIP_OK;
}

static uslip_status gather_offers(uslip_context* context, void* data, int64_t n, int worker) {
  (void)worker;
  const filling* job = data;
  const int64_t values = uslip_patch_samples(&job->patches[n]) * job->gather.fields->components;
  for (int64_t value = 0; value < values; ++value) {
    uslip_set(job->offers[n], value, NAN);
  }
  return uslip_fill_patch(context, &job->gather, &job->patches[n], &job->offers[n], NULL);
}

/* Returns whether any gap was filled. */
static bool take_offers(const filling* job, int64_t n) {
  const uslip_domain* domain = job->gather.domain;
  const int64_t local = job->patches[n].home - domain->first_local;
  const uslip_input array = job->gather.fields->arrays[local];
  const int components = job->gather.fields->components;
  const size_t bytes = components * uslip_type_size(array.type);
  const uslip_range* box = job->boxes[n];
  bool filled = false;
  int64_t place = 0;
  for (int64_t k = box[2].low; k < box[2].high; ++k) {
    for (int64_t j = box[1].low; j < box[1].high; ++j) {
      for (int64_t i = box[0].low; i < box[0].high; ++i, ++place) {
        const int64_t sample = uslip_grid_sample(&domain->grids[job->patches[n].home], i, j, k);
        if (is_gap(&job->gather, local, sample) &&
            !isnan(uslip_get(uslip_as_input(job->offers[n]), place * components))) {
          memcpy((char*)array.data + sample * bytes, (char*)job->offers[n].data + place * bytes,
                 bytes);
          filled = true;
        }
      }
    }
  }
  return filled;
}

static uslip_status fill_once(uslip_context* context, uslip_pool* pool, filling job, bool* filled) {
  const uslip_processes* processes = &job.gather.domain->processes;
  USLIP_TRY(uslip_agree(context, processes, list_gaps(context, pool, &job)));
  USLIP_TRY(uslip_fetch_patches(context, pool, &job.gather, job.patches, job.count));
  const uslip_status status =
      uslip_parallel_for(context, job.stage, job.count, gather_offers, &job);
  USLIP_TRY(uslip_agree(context, processes, status));
  bool any = false;
  for (int64_t n = 0; n < job.count; ++n) {
    any |= take_offers(&job, n);
  }
  *filled = uslip_any_process(processes, any);
  return USLIP_OK;
}

static uslip_status fill_gaps(uslip_context* context, const uslip_domain* domain, uslip_field field,
                              int points, double progress) {
  const filling job = {.gather = {domain, USLIP_INTO_GAPS, points, &field, 1},
                       .stage = {progress, progress}};
  const bool is_periodic = domain->period[0] > 0 || domain->period[1] > 0 || domain->period[2] > 0;
  bool may_fill = domain->masks && (domain->block_count > 1 || is_periodic);
  while (may_fill) {
    uslip_pool pool = {0};
    const uslip_status status = fill_once(context, &pool, job, &may_fill);
    uslip_pool_release(&pool);
    USLIP_TRY(status);
  }
  return USLIP_OK;
}

uslip_status uslip_copy_without_masked(uslip_context* context, uslip_pool* pool,
                                       const uslip_domain* domain, int components,
                                       uslip_input* arrays) {
  for (int64_t local = 0; local < domain->local_count; ++local) {
    if (uslip_mask_of(domain, local)) {
      const int64_t samples = uslip_grid_samples(&domain->grids[domain->first_local + local]);
      const size_t sample_bytes = components * uslip_type_size(arrays[local].type);
      void* copy = uslip_pool_take(context, pool, samples, sample_bytes);
      USLIP_NEED(copy);
      arrays[local].data = memcpy(copy, arrays[local].data, samples * sample_bytes);
      blank(domain, local, components, writable(arrays[local]));
    }
  }
  return USLIP_OK;
}

uslip_status uslip_fill_masked(uslip_context* context, const uslip_domain* domain, int components,
                               const uslip_input* arrays) {
  return fill_gaps(context, domain, (uslip_field){arrays, components}, POINTS_FOR_INPUTS, 0);
}

static uslip_status copy_list(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                              int components, const uslip_input** arrays) {
  uslip_input* copies = uslip_pool_take(context, pool, domain->local_count, sizeof *copies);
  USLIP_NEED(copies);
  *arrays = memcpy(copies, *arrays, domain->local_count * sizeof *copies);
  return uslip_copy_without_masked(context, pool, domain, components, copies);
}

uslip_status uslip_unmask(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                          int components, const uslip_input** arrays) {
  if (!domain->masks || !*arrays || *arrays == domain->b) {
    return USLIP_OK;
  }
  USLIP_TRY(uslip_agree(context, &domain->processes,
                        copy_list(context, pool, domain, components, arrays)));
  return uslip_fill_masked(context, domain, components, *arrays);
}

uslip_status uslip_unmask_results(uslip_context* context, const uslip_domain* domain,
                                  int components, const uslip_input* arrays) {
  for (int64_t local = 0; local < domain->local_count && domain->masks; ++local) {
    blank(domain, local, components, writable(arrays[local]));
  }
  return fill_gaps(context, domain, (uslip_field){arrays, components}, POINTS_FOR_RESULTS, 1);
}
