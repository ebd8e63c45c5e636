/* For kernels whose speed is set by memory: putting out results without staging them, where that is
 * possible. The part of a row that is whole cache lines of the caller's arrays goes straight there.
 * Its head and its tail, before and after that part, are staged. The walk along the row takes a
 * shorter step at the end of the head, so that its vectors then fall on those lines. */
#ifndef USLIP_STENCIL_OUTLETS_H
#define USLIP_STENCIL_OUTLETS_H

#include "stencil/staging.h"

/* Where the results go for some lanes of a row. */
typedef struct {
  int64_t n;   /* the first lane's place in the window's row */
  int64_t end; /* of the part of the row that it is in. Lanes from there on do not count. */
  bool bypasses;
  uslip_type type;            /* of every result that does */
  const uslip_output* arrays; /* the caller's, or the staging */
  int64_t shift;              /* from n to the sample in those */
  lanes squares;              /* the sum over all that has bypassed */
} outlet;

/* Starts the part of the row that begins at n. */
LANES_INLINE void enter_part(const uslip_tile* tile, outlet* out, int64_t n) {
  const uslip_range middle = tile->bypassing;
  const bool is_head = n < middle.low;
  out->n = n;
  out->bypasses = !is_head && n < middle.high;
  out->end = is_head         ? middle.low
             : out->bypasses ? middle.high
                             : uslip_range_length(tile->window[0]);
  out->arrays = out->bypasses ? tile->job->results : tile->staging;
  out->shift = out->bypasses ? tile->staged_first + tile->staged_count
               : is_head     ? tile->staged_start + tile->staged_count
                             : tile->tail_start - middle.high;
}

LANES_INLINE outlet first_outlet(const uslip_tile* tile) {
  outlet out = {.type = tile->bypass_type, .squares = lanes_load(tile->bypassed_squares)};
  enter_part(tile, &out, 0);
  return out;
}

LANES_INLINE bool is_in_row(const outlet* out) {
  return out->n < out->end;
}

LANES_INLINE void step_on(uslip_tile* tile, outlet* out) {
  out->n += LANES;
  if (out->n >= out->end) {
    lanes_store(tile->bypassed_squares, out->squares);
    enter_part(tile, out, out->end);
  }
}

LANES_INLINE lane_mask counted_lanes(const outlet* out) {
  return (lanes){FOR_LANES(LANE_NUMBER)} < (double)(out->end - out->n);
}

LANES_INLINE outlet* by_way(outlet* out, bool bypasses, uslip_type type) {
  out->bypasses = bypasses;
  out->type = type;
  return out;
}

/* Calls put_all(out, ...) with constants in the outlet, so that no put has to choose its way. */
#define WITH_CONSTANT_OUTLET(put_all, out, ...)                                                    \
  (!(out)->bypasses               ? put_all(by_way(out, false, (out)->type), __VA_ARGS__)          \
   : (out)->type == USLIP_FLOAT32 ? put_all(by_way(out, true, USLIP_FLOAT32), __VA_ARGS__)         \
                                  : put_all(by_way(out, true, USLIP_FLOAT64), __VA_ARGS__))

LANES_INLINE void put(outlet* out, int result, lanes value) {
  const uslip_output array = out->arrays[result];
  if (array.data && out->bypasses) {
    out->squares += value * value;
    lanes_stream_to((uslip_output){array.data, out->type}, out->n + out->shift, value);
  } else {
    stage(array, out->n + out->shift, value);
  }
}

LANES_INLINE void put3(outlet* out, int result, lanes3 value) {
  const uslip_output array = out->arrays[result];
  if (array.data && out->bypasses) {
    out->squares += lanes3_dot(value, value);
    lanes3_stream_to((uslip_output){array.data, out->type}, out->n + out->shift, value);
  } else {
    stage3(array, out->n + out->shift, value);
  }
}

#endif
