/* Trilinear interpolation (trilinear.h) at several points at once, one in each vector lane. It has
 * three phases: locate_lanes, blend_lanes and collect_lanes. The first and the last are vector
 * arithmetic across the lanes. In between, each lane's corners are blended a whole row of channels
 * at a time. For sources that are compiled once per instruction set. */
#ifndef USLIP_SAMPLE_LANE_SAMPLER_H
#define USLIP_SAMPLE_LANE_SAMPLER_H

#include "sample/lane_bricks.h"

typedef float channel_row __attribute__((vector_size(4 * USLIP_ROW_CHANNELS)));

typedef struct {
  lane_bricks bricks;
  unsigned served; /* the lanes that have a cell */
  lane_cells cells;
  float_lanes float_fractions[3];
  const char* low_nodes[LANES];
  quad fields[LANES]; /* with the first channel */
  quad rows[USLIP_MOST_ROWS][LANES];
} lane_sampler;

/* The corners are seldom all in the nearest cache. Asked for now, they arrive together. */
LANES_INLINE void prefetch_corners(const brick_array* array, const char* low, int count) {
#pragma GCC unroll 8
  for (int corner = 0; corner < count; ++corner) {
    __builtin_prefetch(corner_of(array, low, corner));
  }
}

LANES_INLINE const char* low_bend(const lane_sampler* at, uint64_t lane) {
  return low_corner(&at->bricks.views[lane].bends, &at->cells, lane, USLIP_BEND_BYTES);
}

LANES_INLINE const char* low_point(const lane_sampler* at, uint64_t lane) {
  return low_corner(&at->bricks.views[lane].points, &at->cells, lane, sizeof(vec3));
}

LANES_INLINE void prefetch_cell(const lane_sampler* at, uint64_t lane) {
  const brick_view* view = &at->bricks.views[lane];
  const uslip_sampler* sampler = at->bricks.sampler;
  prefetch_corners(&view->nodes, at->low_nodes[lane], 8);
  if (sampler->held.components[USLIP_HELD_BENDS]) { /* no edge starts at the last corner */
    prefetch_corners(&view->bends, low_bend(at, lane) + USLIP_BEND_BYTES / 2, 7);
  } else if (sampler->domain->points) {
    prefetch_corners(&view->points, low_point(at, lane) + sizeof(vec3) / 2, 8);
  }
}

LANES_INLINE void locate_lanes(lane_sampler* at, unsigned busy, const lanes3* coordinates,
                               bool prefetches) {
  const int64_t node_bytes = uslip_node_bytes(&at->bricks.sampler->held);
  at->served = keep_up_with(&at->bricks, busy, coordinates);
  at->cells = find_cells(&at->bricks, coordinates);
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    at->float_fractions[c] = lanes_narrow(at->cells.fractions.e[c]);
  }
  FOR_EACH_LANE(lane, at->served) {
    at->low_nodes[lane] = low_corner(&at->bricks.views[lane].nodes, &at->cells, lane, node_bytes);
    if (prefetches) {
      prefetch_cell(at, lane);
    }
  }
  FOR_EACH_LANE(lane, busy & ~at->served) {
    at->fields[lane][0] = NAN;
  }
}

/* From here on a vector holds one node's values, not one value of each line. */

LANES_INLINE void halve_quads(quad* values, int count, double fraction) {
#pragma GCC unroll 4
  for (int n = 0; n < count / 2; ++n) {
    values[n] = values[2 * n] + fraction * (values[2 * n + 1] - values[2 * n]);
  }
}

/* A fused multiplication and addition rounds differently. In floats that is enough to change the
 * length of a step, so here the product is rounded first on every instruction set. */
LANES_INLINE void halve_rows(channel_row* values, int count, float fraction) {
#pragma GCC unroll 4
  for (int n = 0; n < count / 2; ++n) {
    channel_row rise = fraction * (values[2 * n + 1] - values[2 * n]);
#if defined(__x86_64__) && defined(__FMA__)
    __asm__("" : "+v"(rise));
#endif
    values[n] = values[2 * n] + rise;
  }
}

LANES_INLINE void blend_field(lane_sampler* at, uint64_t lane, brick_array nodes) {
  quad values[8];
#pragma GCC unroll 8
  for (int corner = 0; corner < 8; ++corner) {
    values[corner] = *(const quad*)corner_of(&nodes, at->low_nodes[lane], corner);
  }
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    halve_quads(values, 8 >> c, at->cells.fractions.e[c][lane]);
  }
  at->fields[lane] = values[0];
}

LANES_INLINE void blend_row(lane_sampler* at, uint64_t lane, brick_array nodes, int row) {
  channel_row values[8];
#pragma GCC unroll 8
  for (int corner = 0; corner < 8; ++corner) {
    const uslip_node* node = (const uslip_node*)corner_of(&nodes, at->low_nodes[lane], corner);
    values[corner] = *(const channel_row*)node->rows[row];
  }
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    halve_rows(values, 8 >> c, at->float_fractions[c][lane]);
  }
  at->rows[row][lane] = (quad)values[0];
}

/* What the bends of the cell's twelve edges add to B. */
LANES_INLINE void add_bends(lane_sampler* at, uint64_t lane) {
  const brick_array bends = at->bricks.views[lane].bends;
  const char* low = low_bend(at, lane);
  const lanes* f = at->cells.fractions.e;
  quad sum = {0};
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    const int a = (c + 1) % 3;
    const int b = (c + 2) % 3;
    quad edges[4];
#pragma GCC unroll 4
    for (int edge = 0; edge < 4; ++edge) {
      const int corner = (edge % 2) << a | (edge / 2) << b;
      widen_four((const float*)corner_of(&bends, low, corner) + 3 * c, &edges[edge]);
    }
    halve_quads(edges, 4, f[a][lane]);
    halve_quads(edges, 2, f[b][lane]);
    sum += f[c][lane] * (1 - f[c][lane]) * edges[0];
  }
  sum[3] = 0;
  at->fields[lane] += sum;
}

LANES_INLINE void blend_lanes(lane_sampler* at) {
  const uslip_channels held = at->bricks.sampler->held;
  FOR_EACH_LANE(lane, at->served) {
    const brick_array nodes = at->bricks.views[lane].nodes;
    blend_field(at, lane, nodes);
    if (held.rows > 0) { /* in the same loop, since it shares the field's cache lines */
      blend_row(at, lane, nodes, 0);
    }
  }
  for (int row = 1; row < held.rows; ++row) {
    FOR_EACH_LANE(lane, at->served) {
      blend_row(at, lane, at->bricks.views[lane].nodes, row);
    }
  }
  FOR_EACH_LANE(lane, held.components[USLIP_HELD_BENDS] ? at->served : 0) {
    add_bends(at, lane);
  }
}

/* Fills the channels, and gives B as the bricks store it, or NaN where there is no data. */
LANES_INLINE lanes3 collect_lanes(const lane_sampler* at, lanes channels[USLIP_MOST_CHANNELS]) {
  const lanes* scales = at->bricks.scales;
  for (int row = 0; row < at->bricks.sampler->held.rows; ++row) {
    lanes pairs[4]; /* moved as if they were doubles, the floats come two in each lane */
    lanes_from_quads(at->rows[row], pairs);
#pragma GCC unroll 4
    for (int pair = 0; pair < 4; ++pair) {
      const int first = 1 + row * USLIP_ROW_CHANNELS + 2 * pair;
      lanes split[2];
      lanes_split_floats(pairs[pair], split);
      channels[first] = split[0] * scales[first];
      channels[first + 1] = split[1] * scales[first + 1];
    }
  }
  lanes columns[4];
  lanes_from_quads(at->fields, columns);
  channels[0] = columns[3] * scales[0];
  return lanes3_at(columns);
}

#endif
