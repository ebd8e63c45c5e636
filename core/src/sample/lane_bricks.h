/* Finding the cells of several points at once, one in each vector lane. Each lane remembers its
 * brick, so vector arithmetic alone will do until a point leaves it. For sources that are compiled
 * once per instruction set. */
#ifndef USLIP_SAMPLE_LANE_BRICKS_H
#define USLIP_SAMPLE_LANE_BRICKS_H

#include "base/lanes_math.h"
#include "sample/cache.h"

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
  brick_array nodes;
  brick_array bends;
  brick_array points;
} brick_view;

typedef struct {
  brick_side sides[3];
  lanes lowest_node;
  lanes field_scale;
  lanes scales[USLIP_MOST_CHANNELS];
  brick_view views[LANES];
  uslip_cursor* cursors[LANES];
  uslip_cache* cache;
  const uslip_sampler* sampler;
} lane_bricks;

static void start_lanes(lane_bricks* at, uslip_cache* cache) {
  at->cache = cache;
  at->sampler = cache->sampler;
  for (int i = 0; i < 3 * LANES; ++i) {
    at->sides[i % 3].along[i / 3] = &at->sampler->tables.first->along[i % 3];
  }
}

/* A new line owes nothing to the one before it. */
static void seat_line(lane_bricks* at, unsigned lane, uslip_cursor* cursor) {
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
static __attribute__((noinline)) bool change_brick(lane_bricks* at, unsigned lane,
                                                   const lanes3* coordinates) {
  const lanes* q = coordinates->e;
  uslip_cursor* cursor = at->cursors[lane];
  uslip_cell cell;
  const uslip_brick* brick =
      uslip_find_brick(at->cache, cursor, (vec3){{q[0][lane], q[1][lane], q[2][lane]}}, &cell);
  if (!brick) {
    return false;
  }
  const uslip_channels* held = &at->sampler->held;
  brick_view* view = &at->views[lane];
  view->nodes.values = brick->nodes;
  view->bends.values = (const char*)brick->bends;
  view->points.values = (const char*)brick->points;
  for (int channel = 0; channel < held->channels; ++channel) {
    at->scales[channel][lane] = brick->scales[channel];
  }
  int64_t lowest_node = 0;
  for (int c = 0; c < 3; ++c) {
    const int64_t stride = cursor->table->along[c].node_stride;
    view_side(&at->sides[c], lane, cursor, c, cell.spans[c]);
    view->nodes.strides[c] = stride * uslip_node_bytes(held);
    view->bends.strides[c] = stride * USLIP_BEND_BYTES;
    view->points.strides[c] = stride * (int64_t)sizeof(vec3);
    lowest_node += cell.spans[c]->node - cell.spans[c]->place * stride;
  }
  at->field_scale[lane] = brick->field_scale;
  at->lowest_node[lane] = (double)lowest_node;
  return true;
}

/* Gives the lanes that now have a brick. */
LANES_INLINE unsigned keep_up_with(lane_bricks* at, unsigned busy, const lanes3* coordinates) {
  unsigned served = busy;
  for (int c = 0; c < 3; ++c) {
    const lanes value = coordinates->e[c] + at->sides[c].shift;
    served &= lanes_at_most(at->sides[c].from, value) & lanes_at_most(value, at->sides[c].to);
  }
  FOR_EACH_LANE(lane, busy & ~served) {
    served |= (unsigned)change_brick(at, lane, coordinates) << lane;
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

LANES_INLINE lane_cells find_cells(lane_bricks* at, const lanes3* coordinates) {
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

/* In an array that has so many bytes a node. */
LANES_INLINE const char* low_corner(const brick_array* array, const lane_cells* cells,
                                    uint64_t lane, int64_t bytes) {
  return array->values + (int32_t)cells->nodes[lane] * bytes;
}

LANES_INLINE const char* corner_of(const brick_array* array, const char* low, int corner) {
  for (int c = 2; c >= 0; --c) { /* in this order, neighbouring corners share their sums */
    low += uslip_corner_side(corner, c) * array->strides[c];
  }
  return low;
}

#endif
