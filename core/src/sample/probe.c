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

static vec3 unit(vec3 vector) {
  return vec3_scale(vector, 1 / vec3_length(vector));
}

/* For one point, what lane_sampler.h finds for several. */
static vec3 field_in(const uslip_channels* held, const uslip_brick* brick,
                     const uslip_cell_table* table, const uslip_cell* cell) {
  const int first = held->channel[USLIP_HELD_BENDS];
  const int angles = held->components[USLIP_HELD_BENDS] / 3;
  double sags[2] = {0, 0};
  for (int a = 0; a < angles && a < 2; ++a) {
    const double f = cell->fractions[1 + a];
    const double density = cell->spans[1 + a]->inverse_width;
    sags[a] = -0.5 * f * (1 - f) / (density * density) * brick->scales[first + 3 * a];
  }
  const uslip_input bends = {brick->channels + first, USLIP_FLOAT32};
  vec3 field = {{0, 0, 0}};
  for (int corner = 0; corner < 8; ++corner) {
    const int64_t node = uslip_corner_node(table, cell, corner);
    vec3 value = vec3_get((uslip_input){brick->field, USLIP_FLOAT64}, node);
    for (int i = 0; i < 3 * angles && i < 6; ++i) {
      value.e[i % 3] += sags[i / 3] * uslip_get(bends, node * held->channels + i);
    }
    field = vec3_add(field, vec3_scale(value, uslip_corner_weight(cell->fractions, corner)));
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
  probe->direction = uslip_from_basis(&basis, unit(field));
  probe->strength = vec3_length(field) * brick->field_scale;
  for (int c = 0; c < 3; ++c) {
    probe->normals[c] = geometry == USLIP_CURVILINEAR ? unit(cursor->gradients[c]) : basis.unit[c];
  }
  return true;
}
