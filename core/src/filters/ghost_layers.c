/* Both ways, values move between two boxes in the leaf's indices. The ghosts' values come through
 * the halo, on the block's axes as they continue into its neighbours. */
#include "filters/ghost_layers.h"

#include "base/processes.h"
#include "base/status.h"
#include "filters/masks.h"
#include "filters/pole_ghosts.h"
#include "halo/halo.h"

#include <string.h>

/* The values of a box of samples. */
typedef struct {
  char* bytes;
  const uslip_range* box;
  size_t sample_bytes;
} boxed;

/* Of the sample nearest to the indices. */
static char* address_in(boxed values, int64_t i, int64_t j, int64_t k) {
  const int64_t index[3] = {i, j, k};
  int64_t sample = 0;
  for (int a = 2; a >= 0; --a) {
    const int64_t length = uslip_range_length(values.box[a]);
    sample = sample * length + uslip_clamp(index[a] - values.box[a].low, 0, length - 1);
  }
  return values.bytes + sample * values.sample_bytes;
}

/* Gives each sample in a part of `to` the value of the nearest in `from`. */
static void copy_part(boxed from, boxed to, const uslip_range part[3]) {
  const uslip_range shared = uslip_range_overlap(part[0], from.box[0]);
  for (int64_t k = part[2].low; k < part[2].high; ++k) {
    for (int64_t j = part[1].low; j < part[1].high; ++j) {
      for (int64_t i = part[0].low, count = 0; i < part[0].high; i += count) {
        count = i == shared.low ? uslip_range_length(shared) : 1;
        memcpy(address_in(to, i, j, k), address_in(from, i, j, k), count * to.sample_bytes);
      }
    }
  }
}

bool uslip_is_in_ghost_layer(const uslip_trim* trim, int64_t sample) {
  bool outside = false;
  for (int a = 0; a < 3; sample /= trim->all[a++].high) {
    const int64_t index = sample % trim->all[a].high;
    outside |= index < trim->own[a].low || index >= trim->own[a].high;
  }
  return outside;
}

uslip_status uslip_trim_values(uslip_context* context, uslip_pool* pool, const uslip_trim* trim,
                               size_t sample_bytes, const void** values) {
  if (!*values || !uslip_has_ghost_layers(trim)) {
    return USLIP_OK;
  }
  char* copy = uslip_pool_take(context, pool, uslip_box_samples(trim->own), sample_bytes);
  USLIP_NEED(copy);
  copy_part((boxed){(char*)*values, trim->all, sample_bytes},
            (boxed){copy, trim->own, sample_bytes}, trim->own);
  *values = copy;
  return USLIP_OK;
}

uslip_status uslip_trim_mesh(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                             uslip_location location, uslip_block* block, uslip_trim* trim) {
  uslip_trim nodes;
  uslip_find_own_nodes(leaf, location, nodes.own);
  for (int a = 0; a < 3; ++a) {
    const int fewer = location == USLIP_ON_CELLS && block->size[a] > 1;
    const uslip_range own = nodes.own[a];
    nodes.all[a] = (uslip_range){0, block->size[a]};
    trim->all[a] = (uslip_range){0, block->size[a] - fewer};
    trim->own[a] = (uslip_range){own.low, own.high - fewer};
    block->size[a] = uslip_range_length(own);
    block->first_index[a] += own.low;
    block->axes[a] = block->axes[a] ? block->axes[a] + own.low : NULL;
  }
  uslip_input* points = &block->points;
  USLIP_TRY(
      uslip_trim_values(context, pool, &nodes, 3 * uslip_type_size(points->type), &points->data));
  if (points->data && uslip_has_ghost_layers(&nodes)) { /* so they are our copy */
    return uslip_mend_pole_ghosts(context, leaf, nodes.all, nodes.own,
                                  (uslip_output){(void*)points->data, points->type});
  }
  return USLIP_OK;
}

typedef struct {
  uslip_gather gather;
  const uslip_trim* trims;
  const uslip_output* whole;
  uslip_patch* patches; /* one for each block with ghost layers */
  int64_t count;
} restoration;

/* The leaf's samples that lie within the domain, in the block's indices or the leaf's. */
static void find_inside(const restoration* job, int64_t block, bool in_block,
                        uslip_range inside[3]) {
  const uslip_domain* domain = job->gather.domain;
  const uslip_trim* trim = &job->trims[block - domain->first_local];
  for (int a = 0; a < 3; ++a) {
    const uslip_range known = domain->grids[block].axes[a].known;
    const int64_t first = trim->own[a].low;
    const uslip_range all = {-first, trim->all[a].high - first};
    const uslip_range both = uslip_range_overlap(known, all);
    inside[a] = in_block ? both : (uslip_range){both.low + first, both.high + first};
  }
}

static uslip_status list_patches(uslip_context* context, uslip_pool* pool, restoration* job) {
  const uslip_domain* domain = job->gather.domain;
  USLIP_NEED(job->patches =
                 uslip_pool_take(context, pool, domain->local_count, sizeof(uslip_patch)));
  for (int64_t local = 0; local < domain->local_count; ++local) {
    if (uslip_has_ghost_layers(&job->trims[local])) {
      uslip_range window[3];
      find_inside(job, domain->first_local + local, true, window);
      job->patches[job->count++] = uslip_window_patch(domain, domain->first_local + local, window);
    }
  }
  return USLIP_OK;
}

static uslip_status restore_block(uslip_context* context, const restoration* job,
                                  const uslip_patch* patch) {
  const int64_t local = patch->home - job->gather.domain->first_local;
  const uslip_trim* trim = &job->trims[local];
  const uslip_input own = job->gather.fields->arrays[local];
  const size_t bytes = job->gather.fields->components * uslip_type_size(own.type);
  const uslip_output gathered = {uslip_allocate(context, uslip_patch_samples(patch), bytes),
                                 own.type};
  USLIP_NEED(gathered.data);
  const uslip_status status = uslip_fill_patch(context, &job->gather, patch, &gathered, NULL);
  if (status == USLIP_OK) {
    uslip_range box[3];
    find_inside(job, patch->home, false, box);
    const boxed inside = {gathered.data, box, bytes};
    copy_part(inside, (boxed){job->whole[local].data, trim->all, bytes}, trim->all);
  }
  uslip_free(gathered.data);
  return status;
}

static uslip_status restore(uslip_context* context, uslip_pool* pool, restoration* job) {
  const uslip_processes* processes = &job->gather.domain->processes;
  USLIP_TRY(uslip_agree(context, processes, list_patches(context, pool, job)));
  USLIP_TRY(uslip_fetch_patches(context, pool, &job->gather, job->patches, job->count));
  uslip_status status = USLIP_OK;
  for (int64_t n = 0; n < job->count && status == USLIP_OK; ++n) {
    status = restore_block(context, job, &job->patches[n]);
  }
  return uslip_agree(context, processes, status);
}

uslip_status uslip_restore_ghost_layers(uslip_context* context, const uslip_domain* domain,
                                        const uslip_trim* trims, int components,
                                        const uslip_input* own, const uslip_output* whole) {
  const uslip_field field = {own, components};
  restoration job = {
      .gather = {domain, USLIP_FROM_NEAREST_LEVEL, 2, &field, 1}, .trims = trims, .whole = whole};
  uslip_pool pool = {0};
  const uslip_status status = restore(context, &pool, &job);
  uslip_pool_release(&pool);
  return status;
}
