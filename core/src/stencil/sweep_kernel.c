/* The sweep through one tile: it loads rows of the caller's arrays into the ring, calls the
 * formula's kernels on each row as soon as all that its stencils reach is there, and delivers the
 * rows that they stage. Compiled once per instruction set. */
#include "stencil/calculus.h"

/* Scales a number or lanes of them, and turns an infinity into NaN, which no later step hides. */
#define SCALED_OR_NAN(value, scale) ((value) * (scale) + (value)*0.0)

LANES_INLINE void load_lanes(uslip_input array, int64_t sample, double scale, double* to) {
  const lanes3 value = lanes3_get(array, sample);
  store3(to, (lanes3){{SCALED_OR_NAN(value.e[0], scale), SCALED_OR_NAN(value.e[1], scale),
                       SCALED_OR_NAN(value.e[2], scale)}});
}

LANES_INLINE void load_vectors(uslip_input array, int64_t first, int64_t count, double scale,
                               double* to) {
  const int64_t last = count - LANES; /* it overlaps the one before, rather than overrun */
#pragma GCC unroll 4
  for (int64_t n = 0; n < last; n += LANES) {
    load_lanes(array, first + n, scale, to + n);
  }
  load_lanes(array, first + last, scale, to + last);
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
    load_run(tile->job->inputs[input], tile->job->formula->input_components[input],
             row_start + stored, count, tile->scales.inputs[input],
             row + tile->channel_of[input] * ROW_PITCH + uslip_column_of(tile, i));
    i += count;
  }
}

/* A `complete` stencil takes the samples that follow the wall, so its offsets are constants. Taps
 * beyond a shorter one's count have no weight, so the loop has a fixed length either way. */
LANES_INLINE void extrapolate_ghost(const uslip_stencil* restrict ghost, int reach, bool complete,
                                    int place, int channels, double* restrict wall) {
  const int inward = place < 0 ? 1 : -1;
  for (double* at = wall; at < wall + channels * ROW_PITCH; at += ROW_PITCH) {
    double change = 0;
    for (int tap = 0; tap <= 2 * reach; ++tap) {
      const int offset = complete ? inward * (tap + 1) : ghost->offsets[tap];
      change += ghost->weights[tap] * (at[offset] - at[0]);
    }
    at[place] = at[0] + change;
  }
}

LANES_INLINE void extrapolate_row(const uslip_stencil* ghosts, int reach, int outward, int channels,
                                  double* wall) {
  for (int n = 0; n < reach; ++n) {
    if (ghosts[n].count == 2 * reach + 1) {
      extrapolate_ghost(&ghosts[n], reach, true, outward * (n + 1), channels, wall);
    } else {
      extrapolate_ghost(&ghosts[n], reach, false, outward * (n + 1), channels, wall);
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
  for (int input = 0; input <= tile->last_input; ++input) {
    if (tile->job->inputs[input].data) {
      load_input(tile, input, row_start, row);
    }
  }
  add_ghosts(tile, tile->first_pass.held[0], tile->inputs.channels, reach, row);
}

/* Whole cache lines bypass the cache: reading them first would nearly double the traffic. */
static void stream_bytes(char* to, const char* from, size_t bytes) {
  const size_t line = 64;
  size_t done = (size_t)uslip_min((int64_t)(-(uintptr_t)to % line), (int64_t)bytes);
  if (done > 0) {
    memcpy(to, from, done);
  }
#pragma GCC unroll 8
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

typedef float narrow_lanes __attribute__((vector_size(sizeof(lanes)), may_alias));

LANES_INLINE bool is_all_zero(lane_mask mask) {
  int64_t any = 0;
  for (int lane = 0; lane < LANES; ++lane) {
    any |= mask[lane];
  }
  return any == 0;
}

/* A sum is finite only if its terms are. It may overflow though they are, but that only costs the
 * caller a search. What the kernels left past the last row is cleared first, so that the
 * loops can take four vectors at a time. */
LANES_INLINE bool sums_to_finite(char* rows, size_t bytes, uslip_type type) {
  const char* end = memset(rows + bytes, 0, 4 * sizeof(lanes));
  if (type == USLIP_FLOAT32) {
    narrow_lanes sum = {0};
    for (const narrow_lanes* at = (narrow_lanes*)rows; (const char*)at < end; at += 4) {
      sum += (at[0] + at[1]) + (at[2] + at[3]);
    }
    return is_all_zero((lane_mask)(sum * 0 != 0));
  }
  lanes sum = {0};
  for (const lanes* at = (lanes*)rows; (const char*)at < end; at += 4) {
    sum += (at[0] + at[1]) + (at[2] + at[3]);
  }
  return is_all_zero(sum * 0 != 0);
}

static void deliver_staged(uslip_tile* tile) {
  for (uint32_t left = tile->staged_count > 0 ? tile->wanted : 0; left != 0; left &= left - 1) {
    const int result = __builtin_ctz(left);
    const uslip_staging staging = tile->staging[result];
    const size_t bytes = tile->staged_count * staging.sample_bytes;
    char* to = (char*)tile->job->results[result].data + tile->staged_first * staging.sample_bytes;
    tile->tally.may_be_spoiled |=
        !sums_to_finite(staging.rows, bytes, tile->job->results[result].type);
    if (tile->job->streams) {
      stream_bytes(to, staging.rows, bytes);
    } else {
      memcpy(to, staging.rows, bytes);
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

static int64_t last_plane_needed(const uslip_tile* tile, int64_t k) {
  return uslip_stencil_support(&tile->job->grid.axes[2], (uslip_range){k, k + 1}, tile->reach)
             .high -
         1;
}

LANES_INLINE void first_pass_plane(uslip_tile* tile, int64_t k, int reach) {
  const uslip_ring* ring = &tile->first_pass;
  uslip_row_kernel* const first_pass_row = tile->job->formula->first_pass_row;
  for (int64_t j = ring->held[1].low; j < ring->held[1].high && first_pass_row; ++j) {
    first_pass_row(tile, j, k);
    if (tile->second_pass) {
      add_ghosts(tile, tile->window[0], ring->channels, reach, uslip_ring_row(ring, j, k));
    }
  }
}

static void result_plane(uslip_tile* tile, int64_t k) {
  uslip_row_kernel* const result_row = tile->job->formula->result_row;
  for (int64_t j = tile->window[1].low; j < tile->window[1].high; ++j) {
    start_staging(tile, j, k);
    result_row(tile, j, k);
    tile->staged_count += uslip_range_length(tile->window[0]);
  }
}

LANES_INLINE void sweep(uslip_tile* tile, int reach) {
  const uslip_range* loaded = tile->inputs.held;
  int64_t next_load = loaded[2].low;
  int64_t next_pass = tile->first_pass.held[2].low;
  for (int64_t k = tile->window[2].low; k < tile->window[2].high; ++k) {
    for (const int64_t last_pass = tile->second_pass ? last_plane_needed(tile, k) : k;
         next_pass <= last_pass; ++next_pass) {
      for (const int64_t last_load = last_plane_needed(tile, next_pass); next_load <= last_load;
           ++next_load) {
        for (int64_t j = loaded[1].low; j < loaded[1].high; ++j) {
          load_row(tile, j, next_load, reach);
        }
      }
      first_pass_plane(tile, next_pass, reach);
    }
    result_plane(tile, k);
  }
}

void USLIP_THIS_VARIANT(uslip_sweep_tile)(uslip_tile* tile) {
  if (tile->reach == 1) {
    sweep(tile, 1);
  } else {
    sweep(tile, 2);
  }
  deliver_staged(tile);
  lanes_finish_streaming();
}
