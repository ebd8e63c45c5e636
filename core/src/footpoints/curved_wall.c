/* Gauss-Newton steps, from the nearest of a coarse net of samples. */
#include "footpoints/curved_wall.h"

enum {
  LANDMARKS = 16, /* along each axis */
  MOST_STEPS = 20
};

static const double close_enough = 1e-10; /* cells */

static vec3 sample_at(const uslip_wall* wall, int64_t i, int64_t j) {
  const uslip_photosphere_axis* axes = wall->axes;
  return vec3_get((uslip_input){wall->points->values, USLIP_FLOAT64},
                  uslip_photosphere_index(&axes[0], i) * axes[1].size +
                      uslip_photosphere_index(&axes[1], j));
}

static vec3 between(vec3 from, vec3 to, double fraction) {
  return vec3_add(from, vec3_scale(vec3_subtract(to, from), fraction));
}

static uslip_wall_point point_at(const uslip_wall* wall, const double along[2]) {
  int64_t cell[2] = {0, 0};
  double fractions[2];
  for (int side = 0; side < 2; ++side) {
    const uslip_photosphere_axis* axis = &wall->axes[side];
    cell[side] = axis->size > 1 ? uslip_photosphere_cell(axis, along[side]) : 0;
    fractions[side] = along[side] - uslip_photosphere_node(axis, cell[side]);
  }
  vec3 corners[2][2];
  for (int n = 0; n < 4; ++n) {
    const int step[2] = {n / 2, n % 2};
    const int off_plane = (wall->axes[0].size == 1) * step[0] + (wall->axes[1].size == 1) * step[1];
    corners[step[0]][step[1]] = vec3_add(sample_at(wall, cell[0] + step[0], cell[1] + step[1]),
                                         vec3_scale(wall->symmetry, off_plane));
  }
  const vec3 first = between(corners[0][0], corners[0][1], fractions[1]);
  const vec3 second = between(corners[1][0], corners[1][1], fractions[1]);
  return (uslip_wall_point){uslip_photosphere_coordinates(wall, along[0], along[1]),
                            between(first, second, fractions[0]),
                            {vec3_subtract(second, first),
                             between(vec3_subtract(corners[0][1], corners[0][0]),
                                     vec3_subtract(corners[1][1], corners[1][0]), fractions[0])}};
}

static void find_landmark(const uslip_wall* wall, vec3 position, double along[2]) {
  const uslip_photosphere_axis* axes = wall->axes;
  double least = INFINITY;
  along[0] = axes[0].values[0];
  along[1] = axes[1].values[0];
  for (int64_t i = 0; i < axes[0].size; i += axes[0].size / LANDMARKS + 1) {
    for (int64_t j = 0; j < axes[1].size; j += axes[1].size / LANDMARKS + 1) {
      const double distance = vec3_length(vec3_subtract(sample_at(wall, i, j), position));
      if (distance < least) {
        least = distance;
        along[0] = axes[0].values[i];
        along[1] = axes[1].values[j];
      }
    }
  }
}

uslip_wall_point uslip_nearest_on_curved_wall(const uslip_wall* wall, vec3 position) {
  double along[2];
  find_landmark(wall, position, along);
  uslip_wall_point point = point_at(wall, along);
  for (int n = 0; n < MOST_STEPS; ++n) {
    const vec3 miss = vec3_subtract(position, point.position);
    const vec3 normal = vec3_cross(point.tangents[0], point.tangents[1]);
    const double area = vec3_length(normal);
    const vec3 up = vec3_scale(normal, 1 / area);
    const double steps[2] = {vec3_dot(vec3_cross(miss, point.tangents[1]), up) / area,
                             vec3_dot(vec3_cross(point.tangents[0], miss), up) / area};
    const double size = fabs(steps[0]) + fabs(steps[1]);
    if (!(size > close_enough && size < 1e9)) {
      break;
    }
    along[0] += steps[0];
    along[1] += steps[1];
    point = point_at(wall, along);
  }
  return point;
}
