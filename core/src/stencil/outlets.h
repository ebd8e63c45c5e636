/* For kernels whose speed is set by memory: putting out results without staging them, where that is
 * possible. If the results are streamed, and each row is whole cache lines of the caller's arrays,
 * every vector goes straight there. Otherwise it is staged. */
#ifndef USLIP_STENCIL_OUTLETS_H
#define USLIP_STENCIL_OUTLETS_H

#include "stencil/staging.h"

#include <float.h>

/* For one row. */
typedef struct {
  uslip_output rows[USLIP_MOST_RESULTS]; /* null for a result that is not wanted */
  bool bypasses;
  lanes squares; /* the sum over all that has bypassed */
  double limit;  /* below which that sum shows every value to be finite in its type */
} outlets;

/* `results` has a bit for each that the kernel puts, and should be a constant. */
LANES_INLINE void open_outlets(uslip_tile* tile, uint32_t results, outlets* out) {
  out->bypasses = tile->may_bypass;
  out->squares = lanes_all(0);
  out->limit = INFINITY;
  tile->bypassed |= out->bypasses ? results : 0;
#pragma GCC unroll 32
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    uslip_output* row = &out->rows[result];
    *row = results >> result & 1 ? staging_for(tile, result) : (uslip_output){0};
    if (row->data && out->bypasses) {
      row->data = uslip_destination_of(tile, result, tile->staged_first + tile->staged_count);
      out->limit = row->type == USLIP_FLOAT32 ? (double)FLT_MAX * FLT_MAX : out->limit;
    }
  }
}

LANES_INLINE void put(outlets* out, int result, int64_t n, lanes value) {
  if (out->rows[result].data && out->bypasses) {
    out->squares += value * value;
    lanes_stream_to(out->rows[result], n, value);
  } else {
    stage(out->rows[result], n, value);
  }
}

LANES_INLINE void put3(outlets* out, int result, int64_t n, lanes3 value) {
  if (out->rows[result].data && out->bypasses) {
    out->squares += lanes3_dot(value, value);
    lanes3_stream_to(out->rows[result], n, value);
  } else {
    stage3(out->rows[result], n, value);
  }
}

LANES_INLINE void close_outlets(uslip_tile* tile, const outlets* out) {
  for (int lane = 0; lane < LANES && out->bypasses; ++lane) {
    tile->tally.may_be_spoiled |= !(out->squares[lane] < out->limit);
  }
}

#endif
