/* Trilinear interpolation (trilinear.h) at several points at once, one in each vector lane. Each
 * lane remembers its brick, so cells and weights are found by vector arithmetic alone until a point
 * leaves it. The corners are then summed lane by lane, a whole row of channels at a time. For
 * sources that are compiled once per instruction set. */
#ifndef USLIP_SAMPLE_LANE_SAMPLER_H
#define USLIP_SAMPLE_LANE_SAMPLER_H

#include "base/lanes_math.h"
#include "sample/cache.h"

enum {
  ROW_CHANNELS = 2 * LANES /* a register holds twice as many floats as doubles */
};
typedef float channel_row __attribute__((vector_size(8 * LANES), aligned(4)));
typedef float float_quad __attribute__((vector_size(16), aligned(4)));

/* A fused multiplication and addition rounds differently. In floats that is enough to change the
 * length of a step, so these sums are kept the same on every instruction set. */
#if defined(__x86_64__) && defined(__FMA__)
#define ADD_UNFUSED(sum, product)                                                                  \
  do {                                                                                             \
    __typeof__(sum) rounded = (product);                                                           \
    __asm__("" : "+v"(rounded));                                                                   \
    (sum) += rounded;                                                                              \
  } while (0)
#else
#define ADD_UNFUSED(sum, product) ((sum) += (product))
#endif

/* Each lane's brick, along one coordinate. */
typedef struct {
  lanes shift;
  lanes from; /* the brick serves for shifted values between these */
  lanes to;
  lanes origin;        /* of the axis table */
  lanes inverse_width; /* of the cell last sampled */
  lanes first_span;
  lanes last_cell; /* counted from that */
  lanes node_stride;
  const uslip_axis_table* along[LANES];
} brick_side;

/* One array of a lane's brick. */
typedef struct {
  const char* values;
  int64_t strides[3]; /* in bytes, up each coordinate */
} brick_array;

typedef struct {
  brick_array field;
  brick_array channels;
  const char* points; /* laid out like the field */
} brick_view;

typedef struct {
  brick_side sides[3];
  lanes lowest_node;
  lanes field_scale;
  lanes scales[USLIP_MOST_CHANNELS];
  lanes channel_rows[USLIP_MOST_CHANNELS / ROW_CHANNELS][LANES];
  quad field_rows[LANES];
  brick_view views[LANES];
  uslip_cursor* cursors[LANES];
  uslip_cache* cache;
  const uslip_sampler* sampler;
} lane_sampler;

static void start_lanes(lane_sampler* at, uslip_cache* cache) {
  at->cache = cache;
  at->sampler = cache->sampler;
  for (int i = 0; i < 3 * LANES; ++i) {
    at->sides[i % 3].along[i / 3] = &at->sampler->tables->along[i % 3];
  }
}

/* A new line owes nothing to the one before it. */
static void seat_line(lane_sampler* at, unsigned lane, uslip_cursor* cursor) {
  at->cursors[lane] = cursor;
  at->sides[0].from[lane] = INFINITY;
}

static void view_side(brick_side* side, unsigned lane, const uslip_cursor* cursor, int c,
                      const uslip_span* span) {
  const uslip_cell_table* table = cursor->table;
  const uslip_axis_table* along = &table->along[c];
  const uslip_span* first = span - span->place;
  const int64_t last = uslip_max(0, along->brick_nodes - 2);
  const double low = first == along->spans ? -INFINITY : first->low;
  side->shift[lane] = cursor->shift.e[c];
  side->from[lane] = low > table->from[c] ? low : table->from[c];
  side->to[lane] = first[last].high < table->to[c] ? first[last].high : table->to[c];
  side->origin[lane] = along->origin;
  side->inverse_width[lane] = along->bins_per_unit;
  side->first_span[lane] = (double)(first - along->spans);
  side->last_cell[lane] = (double)last;
  side->node_stride[lane] = (double)along->node_stride;
  side->along[lane] = along;
}

/* False if no brick is there. */
static __attribute__((noinline)) bool change_brick(lane_sampler* at, unsigned lane,
                                                   const lanes3* coordinates) {
  const lanes* q = coordinates->e;
  uslip_cursor* cursor = at->cursors[lane];
  uslip_cell cell;
  const uslip_brick* brick =
      uslip_find_brick(at->cache, cursor, (vec3){{q[0][lane], q[1][lane], q[2][lane]}}, &cell);
  if (!brick) {
    return false;
  }
  const int channels = at->sampler->held.channels;
  brick_view* view = &at->views[lane];
  view->field.values = (const char*)brick->field;
  view->points = (const char*)brick->points;
  view->channels.values = (const char*)brick->channels;
  for (int channel = 0; channel < at->sampler->held.channel[USLIP_HELD_BENDS]; ++channel) {
    at->scales[channel][lane] = brick->scales[channel];
  }
  int64_t lowest_node = 0;
  for (int c = 0; c < 3; ++c) {
    const int64_t stride = cursor->table->along[c].node_stride;
    view_side(&at->sides[c], lane, cursor, c, cell.spans[c]);
    view->field.strides[c] = stride * (int64_t)sizeof(vec3);
    view->channels.strides[c] = stride * channels * (int64_t)sizeof(float);
    lowest_node += cell.spans[c]->node - cell.spans[c]->place * stride;
  }
  at->field_scale[lane] = brick->field_scale;
  at->lowest_node[lane] = (double)lowest_node;
  return true;
}

/* Gives the lanes that now have a brick. */
LANES_INLINE unsigned keep_up_with(lane_sampler* at, unsigned busy, const lanes3* coordinates) {
  unsigned served = busy;
  for (int c = 0; c < 3; ++c) {
    const lanes value = coordinates->e[c] + at->sides[c].shift;
    served &= lanes_at_most(at->sides[c].from, value) & lanes_at_most(value, at->sides[c].to);
  }
  FOR_EACH_LANE(lane, busy & ~served) {
    if (change_brick(at, lane, coordinates)) {
      served |= 1u << lane;
    } else {
      at->field_rows[lane][0] = NAN;
    }
  }
  return served;
}

/* The number of the span, plus the fraction of it. */
LANES_INLINE lanes place_on_axis(brick_side* side, bool even, lanes value) {
  if (even) {
    return (value - side->origin) * side->inverse_width;
  }
  const uslip_span* spans[LANES];
  for (int lane = 0; lane < LANES; ++lane) {
    spans[lane] = uslip_find_span(side->along[lane], value[lane]);
  }
#define SPAN_LOW(lane) spans[lane]->low
#define SPAN_DENSITY(lane) spans[lane]->inverse_width
#define SPAN_NUMBER(lane) spans[lane]->number
  side->inverse_width = (lanes){FOR_LANES(SPAN_DENSITY)};
  return (lanes){FOR_LANES(SPAN_NUMBER)} +
         (value - (lanes){FOR_LANES(SPAN_LOW)}) * side->inverse_width;
}

typedef struct {
  lanes3 fractions;
  lane_mask nodes; /* of the low corner, in the low half of each */
} lane_cells;

typedef struct {
  lane_cells cells;
  lanes weights[8];
  float float_weights[8][LANES];
  float float_fractions[3][LANES];
} cell_corners;

/* From this number up, doubles are one apart. So adding it rounds to the nearest integer, and
 * leaves that integer in the low bits of the sum, with no instruction for conversion. */
static const double integer_bias = 0x1.8p52;

/* The cell of the brick that serves for a place, both counted in cells from the brick's low side.
 */
LANES_INLINE lanes cell_at(const brick_side* side, lanes place) {
  const lanes from_first_centre = place - 0.5;
  const lanes within_brick = lanes_min(lanes_max(from_first_centre, (lanes){0}), side->last_cell);
  return within_brick + integer_bias - integer_bias;
}

LANES_INLINE lane_cells find_cells(lane_sampler* at, const lanes3* coordinates) {
  lane_cells cells;
  lanes biased_node = at->lowest_node + integer_bias;
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    brick_side* side = &at->sides[c];
    const lanes on_axis =
        place_on_axis(side, at->sampler->even[c], coordinates->e[c] + side->shift);
    const lanes in_brick = on_axis - side->first_span;
    const lanes cell = cell_at(side, in_brick);
    biased_node += cell * side->node_stride;
    cells.fractions.e[c] = in_brick - cell;
  }
  cells.nodes = (lane_mask)biased_node;
  return cells;
}

LANES_INLINE void find_corners(lane_sampler* at, const lanes3* coordinates, cell_corners* corners) {
  corners->cells = find_cells(at, coordinates);
  const lanes* f = corners->cells.fractions.e;
  const lanes shares[3][2] = {{1 - f[0], f[0]}, {1 - f[1], f[1]}, {1 - f[2], f[2]}};
  for (int corner = 0; corner < 8; ++corner) {
    corners->weights[corner] = shares[0][uslip_corner_side(corner, 0)] *
                               shares[1][uslip_corner_side(corner, 1)] *
                               shares[2][uslip_corner_side(corner, 2)];
    lanes_set((uslip_output){corners->float_weights[corner], USLIP_FLOAT32}, 0,
              corners->weights[corner]);
  }
  for (int c = 0; c < 3; ++c) {
    lanes_set((uslip_output){corners->float_fractions[c], USLIP_FLOAT32}, 0, f[c]);
  }
}

LANES_INLINE const char* corner_in(const brick_array* array, int64_t offset, int corner) {
  const char* at = array->values + offset;
  for (int c = 2; c >= 0; --c) { /* in this order, neighbouring corners share their sums */
    at += uslip_corner_side(corner, c) * array->strides[c];
  }
  return at;
}

/* In these three a vector holds one node's values, not one value of each line. */
LANES_INLINE void sample_field(const brick_view* view, const cell_corners* corners, int64_t lane,
                               quad* field) {
  const int64_t offset = (int32_t)corners->cells.nodes[lane] * (int64_t)sizeof(vec3);
  quad sum = {0};
  for (int corner = 0; corner < 8; ++corner) {
    sum += corners->weights[corner][lane] * *(const quad*)corner_in(&view->field, offset, corner);
  }
  *field = sum;
}

/* What the bends of the cell's twelve edges add to B. They start at channel `first`. */
LANES_INLINE void add_bends(const brick_view* view, const cell_corners* corners, int64_t lane,
                            int64_t channels, int64_t first, quad* field) {
  const int64_t offset =
      ((int32_t)corners->cells.nodes[lane] * channels + first) * (int64_t)sizeof(float);
  float_quad sum = {0};
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    float_quad along = {0};
#pragma GCC unroll 8
    for (int corner = 0; corner < 8; ++corner) {
      if (!uslip_corner_side(corner, c)) {
        const float* bends = (const float*)corner_in(&view->channels, offset, corner);
        ADD_UNFUSED(along,
                    corners->float_weights[corner][lane] * *(const float_quad*)(bends + 3 * c));
      }
    }
    ADD_UNFUSED(sum, corners->float_fractions[c][lane] * along);
  }
  *field += (quad){sum[0], sum[1], sum[2], sum[3]};
}

LANES_INLINE lanes sample_row(const brick_view* view, const cell_corners* corners, int64_t lane,
                              int64_t channels, int64_t first) {
  const int64_t offset =
      ((int32_t)corners->cells.nodes[lane] * channels + first) * (int64_t)sizeof(float);
  channel_row sum = {0};
  for (int corner = 0; corner < 8; ++corner) {
    const channel_row* row = (const channel_row*)corner_in(&view->channels, offset, corner);
    ADD_UNFUSED(sum, corners->float_weights[corner][lane] * *row);
  }
  return (lanes)sum;
}

/* Transposed as if they were doubles, the rows give registers that each hold a pair of channels. */
LANES_INLINE void unpack_rows(const lanes rows[LANES], const lanes* scales, int count,
                              lanes* channels) {
  lanes pairs[LANES];
  lanes_transpose(rows, pairs);
  for (int pair = 0; pair < LANES && 2 * pair < count; ++pair) {
    lanes_split_floats(pairs[pair], channels + 2 * pair);
    channels[2 * pair] *= scales[2 * pair];
    channels[2 * pair + 1] *= scales[2 * pair + 1];
  }
}

/* Gives B as the bricks store it, or NaN where there is no data, and fills the channels
 * that come before the bends. */
LANES_INLINE lanes3 sample_lanes(lane_sampler* at, unsigned busy, const lanes3* coordinates,
                                 lanes channels[USLIP_MOST_CHANNELS]) {
  const int stride = at->sampler->held.channels;
  const int count = at->sampler->held.channel[USLIP_HELD_BENDS];
  const unsigned served = keep_up_with(at, busy, coordinates);
  cell_corners corners;
  find_corners(at, coordinates, &corners);
  FOR_EACH_LANE(lane, served) { /* in one loop, the waits for the two arrays overlap */
    sample_field(&at->views[lane], &corners, lane, &at->field_rows[lane]);
    if (count > 0) {
      at->channel_rows[0][lane] = sample_row(&at->views[lane], &corners, lane, stride, 0);
    }
    if (stride > count) {
      add_bends(&at->views[lane], &corners, lane, stride, count, &at->field_rows[lane]);
    }
  }
  for (int first = 0; first < count; first += ROW_CHANNELS) {
    lanes* rows = at->channel_rows[first / ROW_CHANNELS];
    FOR_EACH_LANE(lane, first > 0 ? served : 0) {
      rows[lane] = sample_row(&at->views[lane], &corners, lane, stride, first);
    }
    unpack_rows(rows, at->scales + first, count - first, channels + first);
  }
  return lanes3_from_quads(at->field_rows);
}

#endif
