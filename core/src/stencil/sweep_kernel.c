/* The sweep through one tile: it loads rows of the caller's arrays into the ring, calls the
 * formula's kernels on each row as soon as all that its stencils reach is there, and delivers the
 * rows that they stage. Compiled once per instruction set. */
#include "stencil/calculus.h"
#include "stencil/delivery.h"

enum {
  ROWS_AHEAD = 4 /* from the row that is loaded to the one that is prefetched */
};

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

LANES_INLINE int64_t start_of_row(const uslip_grid* grid, int64_t j, int64_t k) {
  return uslip_grid_sample(grid, 0, uslip_axis_wrap(&grid->axes[1], j),
                           uslip_axis_wrap(&grid->axes[2], k));
}

LANES_INLINE void load_row(const uslip_tile* tile, int64_t j, int64_t k, int reach) {
  const int64_t row_start = start_of_row(&tile->job->grid, j, k);
  double* row = uslip_ring_row(&tile->inputs, j, k);
  for (int input = 0; input <= tile->last_input; ++input) {
    if (tile->job->inputs[input].data) {
      load_input(tile, input, row_start, row);
    }
  }
  add_ghosts(tile, tile->first_pass.held[0], tile->inputs.channels, reach, row);
}

/* Rings are filled row by row, and plane by plane. */
typedef struct {
  int64_t j, k;
} row_place;

LANES_INLINE bool is_beyond(row_place row, row_place last) {
  return row.k > last.k || (row.k == last.k && row.j > last.j);
}

LANES_INLINE row_place row_after(const uslip_ring* ring, row_place row) {
  return row.j + 1 < ring->held[1].high ? (row_place){row.j + 1, row.k}
                                        : (row_place){ring->held[1].low, row.k + 1};
}

/* The last row that the stencils of this one reach. */
LANES_INLINE row_place last_reached(const uslip_tile* tile, row_place row) {
  const uslip_range* held = tile->first_pass.held;
  return (row_place){row.j + tile->ahead[0][row.j - held[1].low],
                     row.k + tile->ahead[1][row.k - held[2].low]};
}

/* Prefetches the last upcoming row, unless a kernel has, and names the next. */
LANES_INLINE void look_ahead(uslip_tile* tile, row_place row) {
  const uslip_range* held = tile->inputs.held;
  for (int64_t n = 0; !tile->is_upcoming_taken && n < uslip_range_length(held[0]); n += LANES) {
    lanes3_prefetch(tile->upcoming, n);
  }
  const uslip_input field = tile->job->inputs[USLIP_IN_FIELD];
  const int64_t sample = start_of_row(&tile->job->grid, row.j, uslip_min(row.k, held[2].high - 1)) +
                         uslip_max(held[0].low, 0);
  tile->upcoming =
      (uslip_input){(const char*)field.data + 3 * sample * uslip_type_size(field.type), field.type};
  tile->is_upcoming_taken = false;
}

LANES_INLINE void make_first_pass(uslip_tile* tile, row_place row, int reach) {
  const uslip_ring* ring = &tile->first_pass;
  if (tile->job->formula->first_pass_row) {
    tile->job->formula->first_pass_row(tile, row.j, row.k);
    if (tile->second_pass) {
      add_ghosts(tile, tile->window[0], ring->channels, reach, uslip_ring_row(ring, row.j, row.k));
    }
  }
}

/* Each row is loaded or computed only when another needs it, so it is used while it is in the
 * nearest cache, and the traffic with memory is spread evenly over the arithmetic. */
LANES_INLINE void sweep(uslip_tile* tile, int reach) {
  row_place loading = {tile->inputs.held[1].low, tile->inputs.held[2].low};
  row_place fetching = loading;
  tile->is_upcoming_taken = true;
  for (int n = 0; n < ROWS_AHEAD; ++n) {
    look_ahead(tile, fetching);
    fetching = row_after(&tile->inputs, fetching);
  }
  row_place passing = {tile->first_pass.held[1].low, tile->first_pass.held[2].low};
  for (int64_t k = tile->window[2].low; k < tile->window[2].high; ++k) {
    for (int64_t j = tile->window[1].low; j < tile->window[1].high; ++j) {
      const row_place row = {j, k};
      for (const row_place last_pass = tile->second_pass ? last_reached(tile, row) : row;
           !is_beyond(passing, last_pass); passing = row_after(&tile->first_pass, passing)) {
        for (const row_place last_load = last_reached(tile, passing);
             !is_beyond(loading, last_load); loading = row_after(&tile->inputs, loading)) {
          load_row(tile, loading.j, loading.k, reach);
          look_ahead(tile, fetching);
          fetching = row_after(&tile->inputs, fetching);
        }
        make_first_pass(tile, passing, reach);
      }
      open_row(tile, j, k);
      tile->job->formula->result_row(tile, j, k);
      close_row(tile);
    }
  }
}

void USLIP_THIS_VARIANT(uslip_sweep_tile)(uslip_tile* tile) {
  if (tile->reach == 1) {
    sweep(tile, 1);
  } else {
    sweep(tile, 2);
  }
  finish_delivery(tile);
}
