#include "io/resample.h"

#include "base/values.h"

#include <math.h>

static uslip_tap linear_tap(uslip_positions from, double position, bool extrapolates) {
  const bool ascends = from.values[from.size - 1] > from.values[0];
  int64_t low = 0;
  int64_t high = from.size - 1;
  while (high - low > 1) {
    const int64_t middle = (low + high) / 2;
    *((position >= from.values[middle]) == ascends ? &low : &high) = middle;
  }
  double share = 0;
  if (high > low) {
    share = (position - from.values[low]) / (from.values[high] - from.values[low]);
  }
  if (!extrapolates) {
    share = fmax(0, fmin(share, 1));
  }
  if (share == 0 || share == 1) { /* a weight of zero would let a neighbour's NaN through */
    const int64_t only = share == 0 ? low : high;
    return (uslip_tap){{only, only}, {0.5, 0.5}};
  }
  return (uslip_tap){{low, high}, {1 - share, share}};
}

uslip_tap* uslip_linear_taps(uslip_context* context, uslip_pool* pool, uslip_positions from,
                             uslip_positions to, bool extrapolates) {
  uslip_tap* taps = uslip_pool_take(context, pool, to.size, sizeof *taps);
  for (int64_t i = 0; taps && i < to.size; ++i) {
    taps[i] = linear_tap(from, to.values[i], extrapolates);
  }
  return taps;
}

uslip_status uslip_aim_at_lattice(uslip_context* context, uslip_pool* pool,
                                  const uslip_positions stored[3], const uslip_lattice* lattice,
                                  bool extrapolates, uslip_component* component) {
  for (int axis = 0; axis < 3; ++axis) {
    const uslip_positions to = {lattice->values[axis], lattice->size[axis]};
    component->taps[axis] = uslip_linear_taps(context, pool, stored[axis], to, extrapolates);
    USLIP_NEED(component->taps[axis]);
  }
  return USLIP_OK;
}

/* One component on its way through a window. */
typedef struct {
  const uslip_component* component;
  const uslip_window* window;
  uslip_window needed; /* of the stored values */
  double* stored;
  /* Stored planes, resampled along the first two axes. A tap's two planes are one and the same or
   * neighbours, so the parity of a plane's index can choose its slot. */
  double* planes[2];
  int64_t held[2];
} stream;

static uslip_status start_stream(uslip_context* context, uslip_pool* pool, stream* flow) {
  const uslip_window* window = flow->window;
  for (int axis = 0; axis < 2; ++axis) {
    const uslip_tap* taps = flow->component->taps[axis] + window->first[axis];
    int64_t low = INT64_MAX;
    int64_t high = 0;
    for (int64_t i = 0; i < window->size[axis]; ++i) {
      low = uslip_min(low, uslip_min(taps[i].index[0], taps[i].index[1]));
      high = uslip_max(high, uslip_max(taps[i].index[0], taps[i].index[1]));
    }
    flow->needed.first[axis] = low;
    flow->needed.size[axis] = high - low + 1;
  }
  flow->needed.size[2] = 1;
  flow->stored =
      uslip_pool_take(context, pool, flow->needed.size[0] * flow->needed.size[1], sizeof(double));
  USLIP_NEED(flow->stored);
  for (int slot = 0; slot < 2; ++slot) {
    flow->held[slot] = -1;
    flow->planes[slot] =
        uslip_pool_take(context, pool, window->size[0] * window->size[1], sizeof(double));
    USLIP_NEED(flow->planes[slot]);
  }
  return USLIP_OK;
}

static double apply(const uslip_tap* tap, const double* row, int64_t first) {
  return tap->weight[0] * row[tap->index[0] - first] + tap->weight[1] * row[tap->index[1] - first];
}

static uslip_status hold_plane(uslip_context* context, stream* flow, int64_t k) {
  if (flow->held[k % 2] == k) {
    return USLIP_OK;
  }
  const uslip_component* component = flow->component;
  const uslip_window* window = flow->window;
  uslip_window* needed = &flow->needed;
  needed->first[2] = k;
  USLIP_TRY(component->read_plane(context, component->source, needed, flow->stored));
  flow->held[k % 2] = k;
  double* next = flow->planes[k % 2];
  const uslip_tap* along = component->taps[0] + window->first[0];
  for (int64_t j = 0; j < window->size[1]; ++j) {
    const uslip_tap across = component->taps[1][window->first[1] + j];
    const double* low = flow->stored + (across.index[0] - needed->first[1]) * needed->size[0];
    const double* high = flow->stored + (across.index[1] - needed->first[1]) * needed->size[0];
    for (int64_t i = 0; i < window->size[0]; ++i) {
      *next++ = across.weight[0] * apply(&along[i], low, needed->first[0]) +
                across.weight[1] * apply(&along[i], high, needed->first[0]);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_resample(uslip_context* context, uslip_pool* pool,
                            const uslip_component* components, int component_count,
                            const uslip_window* window, uslip_output values) {
  stream flows[3];
  for (int c = 0; c < component_count; ++c) {
    flows[c] = (stream){.component = &components[c], .window = window};
    USLIP_TRY(start_stream(context, pool, &flows[c]));
  }
  const int64_t area = window->size[0] * window->size[1];
  for (int64_t k = 0; k < window->size[2]; ++k) {
    USLIP_TRY(uslip_report_progress(context, (double)k / window->size[2]));
    for (int c = 0; c < component_count; ++c) {
      const uslip_tap tap = components[c].taps[2][window->first[2] + k];
      USLIP_TRY(hold_plane(context, &flows[c], tap.index[0]));
      USLIP_TRY(hold_plane(context, &flows[c], tap.index[1]));
      const double* low = flows[c].planes[tap.index[0] % 2];
      const double* high = flows[c].planes[tap.index[1] % 2];
      for (int64_t n = 0; n < area; ++n) {
        uslip_set(values, (k * area + n) * component_count + c,
                  tap.weight[0] * low[n] + tap.weight[1] * high[n]);
      }
    }
  }
  return USLIP_OK;
}

static uslip_status read_run(uslip_context* context, const uslip_stored_array* array, int64_t first,
                             int64_t count, double* values) {
  uint8_t bytes[32 << 10];
  const int64_t width = uslip_type_size(array->type);
  const int64_t step = width * array->stride;
  for (int64_t done = 0; done < count;) {
    const int64_t batch = uslip_min(count - done, (int64_t)sizeof bytes / step);
    USLIP_TRY(uslip_file_read(context, array->file, array->offset + (first + done) * step,
                              (batch - 1) * step + width, bytes));
    for (int64_t i = 0; i < batch; ++i) {
      values[done++] = uslip_real_at(array->file, bytes + i * step, array->type);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_read_stored_plane(uslip_context* context, void* source,
                                     const uslip_window* plane, double* values) {
  const uslip_stored_array* array = source;
  const int64_t rows_in_run = plane->size[0] == array->size[0] ? plane->size[1] : 1;
  for (int64_t j = 0; j < plane->size[1]; j += rows_in_run) {
    const int64_t row = plane->first[2] * array->size[1] + plane->first[1] + j;
    USLIP_TRY(read_run(context, array, row * array->size[0] + plane->first[0],
                       rows_in_run * plane->size[0], values + j * plane->size[0]));
  }
  return USLIP_OK;
}
