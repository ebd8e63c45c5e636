/* One point at a time: its coordinates, its cell, and B there. */
#include "sample/probe.h"

#include "sample/walk.h"

vec3 uslip_coordinates_of(uslip_cache* cache, uslip_cursor* cursor, vec3 position) {
  const uslip_geometry geometry = cache->sampler->domain->geometry;
  position = uslip_point_to_frame(cache->sampler->domain->frame, position);
  if (geometry == USLIP_CARTESIAN) {
    return position;
  }
  if (geometry == USLIP_CURVILINEAR) {
    return uslip_walk(cache, cursor, position) ? cursor->coordinates : (vec3){{NAN, NAN, NAN}};
  }
  vec3 coordinates = uslip_coordinates_at(geometry, position);
  double* phi = &coordinates.e[uslip_azimuth_of(geometry)];
  const double middle = cache->sampler->middle_phi;
  const bool on_axis = position.e[0] == 0 && position.e[1] == 0;
  *phi = on_axis ? middle : *phi - 2 * USLIP_PI * rint((*phi - middle) / (2 * USLIP_PI));
  return coordinates;
}

vec3 uslip_move_along(uslip_cache* cache, uslip_cursor* cursor, vec3 position, int coordinate,
                      double value) {
  const uslip_geometry geometry = cache->sampler->domain->geometry;
  if (geometry == USLIP_SPHERICAL && coordinate == 0) { /* which needs no angles */
    const uslip_frame* frame = cache->sampler->domain->frame;
    const vec3 own = uslip_point_to_frame(frame, position);
    const double radius = vec3_length(own);
    if (radius > 0) {
      return uslip_point_to_world(frame, vec3_scale(own, value / radius));
    }
  }
  vec3 coordinates = uslip_coordinates_of(cache, cursor, position);
  if (geometry != USLIP_CURVILINEAR) {
    coordinates.e[coordinate] = value;
    return uslip_position_in(geometry, cache->sampler->domain->frame, coordinates);
  }
  /* Along the line on which the other two coordinates are constant. */
  const vec3* gradients = cursor->gradients;
  const double size = cache->sampler->size;
  const vec3 tangent = vec3_cross(vec3_scale(gradients[(coordinate + 1) % 3], size),
                                  vec3_scale(gradients[(coordinate + 2) % 3], size));
  const double change = value - coordinates.e[coordinate];
  return vec3_add(position, vec3_scale(tangent, change / vec3_dot(tangent, gradients[coordinate])));
}

bool uslip_start_cursor(uslip_cache* cache, vec3 position, uslip_cursor* cursor) {
  *cursor = uslip_new_cursor(cache->sampler);
  return cache->sampler->domain->geometry != USLIP_CURVILINEAR ||
         uslip_search(cache, cursor, position);
}

/* For one point, what lane_sampler.h finds for several. */
static vec3 field_in(const uslip_channels* held, const uslip_brick* brick,
                     const uslip_cell_table* table, const uslip_cell* cell) {
  const int64_t strides[3] = {table->along[0].node_stride, table->along[1].node_stride,
                              table->along[2].node_stride};
  const uslip_corner_weights corners =
      uslip_weigh_corners(uslip_corner_node(table, cell, 0), strides, cell->fractions);
  vec3 field = uslip_blend_vectors(&corners, (uslip_input){brick->nodes, USLIP_FLOAT64},
                                   (int)(uslip_node_bytes(held) / sizeof(double)));
  for (int c = 0; 3 * c < held->components[USLIP_HELD_BENDS]; ++c) {
    uslip_corner_weights edges = corners;
    for (int corner = 0; corner < 8; ++corner) {
      edges.weights[corner] *= uslip_corner_side(corner, c) ? 0 : cell->fractions[c];
    }
    const uslip_input bends = {brick->bends + 3 * c, USLIP_FLOAT32};
    field = vec3_add(field, uslip_blend_vectors(&edges, bends, 9));
  }
  return field;
}

bool uslip_probe_at(uslip_cache* cache, uslip_cursor* cursor, vec3 position, uslip_probe* probe) {
  const uslip_geometry geometry = cache->sampler->domain->geometry;
  probe->coordinates = uslip_coordinates_of(cache, cursor, position);
  const uslip_brick* brick = uslip_find_brick(cache, cursor, probe->coordinates, &probe->cell);
  if (!brick) {
    const vec3 none = {{NAN, NAN, NAN}};
    *probe = (uslip_probe){.direction = none, .strength = NAN, .normals = {none, none, none}};
    return false;
  }
  const vec3 field = field_in(&cache->sampler->held, brick, cursor->table, &probe->cell);
  const uslip_basis basis =
      uslip_basis_in(geometry, cache->sampler->domain->frame, probe->coordinates);
  const double strength = vec3_length(field);
  probe->direction = uslip_from_basis(&basis, vec3_scale(field, 1 / strength));
  probe->strength = strength * brick->field_scale;
  for (int c = 0; c < 3; ++c) {
    probe->normals[c] =
        geometry == USLIP_CURVILINEAR ? vec3_unit(cursor->gradients[c]) : basis.unit[c];
  }
  return true;
}
