/* The right-hand side of the equations of several lines at once, one in each lane. Part of
 * integrator.c, and compiled with it. */
#ifndef USLIP_TRACE_SLOPES_H
#define USLIP_TRACE_SLOPES_H

#include "geometry/frame_lanes.h"
#include "sample/lane_walk.h"
#include "trace/tracer.h"

/* Where the lanes were last sampled, and what was found there. */
typedef struct {
  lane_sampler samples;
  lane_walk walk; /* on a curvilinear grid */
  lanes3 coordinates;
  lanes3 basis[3]; /* if it `turns` */
  lanes radii[2];  /* from the centre, and from the polar axis */
  lanes square;    /* of B as the bricks store it; NaN where there is no data */
  const uslip_tracer* tracer;
  uslip_geometry geometry;
  const uslip_frame* frame;
  bool turns; /* the samples' components are not Cartesian */
} sites;

static void seat_half(sites* at, unsigned lane, uslip_cursor* cursor) {
  seat_line(&at->samples.bricks, lane, cursor);
  if (at->geometry == USLIP_CURVILINEAR) {
    take_from_cursor(&at->walk, lane, cursor);
  }
}

/* Before the lane's line goes to code that takes one point at a time. */
static void update_cursor(const sites* at, unsigned lane) {
  if (at->geometry == USLIP_CURVILINEAR) {
    put_in_cursor(&at->walk, lane, at->samples.bricks.cursors[lane]);
  }
}

LANES_INLINE void find_polar_coordinates(sites* at, lanes3 position) {
  const uslip_sampler* sampler = at->samples.bricks.sampler;
  const lanes3 p = lanes3_scale(position, lanes_all(1 / sampler->size)); /* safe to square */
  const lanes zero = {0};
  const lanes axial_square = p.e[0] * p.e[0] + p.e[1] * p.e[1];
  const lanes axial = lanes_sqrt(axial_square);
  const lane_mask on_axis = axial == 0;
  const lanes inverse_axial = 1 / axial;
  const lanes cos_phi =
      lanes_select(on_axis, lanes_all(sampler->middle_turn[0]), p.e[0] * inverse_axial);
  const lanes sin_phi =
      lanes_select(on_axis, lanes_all(sampler->middle_turn[1]), p.e[1] * inverse_axial);
  const lanes phi =
      sampler->middle_phi +
      lanes_select(
          on_axis, zero,
          lanes_atan2(p.e[1] * sampler->middle_turn[0] - p.e[0] * sampler->middle_turn[1],
                      p.e[0] * sampler->middle_turn[0] + p.e[1] * sampler->middle_turn[1]));
  const lanes3 eastward = {{-sin_phi, cos_phi, zero}};
  at->radii[1] = axial * sampler->size;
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
  at->radii[0] = radius * sampler->size;
  at->coordinates = (lanes3){{at->radii[0], lanes_atan2(axial, p.e[2]), phi}};
  at->basis[0] = (lanes3){{sin_theta * cos_phi, sin_theta * sin_phi, cos_theta}};
  at->basis[1] = (lanes3){{cos_theta * cos_phi, cos_theta * sin_phi, -sin_theta}};
  at->basis[2] = eastward;
}

static void find_coordinates_in_frame(sites* at, const uslip_frame* frame, const lanes* position) {
  const lanes3 own = lanes3_point_to_frame(frame, lanes3_at(position));
  if (at->geometry == USLIP_CARTESIAN) {
    at->coordinates = own;
    for (int n = 0; n < 9; ++n) {
      at->basis[n / 3].e[n % 3] = lanes_all(frame->axes.unit[n / 3].e[n % 3]);
    }
    return;
  }
  find_polar_coordinates(at, own);
  for (int c = 0; c < 3; ++c) {
    at->basis[c] = lanes3_vector_to_world(frame, at->basis[c]);
  }
}

LANES_INLINE lanes3 to_cartesian(const sites* at, lanes3 vector) {
  return at->turns ? lanes3_combine(at->basis, vector) : vector;
}

/* In the samples' own components, and the brick's unit of B. */
LANES_INLINE lanes3 curl_in(const uslip_channels* held, const lanes* channels) {
  if (held->components[USLIP_HELD_CURL]) {
    return lanes3_at(channels + held->channel[USLIP_HELD_CURL]);
  }
  const lanes* g = channels + held->channel[USLIP_HELD_GRADIENT];
  return (lanes3){{g[7] - g[5], g[2] - g[6], g[3] - g[1]}};
}

LANES_INLINE lanes voltage_per_length(const sites* at, const lanes* channels, lanes3 direction) {
  const uslip_channels* held = &at->tracer->sampler.held;
  if (held->components[USLIP_HELD_NON_IDEAL]) {
    return lanes3_dot(lanes3_at(channels + held->channel[USLIP_HELD_NON_IDEAL]), direction);
  }
  const uslip_unit_factors* factors = &at->tracer->factors;
  const lanes plain = lanes3_dot(curl_in(held, channels), direction) *
                      at->samples.bricks.field_scale * (factors->length * factors->resistive_field);
  const bool varies = held->components[USLIP_HELD_RESISTIVITY];
  return varies ? plain * channels[held->channel[USLIP_HELD_RESISTIVITY]] : plain;
}

LANES_INLINE void find_integrands(const sites* at, const lanes* channels, lanes3 direction,
                                  lanes per_strength, lanes* slopes) {
  const uslip_channels* held = &at->tracer->sampler.held;
  const int* first = at->tracer->layout.first;
  for (int i = 0; i < 2; ++i) {
    if (first[USLIP_PART_SLIP + i]) {
      const lanes3 sigma = lanes3_at(channels + held->channel[USLIP_HELD_SIGMA + i]);
      lanes3_put(slopes + first[USLIP_PART_SLIP + i], to_cartesian(at, sigma));
    }
  }
  if (first[USLIP_PART_TWIST]) {
    const lanes alpha = lanes3_dot(curl_in(held, channels), direction) * per_strength;
    slopes[first[USLIP_PART_TWIST]] = alpha * (1 / (4 * USLIP_PI));
  }
  if (first[USLIP_PART_VOLTAGE]) {
    slopes[first[USLIP_PART_VOLTAGE]] = voltage_per_length(at, channels, direction);
  }
}

/* A separation s changes by (s . grad) b. Only its part across the line matters, so it is also
 * turned with the line: a part along it would leak back through the table's error, and make Q
 * depend on where the seed is. `gradient` is that of B. */
LANES_INLINE void transport_vectors(const sites* at, const lanes* gradient, lanes3 direction,
                                    lanes per_strength, const lanes* state, lanes* slopes) {
  const uslip_layout* layout = &at->tracer->layout;
  const lanes3 rows[3] = {lanes3_at(gradient), lanes3_at(gradient + 3), lanes3_at(gradient + 6)};
  const lanes3 change = lanes3_apply(rows, direction);
  const lanes3 bending =
      lanes3_subtract(change, lanes3_scale(direction, lanes3_dot(change, direction)));
  for (int first = 3; first < layout->first_integral; first += 3) {
    const lanes3 vector = lanes3_at(state + first);
    const lanes3 own = at->turns ? lanes3_apply(at->basis, vector) : vector;
    const lanes3 spreading = lanes3_apply(rows, own);
    const lanes along = lanes3_dot(spreading, direction) + lanes3_dot(own, bending);
    const lanes3 slope = lanes3_subtract(spreading, lanes3_scale(direction, along));
    lanes3_put(slopes + first, to_cartesian(at, lanes3_scale(slope, per_strength)));
  }
  const int driven = layout->first[USLIP_PART_TRANSPORTED];
  for (int c = 0; driven && c < 3; ++c) {
    slopes[driven + c] += slopes[layout->first[USLIP_PART_SLIP] + c];
  }
}

/* On a curvilinear grid they are only a guess, for walk_lanes. */
LANES_INLINE void find_coordinates(sites* at, const lanes* state) {
  if (at->frame) {
    find_coordinates_in_frame(at, at->frame, state);
  } else if (at->turns) {
    find_polar_coordinates(at, lanes3_at(state));
  } else if (at->geometry == USLIP_CURVILINEAR) {
    at->coordinates = guess_coordinates(at->tracer->sampler.domain, &at->walk, state);
  } else {
    at->coordinates = lanes3_at(state);
  }
}

/* The derivative of the state along B, from what has been blended at its position. It is
 * meaningless in lanes that are not busy. */
LANES_INLINE void derive_slopes(sites* at, const lanes* state, lanes* slopes) {
  lanes channels[USLIP_MOST_CHANNELS];
  const lanes3 field = collect_lanes(&at->samples, channels);
  at->square = lanes3_dot(field, field);
  const lanes per_strength = 1 / lanes_sqrt(at->square);
  const lanes3 direction = lanes3_scale(field, per_strength);
  lanes3_put(slopes, to_cartesian(at, direction));
  find_integrands(at, channels, direction, per_strength, slopes);
  if (at->tracer->layout.first_integral > 3) {
    transport_vectors(at, channels, direction, per_strength, state, slopes);
  }
}

/* The cells where the lanes were last sampled. */
typedef struct {
  lanes3 gradients[3]; /* of the coordinates, in cells per unit length */
  lanes3 inverse_widths;
} cell_shapes;

LANES_INLINE cell_shapes measure_cells(const sites* at) {
  const brick_side* sides = at->samples.bricks.sides;
  cell_shapes cells = {
      .inverse_widths = {{sides[0].inverse_width, sides[1].inverse_width, sides[2].inverse_width}}};
  lanes3 density = cells.inverse_widths;
  if (uslip_azimuth_of(at->geometry) >= 0) {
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
    } else if (at->geometry == USLIP_CURVILINEAR) {
      cells.gradients[c] = at->walk.gradients[c];
    } else {
      cells.gradients[c].e[c] = density.e[c];
    }
  }
  return cells;
}

#endif
