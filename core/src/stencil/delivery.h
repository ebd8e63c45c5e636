/* Copying staged results to the caller's arrays, and finding out on the way whether all are finite.
 * A sum is finite only if its terms are. It may overflow though they are, but that only costs the
 * caller a search.
 *
 * Samples that follow each other in the caller's arrays are delivered together. Those are several
 * short rows or, if rows bypass the staging (outlets.h), one row's tail with the next row's head.
 */
#ifndef USLIP_STENCIL_DELIVERY_H
#define USLIP_STENCIL_DELIVERY_H

#include "base/lanes.h"
#include "stencil/tile.h"

#include <float.h>

typedef float narrow_lanes __attribute__((vector_size(sizeof(lanes))));

/* The registers here hold numbers of either type. */
LANES_INLINE lanes add_as(uslip_type type, lanes a, lanes b) {
  return type == USLIP_FLOAT32 ? (lanes)((narrow_lanes)a + (narrow_lanes)b) : a + b;
}

/* Has bits set where a number is not finite. */
LANES_INLINE lane_mask spoiled_as(uslip_type type, lanes sum) {
  return type == USLIP_FLOAT32 ? (lane_mask)((narrow_lanes)sum * 0 != 0) : sum * 0 != 0;
}

LANES_INLINE bool is_any_set(lane_mask bits) {
  int64_t any = 0;
  for (int lane = 0; lane < LANES; ++lane) {
    any |= bits[lane];
  }
  return any != 0;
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

/* `from` needs room for a line more than `bytes`. */
LANES_INLINE lane_mask deliver_as(uslip_type type, char* to, char* from, size_t bytes,
                                  bool streams) {
  lanes sum = {0};
  size_t done = (size_t)uslip_min((int64_t)(-(uintptr_t)to % CACHE_LINE), (int64_t)bytes);
  if (((uintptr_t)to | bytes) % CACHE_LINE != 0) {
    memset(from + bytes, 0, CACHE_LINE); /* what the kernels left past the last sample */
    memcpy(to, from, done);
    sum = sum_of_line(type, from); /* it does no harm that some values count twice */
  }
  for (; done + CACHE_LINE <= bytes; done += CACHE_LINE) {
    sum = add_as(type, sum, sum_of_line(type, from + done));
    copy_line(to + done, from + done, streams);
  }
  if (done < bytes) {
    sum = add_as(type, sum, sum_of_line(type, from + done));
    memcpy(to + done, from + done, bytes - done);
  }
  return spoiled_as(type, sum);
}

static inline void deliver_staged(uslip_tile* tile) {
  const uslip_job* job = tile->job;
  lane_mask spoiled = {0};
  for (uint32_t left = tile->staged_count > 0 ? tile->wanted : 0; left != 0; left &= left - 1) {
    const int result = __builtin_ctz(left);
    const size_t size = tile->sample_bytes[result];
    char* to = (char*)job->results[result].data + tile->staged_first * size;
    char* from = (char*)tile->staging[result].data + tile->staged_start * size;
    const size_t bytes = tile->staged_count * size;
    spoiled |= job->results[result].type == USLIP_FLOAT32
                   ? deliver_as(USLIP_FLOAT32, to, from, bytes, job->streams)
                   : deliver_as(USLIP_FLOAT64, to, from, bytes, job->streams);
  }
  tile->tally.may_be_spoiled |= is_any_set(spoiled);
  tile->staged_count = 0;
}

/* Part of a line cannot be streamed, and writing it holds up later writes until the line is read.
 */
LANES_INLINE void prefetch_shared_lines(const uslip_tile* tile, int64_t sample) {
  for (uint32_t left = tile->job->streams ? tile->wanted : 0; left != 0; left &= left - 1) {
    const int result = __builtin_ctz(left);
    const char* at = (char*)tile->job->results[result].data + sample * tile->sample_bytes[result];
    if ((uintptr_t)at % CACHE_LINE != 0) {
      __builtin_prefetch(at, 1);
    }
  }
}

/* Tells the kernels where to put a row. With no part that bypasses, it is all tail. */
LANES_INLINE void open_row(uslip_tile* tile, int64_t j, int64_t k) {
  const int64_t width = uslip_range_length(tile->window[0]);
  const int64_t first = uslip_job_result_sample(tile->job, tile->window[0].low, j, k);
  const int64_t grain = tile->bypass_grain;
  if (first != tile->staged_first + tile->staged_count ||
      (grain == 0 && tile->staged_count + width > TILE_WIDTH)) {
    deliver_staged(tile);
    tile->staged_first = first;
    prefetch_shared_lines(tile, first);
  }
  if (j + 1 == tile->window[1].high || width != tile->job->stride[1]) {
    prefetch_shared_lines(tile, first + width);
  }
  tile->tail_start = tile->staged_count;
  if (grain > 0) {
    tile->bypassing = (uslip_range){-first & (grain - 1), width - ((first + width) & (grain - 1))};
    tile->tail_start = TILE_WIDTH / 2 - tile->staged_start; /* clear of the last row's tail */
  }
}

LANES_INLINE void close_row(uslip_tile* tile) {
  const uslip_range middle = tile->bypassing;
  if (tile->bypass_grain > 0) {
    const int64_t tail_first = tile->staged_first + tile->staged_count + middle.high;
    tile->staged_count += middle.low;
    if (tile->staged_count > 0) {
      deliver_staged(tile);
    }
    tile->staged_first = tail_first;
    tile->staged_start = tile->tail_start;
  }
  tile->staged_count += uslip_range_length(tile->window[0]) - middle.high;
}

LANES_INLINE void finish_delivery(uslip_tile* tile) {
  deliver_staged(tile);
  lanes_finish_streaming();
  const double limit = tile->bypass_type == USLIP_FLOAT32 ? (double)FLT_MAX * FLT_MAX : INFINITY;
  tile->tally.may_be_spoiled |= is_any_set(~(lanes_load(tile->bypassed_squares) < limit));
}

#endif
