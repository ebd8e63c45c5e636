/* Part of kernel.c: moving rows from the caller's arrays into the rings, and results back out. */
#ifndef USLIP_SLIPPAGE_KERNEL_ROWS_H
#define USLIP_SLIPPAGE_KERNEL_ROWS_H

#include "base/lanes_arrays.h"
#include "slippage/tile.h"

LANES_INLINE lanes3 load3(const double* first_channel) {
  return (lanes3){{lanes_load(first_channel), lanes_load(first_channel + ROW_PITCH),
                   lanes_load(first_channel + 2 * ROW_PITCH)}};
}

LANES_INLINE void store3(double* first_channel, lanes3 value) {
  lanes_store(first_channel, value.e[0]);
  lanes_store(first_channel + ROW_PITCH, value.e[1]);
  lanes_store(first_channel + 2 * ROW_PITCH, value.e[2]);
}

/* Scales a number or lanes of them, and turns an infinity into NaN, which no later step hides. */
#define SCALED_OR_NAN(value, scale) ((value) * (scale) + (value)*0.0)

LANES_INLINE void load_vectors(uslip_input array, int64_t first, int64_t count, double scale,
                               double* to) {
  for (int64_t next = 0; next < count; next += LANES) {
    const int64_t n = uslip_min(next, count - LANES); /* the last overlaps, rather than overrun */
    const lanes3 value = lanes3_get(array, first + n);
    store3(to + n, (lanes3){{SCALED_OR_NAN(value.e[0], scale), SCALED_OR_NAN(value.e[1], scale),
                             SCALED_OR_NAN(value.e[2], scale)}});
  }
}

static void load_run(uslip_input array, int components, int64_t first, int64_t count, double scale,
                     double* to) {
  if (components == 3 && count >= LANES && array.type == USLIP_FLOAT32) {
    load_vectors((uslip_input){array.data, USLIP_FLOAT32}, first, count, scale, to);
  } else if (components == 3 && count >= LANES) {
    load_vectors((uslip_input){array.data, USLIP_FLOAT64}, first, count, scale, to);
  } else {
    for (int64_t n = 0; n < count; ++n) {
      for (int c = 0; c < components; ++c) {
        const double value = uslip_get(array, (first + n) * components + c);
        to[c * ROW_PITCH + n] = SCALED_OR_NAN(value, scale);
      }
    }
  }
}

static void load_input(const uslip_tile* tile, int input, int64_t row_start, double* row) {
  const uslip_axis* axis = &tile->job->grid.axes[0];
  const uslip_range range = tile->inputs.held[0];
  for (int64_t i = range.low; i < range.high;) {
    const int64_t stored = uslip_axis_wrap(axis, i);
    const int64_t run_end = stored == i ? axis->size : axis->cycle;
    const int64_t count = uslip_min(range.high - i, run_end - stored);
    load_run(tile->job->inputs[input], uslip_input_components(input), row_start + stored, count,
             tile->scales.inputs[input],
             row + tile->channel_of[input] * ROW_PITCH + uslip_column_of(tile, i));
    i += count;
  }
}

/* Taps beyond a stencil's count have no weight, so the loop over them can have a fixed length. */
LANES_INLINE void extrapolate_row(const uslip_stencil* ghosts, int reach, int outward, int channels,
                                  double* wall) {
  for (int n = 0; n < reach; ++n) {
    const uslip_stencil ghost = ghosts[n];
    for (double* at = wall; at < wall + channels * ROW_PITCH; at += ROW_PITCH) {
      double change = 0;
      for (int tap = 0; tap <= 2 * reach; ++tap) {
        change += ghost.weights[tap] * (at[ghost.offsets[tap]] - at[0]);
      }
      at[outward * (n + 1)] = at[0] + change;
    }
  }
}

/* Along j and k the ghosts are folded into the stencils. Along i all lanes share their offsets, so
 * the ghosts are written out, wherever the derivatives over `served` reach past a wall. */
LANES_INLINE void add_ghosts(const uslip_tile* tile, uslip_range served, int channels, int reach,
                             double* row) {
  const uslip_range known = tile->job->grid.axes[0].known;
  if (served.low - reach < known.low) {
    extrapolate_row(tile->ghosts[0], reach, -1, channels, row + uslip_column_of(tile, known.low));
  }
  if (served.high + reach > known.high) {
    extrapolate_row(tile->ghosts[1], reach, 1, channels,
                    row + uslip_column_of(tile, known.high - 1));
  }
}

LANES_INLINE void load_row(const uslip_tile* tile, int64_t j, int64_t k, int reach) {
  const uslip_grid* grid = &tile->job->grid;
  const int64_t row_start = uslip_grid_sample(grid, 0, uslip_axis_wrap(&grid->axes[1], j),
                                              uslip_axis_wrap(&grid->axes[2], k));
  double* row = uslip_ring_row(&tile->inputs, j, k);
  for (int input = 0; input < USLIP_INPUT_COUNT; ++input) {
    if (tile->job->inputs[input].data) {
      load_input(tile, input, row_start, row);
    }
  }

  add_ghosts(tile, tile->first_pass.held[0], tile->inputs.channels, reach, row);
}

/* Where a result's row waits. Its data is null if the result is not wanted. */
LANES_INLINE uslip_output staging_for(uslip_tile* tile, int result) {
  const uslip_output wanted = tile->job->results[result];
  char* next = (char*)tile->staged[result] + tile->staged_count * tile->sample_bytes[result];
  return (uslip_output){wanted.data ? next : NULL, wanted.type};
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

/* Whole cache lines bypass the cache: reading them first would nearly double the traffic. */
static void stream_bytes(char* to, const char* from, size_t bytes) {
  const size_t line = 64;
  size_t done = (size_t)uslip_min((int64_t)(-(uintptr_t)to % line), (int64_t)bytes);
  if (done > 0) {
    memcpy(to, from, done);
  }
  for (; done + line <= bytes; done += line) {
    for (size_t part = 0; part < line; part += sizeof(lanes)) {
      lanes value;
      memcpy(&value, from + done + part, sizeof value);
      lanes_stream((double*)(to + done + part), value);
    }
  }
  if (done < bytes) {
    memcpy(to + done, from + done, bytes - done);
  }
}

static void deliver_staged(uslip_tile* tile) {
  for (int result = 0; result <= tile->last_result; ++result) {
    const size_t bytes = tile->staged_count * tile->sample_bytes[result];
    if (bytes > 0) {
      char* to =
          (char*)tile->job->results[result].data + tile->staged_first * tile->sample_bytes[result];
      if (tile->job->streams) {
        stream_bytes(to, (const char*)tile->staged[result], bytes);
      } else {
        memcpy(to, tile->staged[result], bytes);
      }
    }
  }
  tile->staged_count = 0;
}

/* Short rows that follow each other in the caller's arrays are delivered together. */
LANES_INLINE void start_staging(uslip_tile* tile, int64_t j, int64_t k) {
  const int64_t first = uslip_job_result_sample(tile->job, tile->window[0].low, j, k);
  if (first != tile->staged_first + tile->staged_count ||
      tile->staged_count + uslip_range_length(tile->window[0]) > TILE_WIDTH) {
    deliver_staged(tile);
    tile->staged_first = first;
  }
}

/* The row of B that will be loaded next at this j. Asking for it while the first pass is busy with
 * arithmetic hides the wait for memory. */
LANES_INLINE const char* upcoming_row(const uslip_tile* tile, int64_t j, int64_t k) {
  const uslip_grid* grid = &tile->job->grid;
  const uslip_input b = tile->job->inputs[USLIP_IN_B];
  const int64_t sample = uslip_grid_sample(
      grid, uslip_max(tile->window[0].low - 1, 0), uslip_clamp(j, 0, grid->axes[1].size - 1),
      uslip_clamp(k + tile->reach + 1, 0, grid->axes[2].size - 1));
  return (const char*)b.data + 3 * sample * uslip_type_size(b.type);
}

LANES_INLINE void prefetch_vectors(const char* first) {
  for (size_t offset = 0; offset < 3 * sizeof(lanes); offset += 64) {
    __builtin_prefetch(first + offset, 0, 2);
  }
}

#endif
