/* For a formula's kernels: putting out a row of results. They wait in the tile, in the caller's
 * precision, so a kernel may write a whole vector past the end of its row. */
#ifndef USLIP_STENCIL_STAGING_H
#define USLIP_STENCIL_STAGING_H

#include "base/lanes_arrays.h"
#include "stencil/tile.h"

/* Where a result's row waits. Its data is null if the result is not wanted. Not for a formula's
 * `outlet_results`, whose rows may be in parts (outlets.h). */
LANES_INLINE uslip_output staging_for(const uslip_tile* tile, int result) {
  const uslip_output all = tile->staging[result];
  const size_t waiting = tile->staged_count * tile->sample_bytes[result];
  return (uslip_output){all.data ? (char*)all.data + waiting : NULL, all.type};
}

LANES_INLINE void stage(uslip_output staging, int64_t n, lanes value) {
  if (staging.data) {
    lanes_set(staging, n, value);
  }
}

LANES_INLINE void stage3(uslip_output staging, int64_t n, lanes3 value) {
  if (staging.data) {
    lanes3_set(staging, n, value);
  }
}

#endif
