/* Whole layers of ghosts on a block's faces are no part of the domain. They may lie beyond its
 * walls or across a periodic side, where they would move the wall or lengthen the period. So they
 * are cut off every array on the way in, and put back on each result. */
#ifndef USLIP_FILTERS_GHOST_LAYERS_H
#define USLIP_FILTERS_GHOST_LAYERS_H

#include "domain/domain.h"
#include "filters/dataset.h"

/* Two boxes of samples, in the indices of the leaf. */
typedef struct {
  uslip_range all[3];
  uslip_range own[3]; /* those of its block in the domain */
} uslip_trim;

static inline int64_t uslip_box_samples(const uslip_range box[3]) {
  return uslip_range_length(box[0]) * uslip_range_length(box[1]) * uslip_range_length(box[2]);
}

static inline bool uslip_has_ghost_layers(const uslip_trim* trim) {
  return uslip_box_samples(trim->own) < uslip_box_samples(trim->all);
}

bool uslip_is_in_ghost_layer(const uslip_trim* trim, int64_t sample);

/* Cuts the layers off the mesh of a leaf's block, and says how to cut its arrays. */
uslip_status uslip_trim_mesh(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                             uslip_location location, uslip_block* block, uslip_trim* trim);

/* Unless `*values` is null or there is nothing to cut, replaces it by a copy in the pool. */
uslip_status uslip_trim_values(uslip_context* context, uslip_pool* pool, const uslip_trim* trim,
                               size_t sample_bytes, const void** values);

/* Collective. Writes `whole` from `own` for each block that has ghost layers; every list has one
 * item per block. A ghost gets its owner's value. One beyond a wall repeats the wall's, so that
 * averaging across the wall gives what it would without the ghost. */
uslip_status uslip_restore_ghost_layers(uslip_context* context, const uslip_domain* domain,
                                        const uslip_trim* trims, int components,
                                        const uslip_input* own, const uslip_output* whole);

#endif
