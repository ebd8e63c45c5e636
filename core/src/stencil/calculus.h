/* For a formula's kernels: the values and gradients of a ring's channels, in Cartesian components.
 * A kernel takes the neighbourhood of its row in each ring once, and then walks along the row from
 * site to site. On a curved grid, the chain rule turns derivatives along the axes into gradients.
 */
#ifndef USLIP_STENCIL_CALCULUS_H
#define USLIP_STENCIL_CALCULUS_H

#include "base/lanes_arrays.h"
#include "geometry/frame_lanes.h"
#include "stencil/tile.h"

/* Passed by value as constants, so that each combination compiles to a loop of its own. */
typedef struct {
  int reach;
  uslip_metric_kind metric;
  bool at_wall; /* the stencil along j or k has one more tap */
} shape;

/* For kernels that are seldom run, which share one loop whatever the shape. */
LANES_INLINE shape shape_of(const uslip_tile* tile) {
  return (shape){tile->reach == 2 ? 2 : 1, tile->metric, true};
}

LANES_INLINE const uslip_stencil* row_stencil(const uslip_tile* tile, int64_t j) {
  return &tile->row_stencils[j - tile->first_pass.held[1].low];
}

LANES_INLINE const uslip_stencil* plane_stencil(const uslip_tile* tile, int64_t k) {
  return &tile->plane_stencils[k - tile->first_pass.held[2].low];
}

LANES_INLINE bool is_at_wall(const uslip_tile* tile, int64_t j, int64_t k) {
  return uslip_max(row_stencil(tile, j)->count, plane_stencil(tile, k)->count) > 2 * tile->reach;
}

#define WITH_CONSTANT_METRIC(kernel, tile, j, k, reach)                                            \
  ((tile)->metric == NO_METRIC       ? kernel(tile, j, k, (shape){reach, NO_METRIC, false})        \
   : (tile)->metric == METRIC_BY_ROW ? kernel(tile, j, k, (shape){reach, METRIC_BY_ROW, false})    \
                                     : kernel(tile, j, k, (shape){reach, METRIC_BY_SITE, false}))

/* Calls kernel(tile, j, k, shape). Away from the walls the shape is constant, for speed. */
#define WITH_CONSTANT_SHAPE(kernel, tile, j, k)                                                    \
  (is_at_wall(tile, j, k) ? kernel(tile, j, k, shape_of(tile))                                     \
   : (tile)->reach == 1   ? WITH_CONSTANT_METRIC(kernel, tile, j, k, 1)                            \
                          : WITH_CONSTANT_METRIC(kernel, tile, j, k, 2))

/* Each index's gradient is its face times `per_volume`. */
typedef struct {
  lanes3 faces[3];
  lanes per_volume;
} inverse_metric;

/* The rows that a stencil along j or k reaches. */
typedef struct {
  ptrdiff_t taps[USLIP_MOST_TAPS]; /* from the centre */
  double weights[USLIP_MOST_TAPS];
  bool at_wall;
} cross_stencil;

/* A row of a ring, and what its sites share. */
typedef struct {
  const double* centre;
  cross_stencil across[2];
  /* On a lattice: what the column's factors are multiplied by in the tangent along each axis. */
  vec3 tangent_factors[3];
  lanes3 index_gradients[3]; /* if the metric is by row: before the column's factors */
} neighbourhood;

/* Where derivatives are being taken: some lanes of a row. */
typedef struct {
  shape form;
  int64_t column;
  const double* column_weights;
  bool z_fastest;
  /* If it is by site, `per_volume` is applied last, so that little has to wait for the division.
   * If it is by row, the faces include that. */
  inverse_metric metric;
} site;

/* The gradient of each component of a vector. */
typedef struct {
  lanes3 of[3];
} jacobian;

LANES_INLINE lanes3 load3(const double* first_channel) {
  return (lanes3){{lanes_load(first_channel), lanes_load(first_channel + ROW_PITCH),
                   lanes_load(first_channel + 2 * ROW_PITCH)}};
}

LANES_INLINE void store3(double* first_channel, lanes3 value) {
  lanes_store(first_channel, value.e[0]);
  lanes_store(first_channel + ROW_PITCH, value.e[1]);
  lanes_store(first_channel + 2 * ROW_PITCH, value.e[2]);
}

LANES_INLINE lanes across_rows(const cross_stencil* rows, const double* at, lanes centre,
                               int reach) {
  lanes sum = rows->weights[0] * (lanes_load(at + rows->taps[0]) - centre);
#pragma GCC unroll 4
  for (int n = 1; n < 2 * reach; ++n) {
    sum += rows->weights[n] * (lanes_load(at + rows->taps[n]) - centre);
  }
  if (rows->at_wall) {
    sum += rows->weights[2 * reach] * (lanes_load(at + rows->taps[2 * reach]) - centre);
  }
  return sum;
}

LANES_INLINE lanes along_row(const double* row, const double* weights, lanes centre, int reach) {
  lanes sum = lanes_load(weights) * (lanes_load(row - reach) - centre);
  for (int n = 1; n < 2 * reach; ++n) {
    const int offset = n - reach + (n >= reach);
    sum += lanes_load(weights + n * ROW_PITCH) * (lanes_load(row + offset) - centre);
  }
  return sum;
}

LANES_INLINE lanes3 axis_derivatives(const site* here, const neighbourhood* rows, int channel) {
  const double* at = rows->centre + here->column + channel * ROW_PITCH;
  const lanes centre = lanes_load(at);
  const int reach = here->form.reach;
  return (lanes3){{along_row(at, here->column_weights, centre, reach),
                   across_rows(&rows->across[0], at, centre, reach),
                   across_rows(&rows->across[1], at, centre, reach)}};
}

LANES_INLINE lanes3 lattice_tangent(const uslip_tile* tile, const neighbourhood* rows,
                                    int64_t column, int a) {
  const lanes3 own = load3(&tile->column_factors[a == 0 ? 3 : 0][column]);
  const vec3 rest = rows->tangent_factors[a];
  const lanes3 tangent = {{own.e[0] * rest.e[0], own.e[1] * rest.e[1], own.e[2] * rest.e[2]}};
  const uslip_frame* frame = tile->job->grid.frame;
  return frame ? lanes3_vector_to_world(frame, tangent) : tangent;
}

/* These two give the derivative of position along each axis. */
LANES_INLINE jacobian lattice_tangents(const uslip_tile* tile, const neighbourhood* rows,
                                       int64_t column) {
  return (jacobian){{lattice_tangent(tile, rows, column, 0), lattice_tangent(tile, rows, column, 1),
                     lattice_tangent(tile, rows, column, 2)}};
}

LANES_INLINE jacobian mesh_tangents(const site* here, const neighbourhood* inputs) {
  const lanes3 x = axis_derivatives(here, inputs, POSITION_CHANNEL);
  const lanes3 y = axis_derivatives(here, inputs, POSITION_CHANNEL + 1);
  const lanes3 z = axis_derivatives(here, inputs, POSITION_CHANNEL + 2);
  return (jacobian){
      {{{x.e[0], y.e[0], z.e[0]}}, {{x.e[1], y.e[1], z.e[1]}}, {{x.e[2], y.e[2], z.e[2]}}}};
}

/* The metric comes from the same stencils as the field's derivatives, so that a linear field's
 * gradient is exact on any mesh. */
LANES_INLINE inverse_metric invert_metric(jacobian tangents, int thin_axis) {
  lanes3 along_i = tangents.of[0];
  lanes3 along_j = tangents.of[1];
  lanes3 along_k = tangents.of[2];
  if (thin_axis >= 0) { /* nothing varies along the plane's normal, so any length will do */
    along_i = thin_axis == 0 ? lanes3_cross(along_j, along_k) : along_i;
    along_j = thin_axis == 1 ? lanes3_cross(along_k, along_i) : along_j;
    along_k = thin_axis == 2 ? lanes3_cross(along_i, along_j) : along_k;
  }
  const lanes3 first_face = lanes3_cross(along_j, along_k);
  return (inverse_metric){
      {first_face, lanes3_cross(along_k, along_i), lanes3_cross(along_i, along_j)},
      1.0 / lanes3_dot(along_i, first_face)};
}

LANES_INLINE vec3 product_of(vec3 a, vec3 b) {
  return (vec3){{a.e[0] * b.e[0], a.e[1] * b.e[1], a.e[2] * b.e[2]}};
}

LANES_INLINE void find_row_metric(const uslip_tile* tile, int64_t j, int64_t k, shape form,
                                  neighbourhood* rows) {
  const vec3* of_row = tile->row_factors[j - tile->first_pass.held[1].low];
  const vec3* of_plane = tile->plane_factors[k - tile->first_pass.held[2].low];
  rows->tangent_factors[0] = product_of(of_row[0], of_plane[0]);
  rows->tangent_factors[1] = product_of(of_row[1], of_plane[0]);
  rows->tangent_factors[2] = product_of(of_row[0], of_plane[1]);
  if (form.metric == METRIC_BY_ROW) {
    const inverse_metric metric = invert_metric(lattice_tangents(tile, rows, 0), tile->thin_axis);
    rows->index_gradients[0] = lanes3_scale(metric.faces[0], metric.per_volume);
    rows->index_gradients[1] = lanes3_scale(metric.faces[1], metric.per_volume);
    rows->index_gradients[2] = lanes3_scale(metric.faces[2], metric.per_volume);
  }
}

LANES_INLINE neighbourhood neighbourhood_of(const uslip_tile* tile, const uslip_ring* ring,
                                            int64_t j, int64_t k, shape form) {
  const uslip_stencil* along_j = row_stencil(tile, j);
  const uslip_stencil* along_k = plane_stencil(tile, k);
  neighbourhood rows = {.centre = uslip_ring_row(ring, j, k)};
  rows.across[0].at_wall = form.at_wall && along_j->count > 2 * form.reach;
  rows.across[1].at_wall = form.at_wall && along_k->count > 2 * form.reach;
#pragma GCC unroll 8
  for (int n = 0; n <= 2 * form.reach; ++n) {
    rows.across[0].taps[n] = uslip_ring_row(ring, j + along_j->offsets[n], k) - rows.centre;
    rows.across[1].taps[n] = uslip_ring_row(ring, j, k + along_k->offsets[n]) - rows.centre;
    rows.across[0].weights[n] = along_j->weights[n];
    rows.across[1].weights[n] = along_k->weights[n];
  }
  if (form.metric != NO_METRIC) {
    find_row_metric(tile, j, k, form, &rows);
  }
  return rows;
}

LANES_INLINE site site_at(const uslip_tile* tile, const neighbourhood* inputs, int64_t column,
                          shape form) {
  site here = {.form = form,
               .column = column,
               .column_weights = &tile->column_weights[0][column],
               .z_fastest = tile->z_fastest};
  if (form.metric == METRIC_BY_ROW) {
    const lanes3* of_row = inputs->index_gradients;
    here.metric.faces[0] = of_row[0];
    here.metric.faces[1] = lanes3_scale(of_row[1], lanes_load(&tile->column_scales[0][column]));
    here.metric.faces[2] = lanes3_scale(of_row[2], lanes_load(&tile->column_scales[1][column]));
  } else if (form.metric == METRIC_BY_SITE) {
    const bool is_lattice = tile->channel_of[USLIP_IN_POINTS] < 0;
    here.metric = invert_metric(is_lattice ? lattice_tangents(tile, inputs, column)
                                           : mesh_tangents(&here, inputs),
                                tile->thin_axis);
  }
  return here;
}

LANES_INLINE lanes scalar_at(const site* here, const neighbourhood* rows, int channel) {
  return lanes_load(rows->centre + here->column + channel * ROW_PITCH);
}

LANES_INLINE lanes3 vector_at(const site* here, const neighbourhood* rows, int channel) {
  return load3(rows->centre + here->column + channel * ROW_PITCH);
}

LANES_INLINE lanes3 gradient_at(const site* here, const neighbourhood* rows, int channel) {
  const lanes3 slopes = axis_derivatives(here, rows, channel);
  if (here->form.metric == NO_METRIC) {
    return here->z_fastest ? (lanes3){{slopes.e[2], slopes.e[1], slopes.e[0]}} : slopes;
  }
  const lanes3* faces = here->metric.faces;
  const lanes3 sum = lanes3_add(
      lanes3_add(lanes3_scale(faces[0], slopes.e[0]), lanes3_scale(faces[1], slopes.e[1])),
      lanes3_scale(faces[2], slopes.e[2]));
  return here->form.metric == METRIC_BY_ROW ? sum : lanes3_scale(sum, here->metric.per_volume);
}

LANES_INLINE jacobian jacobian_at(const site* here, const neighbourhood* rows, int channel) {
  return (jacobian){{gradient_at(here, rows, channel), gradient_at(here, rows, channel + 1),
                     gradient_at(here, rows, channel + 2)}};
}

LANES_INLINE lanes3 curl_of(jacobian field) {
  return (lanes3){{field.of[2].e[1] - field.of[1].e[2], field.of[0].e[2] - field.of[2].e[0],
                   field.of[1].e[0] - field.of[0].e[1]}};
}

/* (direction . grad) of the vector. */
LANES_INLINE lanes3 change_along(jacobian field, lanes3 direction) {
  return (lanes3){{lanes3_dot(field.of[0], direction), lanes3_dot(field.of[1], direction),
                   lanes3_dot(field.of[2], direction)}};
}

LANES_INLINE lanes3 perpendicular_part(lanes3 vector, lanes3 unit) {
  return lanes3_subtract(vector, lanes3_scale(unit, lanes3_dot(vector, unit)));
}

/* A kernel may take over the prefetching of the next row from the sweep. Spread along its own row,
 * that hides the wait for memory better. */
LANES_INLINE uslip_input take_upcoming(uslip_tile* tile) {
  tile->is_upcoming_taken = true;
  return tile->upcoming;
}

#endif
