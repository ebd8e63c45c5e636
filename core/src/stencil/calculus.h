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
  bool curved;
} shape;

/* For kernels that are seldom run, which share one loop whatever the shape. */
LANES_INLINE shape shape_of(const uslip_tile* tile) {
  return (shape){tile->reach == 2 ? 2 : 1, tile->curved};
}

/* Calls kernel(tile, j, k, shape) with a constant shape: four copies of it, for speed. */
#define WITH_CONSTANT_SHAPE(kernel, tile, j, k)                                                    \
  ((tile)->reach == 1 ? ((tile)->curved ? kernel(tile, j, k, (shape){1, true})                     \
                                        : kernel(tile, j, k, (shape){1, false}))                   \
                      : ((tile)->curved ? kernel(tile, j, k, (shape){2, true})                     \
                                        : kernel(tile, j, k, (shape){2, false})))

/* A row of a ring, with the rows that its stencils along j and k reach. */
typedef struct {
  const double* centre;
  const double* taps[2][USLIP_MOST_TAPS];
  double weights[2][USLIP_MOST_TAPS];
  bool at_wall[2];
  /* On a lattice: what the column's factors are multiplied by in the tangent along each axis. */
  vec3 tangent_factors[3];
  const uslip_frame* frame; /* in which those factors hold */
} neighbourhood;

/* Where derivatives are being taken: some lanes of a row. */
typedef struct {
  shape form;
  int64_t column;
  const double* column_weights;
  bool z_fastest;
  /* On a curved grid, each index's gradient is its face times `per_volume`. That factor is applied
   * last, so that little has to wait for the division. */
  lanes3 faces[3];
  lanes per_volume;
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

LANES_INLINE neighbourhood neighbourhood_of(const uslip_tile* tile, const uslip_ring* ring,
                                            int64_t j, int64_t k, shape form) {
  const uslip_stencil* along_j = &tile->row_stencils[j - tile->first_pass.held[1].low];
  const uslip_stencil* along_k = &tile->plane_stencils[k - tile->first_pass.held[2].low];
  neighbourhood rows;
  rows.centre = uslip_ring_row(ring, j, k);
  rows.frame = tile->job->grid.frame;
  rows.at_wall[0] = along_j->count > 2 * form.reach;
  rows.at_wall[1] = along_k->count > 2 * form.reach;
  for (int n = 0; n <= 2 * form.reach; ++n) {
    rows.taps[0][n] = rows.centre + along_j->offsets[n] * ring->channels * ROW_PITCH;
    rows.taps[1][n] = uslip_ring_row(ring, j, k + along_k->offsets[n]);
    rows.weights[0][n] = along_j->weights[n];
    rows.weights[1][n] = along_k->weights[n];
  }
  const vec3* of_row = tile->row_factors[j - tile->first_pass.held[1].low];
  const vec3* of_plane = tile->plane_factors[k - tile->first_pass.held[2].low];
  for (int a = 0; a < 3; ++a) {
    for (int c = 0; c < 3; ++c) {
      rows.tangent_factors[a].e[c] = form.curved ? of_row[a == 1].e[c] * of_plane[a == 2].e[c] : 0;
    }
  }
  return rows;
}

LANES_INLINE lanes across_rows(const neighbourhood* rows, int direction, int64_t at, lanes centre,
                               int reach) {
  const double* const* taps = rows->taps[direction];
  const double* weights = rows->weights[direction];
  lanes sum = weights[0] * (lanes_load(taps[0] + at) - centre);
  for (int n = 1; n < 2 * reach; ++n) {
    sum += weights[n] * (lanes_load(taps[n] + at) - centre);
  }
  if (rows->at_wall[direction]) {
    sum += weights[2 * reach] * (lanes_load(taps[2 * reach] + at) - centre);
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
  const int64_t at = channel * ROW_PITCH + here->column;
  const lanes centre = lanes_load(rows->centre + at);
  const int reach = here->form.reach;
  return (lanes3){{along_row(rows->centre + at, here->column_weights, centre, reach),
                   across_rows(rows, 0, at, centre, reach),
                   across_rows(rows, 1, at, centre, reach)}};
}

LANES_INLINE lanes3 lattice_tangent(const uslip_tile* tile, const neighbourhood* rows,
                                    int64_t column, int a) {
  const lanes3 own = load3(&tile->column_factors[a == 0 ? 3 : 0][column]);
  const vec3 rest = rows->tangent_factors[a];
  return (lanes3){{own.e[0] * rest.e[0], own.e[1] * rest.e[1], own.e[2] * rest.e[2]}};
}

/* The derivative of position along each axis. */
LANES_INLINE jacobian tangents_at(const uslip_tile* tile, const neighbourhood* inputs,
                                  const site* here) {
  if (tile->channel_of[USLIP_IN_POINTS] < 0) {
    jacobian tangents = {{lattice_tangent(tile, inputs, here->column, 0),
                          lattice_tangent(tile, inputs, here->column, 1),
                          lattice_tangent(tile, inputs, here->column, 2)}};
    for (int a = 0; a < 3 && inputs->frame; ++a) {
      tangents.of[a] = lanes3_vector_to_world(inputs->frame, tangents.of[a]);
    }
    return tangents;
  }
  const lanes3 x = axis_derivatives(here, inputs, POSITION_CHANNEL);
  const lanes3 y = axis_derivatives(here, inputs, POSITION_CHANNEL + 1);
  const lanes3 z = axis_derivatives(here, inputs, POSITION_CHANNEL + 2);
  return (jacobian){
      {{{x.e[0], y.e[0], z.e[0]}}, {{x.e[1], y.e[1], z.e[1]}}, {{x.e[2], y.e[2], z.e[2]}}}};
}

/* The metric comes from the same stencils as the field's derivatives, so that a linear field's
 * gradient is exact on any mesh. */
LANES_INLINE void invert_metric(const uslip_tile* tile, const neighbourhood* inputs, site* here) {
  const jacobian tangents = tangents_at(tile, inputs, here);
  lanes3 along_i = tangents.of[0];
  lanes3 along_j = tangents.of[1];
  lanes3 along_k = tangents.of[2];
  if (tile->thin_axis >= 0) { /* nothing varies along the plane's normal, so any length will do */
    along_i = tile->thin_axis == 0 ? lanes3_cross(along_j, along_k) : along_i;
    along_j = tile->thin_axis == 1 ? lanes3_cross(along_k, along_i) : along_j;
    along_k = tile->thin_axis == 2 ? lanes3_cross(along_i, along_j) : along_k;
  }
  here->faces[0] = lanes3_cross(along_j, along_k);
  here->faces[1] = lanes3_cross(along_k, along_i);
  here->faces[2] = lanes3_cross(along_i, along_j);
  here->per_volume = 1.0 / lanes3_dot(along_i, here->faces[0]);
}

LANES_INLINE site site_at(const uslip_tile* tile, const neighbourhood* inputs, int64_t column,
                          shape form) {
  site here = {.form = form,
               .column = column,
               .column_weights = &tile->column_weights[0][column],
               .z_fastest = tile->z_fastest};
  if (form.curved) {
    invert_metric(tile, inputs, &here);
  }
  return here;
}

LANES_INLINE lanes scalar_at(const site* here, const neighbourhood* rows, int channel) {
  return lanes_load(rows->centre + channel * ROW_PITCH + here->column);
}

LANES_INLINE lanes3 vector_at(const site* here, const neighbourhood* rows, int channel) {
  return load3(rows->centre + channel * ROW_PITCH + here->column);
}

LANES_INLINE lanes3 gradient_at(const site* here, const neighbourhood* rows, int channel) {
  const lanes3 slopes = axis_derivatives(here, rows, channel);
  if (!here->form.curved) {
    return here->z_fastest ? (lanes3){{slopes.e[2], slopes.e[1], slopes.e[0]}} : slopes;
  }
  const lanes3 sum = lanes3_add(lanes3_add(lanes3_scale(here->faces[0], slopes.e[0]),
                                           lanes3_scale(here->faces[1], slopes.e[1])),
                                lanes3_scale(here->faces[2], slopes.e[2]));
  return lanes3_scale(sum, here->per_volume);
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

LANES_INLINE void prefetch_vectors(uslip_input row, int64_t n) {
  const char* first = (const char*)row.data + 3 * n * uslip_type_size(row.type);
  for (size_t offset = 0; offset < 3 * sizeof(lanes); offset += CACHE_LINE) {
    __builtin_prefetch(first + offset);
  }
}

#endif
