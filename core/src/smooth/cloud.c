/* A volume only needs to be right in proportion to the others that one fit uses. */
#include "smooth/cloud.h"

#include "base/status.h"

enum {
  CHANNELS = 7,
  /* A plane of axisymmetry is copied this many times to each side. One standard deviation apart,
   * the copies go all round wherever a Gaussian can reach across the axis. */
  COPIES = 13
};

static const double LEAST_VOLUME = 1e-100; /* a cell that has collapsed is still no hole */

static bool is_revolved(const uslip_cloud* cloud, int a) {
  const int c = cloud->grid->axes[a].coordinate;
  return uslip_pass_follows(cloud->pass, c) && cloud->pass->domain->symmetric[c];
}

static uslip_status make_room(uslip_context* context, uslip_pool* pool, uslip_cloud* cloud) {
  int64_t places = 1;
  cloud->first = USLIP_MOST_LANES;
  for (int a = 0; a < 3; ++a) {
    const bool is_way = uslip_pass_follows(cloud->pass, cloud->grid->axes[a].coordinate);
    const int64_t border = is_revolved(cloud, a) ? COPIES + 1 : is_way;
    cloud->stride[a] = places;
    cloud->first += border * places;
    places *= cloud->patch->size[a] + 2 * border;
  }
  places += 2 * USLIP_MOST_LANES;
  cloud->volumes = uslip_pool_take_zeroed(context, pool, places, CHANNELS * sizeof(double));
  USLIP_NEED(cloud->volumes);
  for (int c = 0; c < 3; ++c) {
    cloud->values[c] = cloud->volumes + (1 + c) * places;
    cloud->positions[c] = cloud->volumes + (4 + c) * places;
  }
  for (int n = 0; n < cloud->pass->count; ++n) {
    const int a = uslip_grid_axis_of(cloud->grid, cloud->pass->coordinates[n]);
    const int64_t cycle = cloud->cut->cycle[a] > 0 ? cloud->cut->cycle[a] : INT64_MAX;
    cloud->ways[n] = (uslip_way){cloud->stride[a], {(cycle - 1) / 2, cycle / 2}};
  }
  return USLIP_OK;
}

static inline void put(const uslip_cloud* cloud, int64_t place, vec3 position, double volume,
                       vec3 value) {
  const bool is_data = isfinite(value.e[0] + value.e[1] + value.e[2]) && isfinite(position.e[0]);
  for (int c = 0; c < 3 && is_data; ++c) {
    cloud->positions[c][place] = position.e[c];
    cloud->values[c][place] = value.e[c];
  }
  cloud->volumes[place] = !is_data ? 0 : volume > LEAST_VOLUME ? volume : LEAST_VOLUME;
}

/* Half way to the next sample. At an end, that one is a mirror image. */
static double edge_of(const double* values, int64_t size, int64_t index, int step) {
  const bool is_end = index + step < 0 || index + step >= size;
  return is_end ? (3 * values[index] - values[index - step]) / 2
                : (values[index] + values[index + step]) / 2;
}

/* What one axis contributes to the volume of a lattice's sample. */
static double width_of(const uslip_cloud* cloud, int a, int64_t index) {
  const uslip_geometry geometry = cloud->grid->geometry;
  const int c = cloud->grid->axes[a].coordinate;
  const int64_t size = cloud->patch->size[a];
  if (size == 1 || !uslip_pass_follows(cloud->pass, c)) {
    return 1;
  }
  const double unit = uslip_is_angle(geometry, c) ? 1 : cloud->pass->length;
  const double before = edge_of(cloud->patch->values[a], size, index, -1) / unit;
  const double after = edge_of(cloud->patch->values[a], size, index, 1) / unit;
  const double low = fmax(fmin(before, after), 0);
  const double high = fmax(before, after);
  if (c == 0 && uslip_pass_is_for_core(cloud->pass)) {
    return high * high * high - low * low * low;
  }
  if (c != uslip_polar_coordinate_of(geometry)) {
    return fabs(after - before);
  }
  return geometry == USLIP_SPHERICAL ? cos(low) - cos(fmin(high, USLIP_PI))
                                     : high * high - low * low;
}

/* A lattice's positions and volumes are products of one of these for each axis. */
typedef struct {
  vec3 position;
  double width;
} factors;

static factors factors_at(const uslip_cloud* cloud, int a, int64_t index) {
  const int c = cloud->grid->axes[a].coordinate;
  const double value = cloud->patch->values[a][index];
  factors found = {uslip_position_factors(cloud->grid->geometry, c, value),
                   width_of(cloud, a, index)};
  if (uslip_pass_is_straight(cloud->pass)) {
    const double along = uslip_pass_follows(cloud->pass, c) ? value : 1;
    found.position = (vec3){{along, along, 0}};
  }
  found.position = vec3_scale(found.position, a == 0 ? 1 / cloud->pass->length : 1);
  return found;
}

static inline factors product(factors a, factors b) {
  for (int c = 0; c < 3; ++c) {
    a.position.e[c] *= b.position.e[c];
  }
  a.width *= b.width;
  return a;
}

/* Positions are in the geometry's own frame, and values in the world. */
static void put_copies(const uslip_cloud* cloud, int64_t place, factors at, vec3 value) {
  const double radius = hypot(at.position.e[0], at.position.e[1]);
  const double step = fmin(2 * USLIP_PI / (2 * COPIES + 1), 1 / radius);
  for (int copy = -COPIES; copy <= COPIES; ++copy) {
    const uslip_turn turn = uslip_turn_by(cloud->grid->frame, copy * step);
    put(cloud, place + copy * cloud->ways[0].stride,
        uslip_turn_vector((uslip_turn){NULL, turn.cosine, turn.sine}, at.position), at.width * step,
        uslip_turn_vector(turn, value));
  }
}

static uslip_status put_lattice(uslip_context* context, uslip_pool* pool, const uslip_cloud* cloud,
                                const vec3* vectors, const double* shifts) {
  const int64_t* size = cloud->patch->size;
  factors* tables[3];
  for (int a = 0; a < 3; ++a) {
    USLIP_NEED(tables[a] = uslip_pool_take(context, pool, size[a], sizeof(factors)));
    for (int64_t index = 0; index < size[a]; ++index) {
      tables[a][index] = factors_at(cloud, a, index);
    }
  }
  const bool has_copies = cloud->pass->domain->symmetric[cloud->pass->coordinates[0]];
  for (int64_t row = 0; row < size[1] * size[2]; ++row) {
    const int64_t index[3] = {0, row % size[1], row / size[1]};
    const factors of_row = product(tables[1][index[1]], tables[2][index[2]]);
    const int64_t place = uslip_cloud_place(cloud, index);
    for (int64_t i = 0; i < size[0]; ++i, ++vectors) {
      factors at = product(tables[0][i], of_row);
      at.position.e[0] += shifts ? *shifts++ / cloud->pass->length : 0;
      if (has_copies) {
        put_copies(cloud, place + i, at, *vectors);
      } else {
        put(cloud, place + i, at.position, at.width, *vectors);
      }
    }
  }
  return USLIP_OK;
}

static vec3 position_of(const uslip_cloud* cloud, int64_t place) {
  return (vec3){
      {cloud->positions[0][place], cloud->positions[1][place], cloud->positions[2][place]}};
}

/* The step from one sample to the next along a way, from whichever neighbours are data. */
static vec3 tangent_at(const uslip_cloud* cloud, int way, int64_t place) {
  const int64_t stride = cloud->ways[way].stride;
  const int before = cloud->volumes[place - stride] > 0;
  const int after = cloud->volumes[place + stride] > 0;
  return vec3_scale(vec3_subtract(position_of(cloud, place + after * stride),
                                  position_of(cloud, place - before * stride)),
                    before && after ? 0.5 : 1);
}

/* The length, area or volume that the tangents span. */
static double volume_at(const uslip_cloud* cloud, int64_t place) {
  vec3 spanned = tangent_at(cloud, 0, place);
  if (cloud->pass->count > 1) {
    spanned = vec3_cross(spanned, tangent_at(cloud, 1, place));
  }
  return cloud->pass->count == 3 ? fabs(vec3_dot(spanned, tangent_at(cloud, 2, place)))
                                 : vec3_length(spanned);
}

static void put_curvilinear(const uslip_cloud* cloud, const vec3* vectors, const vec3* points) {
  const int64_t* size = cloud->patch->size;
  for (int64_t row = 0; row < size[1] * size[2]; ++row) {
    const int64_t place = uslip_cloud_place(cloud, (int64_t[]){0, row % size[1], row / size[1]});
    for (int64_t i = 0; i < size[0]; ++i) {
      put(cloud, place + i, vec3_scale(*points++, 1 / cloud->pass->length), 1, *vectors++);
    }
  }
  for (double* volume = cloud->volumes; volume < cloud->values[0]; ++volume) {
    *volume = *volume > 0 ? fmax(volume_at(cloud, volume - cloud->volumes), LEAST_VOLUME) : 0;
  }
}

uslip_status uslip_make_cloud(uslip_context* context, uslip_pool* pool, const vec3* vectors,
                              const double* extra, uslip_cloud* cloud) {
  USLIP_TRY(make_room(context, pool, cloud));
  if (cloud->grid->geometry != USLIP_CURVILINEAR) {
    return put_lattice(context, pool, cloud, vectors, extra);
  }
  put_curvilinear(cloud, vectors, (const vec3*)extra);
  return USLIP_OK;
}

static uslip_basis lattice_directions(const uslip_cloud* cloud, const int64_t index[3]) {
  vec3 coordinates = {{0, 0, 0}};
  for (int a = 0; a < 3; ++a) {
    coordinates.e[cloud->grid->axes[a].coordinate] = cloud->patch->values[a][index[a]];
  }
  const uslip_basis basis = uslip_basis_at(cloud->grid->geometry, coordinates);
  const int* along = cloud->pass->coordinates;
  return (uslip_basis){{basis.unit[along[0]], basis.unit[along[1]], basis.unit[0]}};
}

uslip_basis uslip_cloud_directions(const uslip_cloud* cloud, const int64_t index[3]) {
  if (cloud->grid->geometry != USLIP_CURVILINEAR) {
    return lattice_directions(cloud, index);
  }
  uslip_basis directions = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
  for (int way = 0; way < cloud->pass->count && cloud->pass->count < 3; ++way) {
    const vec3 tangent = tangent_at(cloud, way, uslip_cloud_place(cloud, index));
    const double length = vec3_length(tangent);
    directions.unit[way] = vec3_scale(tangent, length > 0 ? 1 / length : 0);
  }
  return directions;
}
