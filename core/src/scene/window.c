#include "scene/window.h"

#include "sample/trilinear.h"

uslip_status uslip_open_window(uslip_context* context, uslip_block_window* window) {
  const uslip_domain* domain = window->domain;
  for (int a = 0; a < 3; ++a) {
    const uslip_range known = domain->grids[window->block].axes[a].known;
    window->range[a] = uslip_range_overlap(window->range[a], known);
  }
  return domain->points ? uslip_domain_read_window(context, domain, window->block, window->range,
                                                   domain->points, 3, (double*)window->points)
                        : USLIP_OK;
}

bool uslip_has_cap(const uslip_domain* domain, const uslip_axis* axis, int end) {
  const bool is_last = end ? axis->known.high == axis->size : axis->known.low == 0;
  return axis->coordinate == uslip_polar_coordinate_of(domain->geometry) && is_last &&
         domain->pole[end != uslip_axis_descends(axis)] &&
         !uslip_is_on_polar_axis(domain->geometry, axis, end ? axis->size - 1 : 0);
}

static double value_at(const uslip_domain* domain, const uslip_axis* axis, int64_t index) {
  const int64_t nearest = uslip_clamp(index, axis->known.low, axis->known.high - 1);
  return index != nearest && uslip_has_cap(domain, axis, index > nearest)
             ? uslip_nearest_pole(domain->geometry, axis->values[nearest])
             : axis->values[nearest];
}

vec3 uslip_window_coordinates(const uslip_block_window* window, vec3 index) {
  const uslip_domain* domain = window->domain;
  vec3 coordinates = {{0, 0, 0}};
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &domain->grids[window->block].axes[a];
    const int64_t first = (int64_t)floor(index.e[a]);
    const double low = value_at(domain, axis, first);
    const double step = value_at(domain, axis, first + 1) - low;
    coordinates.e[axis->coordinate] = low + (index.e[a] - (double)first) * step;
  }
  return coordinates;
}

static vec3 between_points(const uslip_block_window* window, vec3 index) {
  const vec3 first = {{floor(index.e[0]), floor(index.e[1]), floor(index.e[2])}};
  const vec3 fractions = vec3_subtract(index, first);
  vec3 position = {{0, 0, 0}};
  for (int corner = 0; corner < 8; ++corner) {
    int64_t at[3];
    for (int a = 0; a < 3; ++a) {
      at[a] = (int64_t)first.e[a] + uslip_corner_side(corner, a);
    }
    position = vec3_add(position, vec3_scale(window->points[uslip_window_offset(window, at)],
                                             uslip_corner_weight(fractions.e, corner)));
  }
  return position;
}

vec3 uslip_window_position(const uslip_block_window* window, vec3 index) {
  const uslip_domain* domain = window->domain;
  return domain->points ? between_points(window, index)
                        : uslip_position_in(domain->geometry, domain->frame,
                                            uslip_window_coordinates(window, index));
}
