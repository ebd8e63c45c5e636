/* The right-hand side of the equations of several lines at once, one in each lane. Part of march.c,
 * and compiled with it for each instruction set. */
#ifndef USLIP_TRACE_SLOPES_H
#define USLIP_TRACE_SLOPES_H

#include "trace/lane_math.h"
#include "trace/walk.h"

typedef double quad __attribute__((vector_size(32), aligned(8)));

/* Where the lanes were last sampled, and what was found there. */
typedef struct {
  lanes3 coordinates;
  lanes3 basis[3]; /* these two on spherical and cylindrical grids */
  lanes radii[2];  /* from the origin, and from the polar axis */
  lanes square;    /* of B as the bricks store it; NaN where there is no data */
  double channels[LANES][USLIP_MOST_CHANNELS];
  double fields[LANES][4];
  double inverse_widths[LANES][4];
  uslip_cursor* cursors[LANES];
  uslip_reader* reader;
  const uslip_tracer* tracer;
  uslip_geometry geometry;
  bool turns; /* the samples' components are not Cartesian */
} sampler;

LANES_INLINE void find_polar_coordinates(sampler* at, lanes3 position) {
  const uslip_tracer* tracer = at->tracer;
  const lanes3 p = lanes3_scale(position, lanes_all(1 / tracer->size)); /* safe to square */
  const lanes zero = {0};
  const lanes axial_square = p.e[0] * p.e[0] + p.e[1] * p.e[1];
  const lanes axial = lanes_sqrt(axial_square);
  const lane_mask on_axis = axial == 0;
  const lanes inverse_axial = 1 / axial;
  const lanes cos_phi =
      lanes_select(on_axis, lanes_all(tracer->middle_turn[0]), p.e[0] * inverse_axial);
  const lanes sin_phi =
      lanes_select(on_axis, lanes_all(tracer->middle_turn[1]), p.e[1] * inverse_axial);
  const lanes phi =
      tracer->middle_phi +
      lanes_select(on_axis, zero,
                   lanes_atan2(p.e[1] * tracer->middle_turn[0] - p.e[0] * tracer->middle_turn[1],
                               p.e[0] * tracer->middle_turn[0] + p.e[1] * tracer->middle_turn[1]));
  const lanes3 eastward = {{-sin_phi, cos_phi, zero}};
  at->radii[1] = axial * tracer->size;
  if (at->geometry == USLIP_CYLINDRICAL) {
    at->coordinates = (lanes3){{at->radii[1], phi, position.e[2]}};
    at->basis[0] = (lanes3){{cos_phi, sin_phi, zero}};
    at->basis[1] = eastward;
    at->basis[2] = (lanes3){{zero, zero, lanes_all(1)}};
    return;
  }
  const lanes radius = lanes_sqrt(axial_square + p.e[2] * p.e[2]);
  const lanes inverse_radius = 1 / lanes_max(radius, lanes_all(1e-300));
  const lanes sin_theta = axial * inverse_radius;
  const lanes cos_theta = lanes_select(radius == 0, lanes_all(1), p.e[2] * inverse_radius);
  at->radii[0] = radius * tracer->size;
  at->coordinates = (lanes3){{at->radii[0], lanes_atan2(axial, p.e[2]), phi}};
  at->basis[0] = (lanes3){{sin_theta * cos_phi, sin_theta * sin_phi, cos_theta}};
  at->basis[1] = (lanes3){{cos_theta * cos_phi, cos_theta * sin_phi, -sin_theta}};
  at->basis[2] = eastward;
}

static void walk_lanes(sampler* at, unsigned busy, const lanes* position) {
  FOR_EACH_LANE(lane, busy) {
    const vec3 point = {{position[0][lane], position[1][lane], position[2][lane]}};
    const bool found = uslip_walk(at->reader, at->cursors[lane], point);
    for (int c = 0; c < 3; ++c) {
      at->coordinates.e[c][lane] = found ? at->cursors[lane]->coordinates.e[c] : NAN;
    }
  }
}

/* Here a vector holds one node's values, not one value of each line. */
LANES_INLINE void sample_lane(sampler* at, unsigned lane, int channels) {
  const lanes* q = at->coordinates.e;
  uslip_cursor* cursor = at->cursors[lane];
  uslip_cell cell;
  const uslip_brick* brick =
      uslip_find_cell(at->tracer, cursor, (vec3){{q[0][lane], q[1][lane], q[2][lane]}}, &cell)
          ? uslip_cell_brick(at->reader, cursor->chart, &cell)
          : NULL;
  if (!brick) {
    at->fields[lane][0] = NAN;
    return;
  }
  int64_t nodes[8];
  double weights[8];
  quad field = {0};
  for (int corner = 0; corner < 8; ++corner) {
    nodes[corner] = uslip_corner_node(cursor->chart, &cell, corner);
    weights[corner] = uslip_corner_weight(cell.fractions, corner);
    field += weights[corner] * *(const quad*)(brick->field + 3 * nodes[corner]);
  }
  *(quad*)at->fields[lane] = field;
  for (int c = 0; c < 3; ++c) {
    at->inverse_widths[lane][c] = cell.spans[c]->inverse_width;
  }
  const uslip_input stored = {brick->channels, USLIP_FLOAT32};
  for (int first = 0; first < channels; first += LANES) {
    lanes sum = {0};
    for (int corner = 0; corner < 8; ++corner) {
      sum += weights[corner] * lanes_get(stored, channels * nodes[corner] + first);
    }
    lanes_store(&at->channels[lane][first], sum * lanes_load(&brick->scales[first]));
  }
}

LANES_INLINE lanes3 three_columns(const double* rows, int stride, int first) {
  return (lanes3){{lanes_column(rows, stride, first), lanes_column(rows, stride, first + 1),
                   lanes_column(rows, stride, first + 2)}};
}

LANES_INLINE lanes3 to_cartesian(const sampler* at, lanes3 vector) {
  return at->turns ? lanes3_combine(at->basis, vector) : vector;
}

LANES_INLINE void find_integrands(const sampler* at, lanes* slopes) {
  const uslip_layout* layout = &at->tracer->layout;
  for (int i = layout->first_integral; i < layout->state_size; ++i) {
    slopes[i] = lanes_column(at->channels[0], USLIP_MOST_CHANNELS,
                             layout->gradient_channels + i - layout->first_integral);
  }
  for (int part = USLIP_PART_SLIP; at->turns && part <= USLIP_PART_SLIP_ALPHA; ++part) {
    const int first = layout->first[part];
    if (first) {
      lanes3_put(slopes + first, to_cartesian(at, lanes3_at(slopes + first)));
    }
  }
}

LANES_INLINE void transport_vectors(const sampler* at, const lanes* state, lanes* slopes) {
  const uslip_layout* layout = &at->tracer->layout;
  lanes3 gradient[3];
  for (int row = 0; row < 3; ++row) {
    gradient[row] = three_columns(at->channels[0], USLIP_MOST_CHANNELS, 3 * row);
  }
  for (int first = 3; first < layout->first_integral; first += 3) {
    const lanes3 vector = lanes3_at(state + first);
    const lanes3 own = at->turns ? lanes3_apply(at->basis, vector) : vector;
    lanes3_put(slopes + first, to_cartesian(at, lanes3_apply(gradient, own)));
  }
  const int driven = layout->first[USLIP_PART_TRANSPORTED];
  for (int c = 0; driven && c < 3; ++c) {
    slopes[driven + c] += slopes[layout->first[USLIP_PART_SLIP] + c];
  }
}

/* The derivative of the state along B. It is meaningless in lanes that are not busy. */
static void find_slopes(sampler* at, unsigned busy, const lanes* state, lanes* slopes) {
  const int channels = at->tracer->layout.channels;
  if (at->turns) {
    find_polar_coordinates(at, lanes3_at(state));
  } else if (at->geometry == USLIP_CURVILINEAR) {
    walk_lanes(at, busy, state);
  } else {
    at->coordinates = lanes3_at(state);
  }
  FOR_EACH_LANE(lane, busy) {
    sample_lane(at, lane, channels);
  }
  const lanes3 field = three_columns(at->fields[0], 4, 0);
  at->square = lanes3_dot(field, field);
  lanes3_put(slopes, lanes3_scale(to_cartesian(at, field), 1 / lanes_sqrt(at->square)));
  find_integrands(at, slopes);
  if (at->tracer->layout.gradient_channels > 0) {
    transport_vectors(at, state, slopes);
  }
}

/* The cells where the lanes were last sampled. */
typedef struct {
  lanes3 gradients[3]; /* of the coordinates, in cells per unit length */
  lanes3 inverse_widths;
} cell_shapes;

LANES_INLINE cell_shapes measure_cells(const sampler* at, unsigned busy) {
  cell_shapes cells = {.inverse_widths = three_columns(at->inverse_widths[0], 4, 0)};
  lanes3 density = cells.inverse_widths;
  if (at->turns) {
    /* Cells narrow without end towards the axis, but resolve no more than those a little way out.
     */
    const int polar = uslip_polar_coordinate_of(at->geometry);
    if (at->geometry == USLIP_SPHERICAL) {
      density.e[1] /= lanes_max(at->radii[0], 1 / density.e[0]);
    }
    density.e[polar + 1] /= lanes_max(at->radii[1], 4 / density.e[polar]);
  }
  for (int c = 0; c < 3; ++c) {
    if (at->turns) {
      cells.gradients[c] = lanes3_scale(at->basis[c], density.e[c]);
    } else {
      cells.gradients[c].e[c] = density.e[c];
    }
  }
  FOR_EACH_LANE(lane, at->geometry == USLIP_CURVILINEAR ? busy : 0) {
    for (int i = 0; i < 9; ++i) {
      cells.gradients[i / 3].e[i % 3][lane] = at->cursors[lane]->gradients[i / 3].e[i % 3];
    }
  }
  return cells;
}

#endif
