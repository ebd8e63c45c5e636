/* Copying staged results to the caller's array, and finding out on the way whether all are finite.
 * A sum is finite only if its terms are. It may overflow though they are, but that only costs the
 * caller a search. */
#ifndef USLIP_STENCIL_DELIVERY_H
#define USLIP_STENCIL_DELIVERY_H

#include "base/lanes.h"
#include "stencil/tile.h"

typedef float narrow_lanes __attribute__((vector_size(sizeof(lanes))));

/* The registers here hold numbers of either type. */
LANES_INLINE lanes add_as(uslip_type type, lanes a, lanes b) {
  return type == USLIP_FLOAT32 ? (lanes)((narrow_lanes)a + (narrow_lanes)b) : a + b;
}

LANES_INLINE bool is_finite_as(uslip_type type, lanes sum) {
  const lane_mask spoiled =
      type == USLIP_FLOAT32 ? (lane_mask)((narrow_lanes)sum * 0 != 0) : sum * 0 != 0;
  int64_t any = 0;
  for (int lane = 0; lane < LANES; ++lane) {
    any |= spoiled[lane];
  }
  return any == 0;
}

LANES_INLINE lanes register_at(const char* bytes) {
  lanes value;
  memcpy(&value, bytes, sizeof value);
  return value;
}

LANES_INLINE lanes sum_of_line(uslip_type type, const char* line) {
  lanes sum = register_at(line);
  for (size_t part = sizeof sum; part < CACHE_LINE; part += sizeof sum) {
    sum = add_as(type, sum, register_at(line + part));
  }
  return sum;
}

/* A streamed line bypasses the cache: reading it first would nearly double the traffic. */
LANES_INLINE void copy_line(char* to, const char* from, bool streams) {
  for (size_t part = 0; part < CACHE_LINE && streams; part += sizeof(lanes)) {
    lanes_stream((double*)(to + part), register_at(from + part));
  }
  if (!streams) {
    memcpy(to, from, CACHE_LINE);
  }
}

LANES_INLINE bool deliver_as(uslip_type type, char* to, char* from, size_t bytes, bool streams) {
  memset(from + bytes, 0, CACHE_LINE); /* what the kernels left past the last row */
  size_t done = (size_t)uslip_min((int64_t)(-(uintptr_t)to % CACHE_LINE), (int64_t)bytes);
  if (done > 0) {
    memcpy(to, from, done);
  }
  lanes sum = sum_of_line(type, from); /* it does no harm that some values count twice */
  for (; done + CACHE_LINE <= bytes; done += CACHE_LINE) {
    sum = add_as(type, sum, sum_of_line(type, from + done));
    copy_line(to + done, from + done, streams);
  }
  if (done < bytes) {
    sum = add_as(type, sum, sum_of_line(type, from + done));
    memcpy(to + done, from + done, bytes - done);
  }
  return is_finite_as(type, sum);
}

/* False if a value may not be finite. `from` needs room for a line more than `bytes`. */
LANES_INLINE bool deliver(uslip_output to, char* from, size_t bytes, bool streams) {
  return to.type == USLIP_FLOAT32 ? deliver_as(USLIP_FLOAT32, to.data, from, bytes, streams)
                                  : deliver_as(USLIP_FLOAT64, to.data, from, bytes, streams);
}

#endif
