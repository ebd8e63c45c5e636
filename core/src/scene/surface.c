#include "scene/surface.h"

#include "base/status.h"

static uslip_interval span_of(const uslip_domain* domain, int coordinate) {
  const double low = domain->low[coordinate];
  const bool is_azimuth = coordinate == uslip_azimuth_of(domain->geometry);
  if (domain->symmetric[coordinate]) {
    const double half = is_azimuth ? USLIP_PI : 0.5;
    return (uslip_interval){low - half, low + half};
  }
  if (domain->period[coordinate] > 0) {
    return (uslip_interval){low, low + domain->period[coordinate]};
  }
  const bool is_polar = coordinate == uslip_polar_coordinate_of(domain->geometry);
  return (uslip_interval){is_polar && domain->pole[0] ? 0 : low,
                          is_polar && domain->pole[1] ? USLIP_PI : domain->high[coordinate]};
}

uslip_surface uslip_wall_surface(const uslip_domain* domain, int normal, int side) {
  uslip_surface surface = {.domain = domain,
                           .is_wall = uslip_has_wall(domain, normal, side),
                           .normal = normal,
                           .level = side ? domain->high[normal] : domain->low[normal],
                           .upward = side ? -1 : 1,
                           .depth = domain->high[normal] - domain->low[normal],
                           .across = {normal == 0 ? 1 : 0, normal == 2 ? 1 : 2}};
  for (int n = 0; n < 2; ++n) {
    surface.spans[n] = span_of(domain, surface.across[n]);
  }
  return surface;
}

uslip_surface uslip_sphere_surface(const uslip_domain* domain, double radius, double size) {
  return (uslip_surface){.domain = domain,
                         .is_inner_sphere = true,
                         .is_wall = true,
                         .level = radius,
                         .upward = 1,
                         .depth = size,
                         .across = {1, 2},
                         .spans = {{0, USLIP_PI}, {0, 2 * USLIP_PI}}};
}

bool uslip_surface_is_symmetric(const uslip_surface* surface, int side) {
  return !surface->is_inner_sphere && surface->domain->symmetric[surface->across[side]];
}

/* The coordinates of a curvilinear grid count its samples. */
static uslip_status curvilinear_point(uslip_context* context, const uslip_domain* domain,
                                      vec3 coordinates, vec3* point) {
  vec3 corners[8];
  uslip_block_window window = {domain, uslip_domain_find_block(domain, &coordinates),
                               .points = corners};
  if (window.block < 0) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The curvilinear blocks leave a gap in the photosphere. Choose another wall "
                      "as Photosphere, or extract blocks that have no gap.");
  }
  vec3 index;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &domain->grids[window.block].axes[a];
    const double offset = coordinates.e[axis->coordinate] - axis->values[0];
    index.e[a] = domain->symmetric[axis->coordinate] ? 0 : offset;
    const int64_t first = uslip_max((int64_t)floor(index.e[a]), axis->known.low);
    window.range[a] = (uslip_range){first, first + 2};
  }
  USLIP_TRY(uslip_open_window(context, &window));
  *point = uslip_window_position(&window, index);
  return USLIP_OK;
}

uslip_status uslip_surface_point(uslip_context* context, const uslip_surface* surface,
                                 const double shares[2], vec3* point) {
  const uslip_domain* domain = surface->domain;
  vec3 coordinates;
  coordinates.e[surface->normal] = surface->level + surface->upward * surface->height;
  for (int n = 0; n < 2; ++n) {
    const uslip_interval span = surface->spans[n];
    coordinates.e[surface->across[n]] = span.low * (1 - shares[n]) + span.high * shares[n];
  }
  if (surface->is_inner_sphere) {
    *point = uslip_position_at(USLIP_SPHERICAL, coordinates);
  } else if (domain->geometry == USLIP_CURVILINEAR) {
    return curvilinear_point(context, domain, coordinates, point);
  } else {
    *point = uslip_position_in(domain->geometry, domain->frame, coordinates);
  }
  return USLIP_OK;
}

/* Along the line through the surface's middle. */
static uslip_status measure_side(uslip_context* context, const uslip_surface* surface, int side,
                                 double* length) {
  enum {
    CHORDS = 64
  };
  vec3 last = {{0, 0, 0}};
  *length = 0;
  for (int n = 0; n <= CHORDS && !uslip_surface_is_symmetric(surface, side); ++n) {
    double shares[2] = {0.5, 0.5};
    shares[side] = (double)n / CHORDS;
    vec3 point;
    USLIP_TRY(uslip_surface_point(context, surface, shares, &point));
    *length += n > 0 ? vec3_length(vec3_subtract(point, last)) : 0;
    last = point;
  }
  return USLIP_OK;
}

uslip_status uslip_divide_surface(uslip_context* context, const uslip_surface* surface,
                                  int64_t resolution, int64_t size[2]) {
  double lengths[2];
  USLIP_TRY(measure_side(context, surface, 0, &lengths[0]));
  USLIP_TRY(measure_side(context, surface, 1, &lengths[1]));
  for (int side = 0; side < 2; ++side) {
    const double points = (double)resolution * (lengths[side] / fmax(lengths[0], lengths[1]));
    size[side] = uslip_surface_is_symmetric(surface, side) ? 1 : llround(fmax(points, 2));
  }
  return USLIP_OK;
}

static double share_of(const uslip_surface* surface, int side, int64_t index, int64_t size) {
  double margins[2];
  for (int end = 0; end < 2; ++end) {
    const bool is_wall = uslip_has_wall(surface->domain, surface->across[side], end);
    margins[end] = size == 1 || (is_wall && !surface->is_inner_sphere) ? 0.5 : 0;
  }
  return ((double)index + margins[0]) / ((double)size - 1 + margins[0] + margins[1]);
}

uslip_status uslip_surface_points(uslip_context* context, const uslip_surface* surface,
                                  const int64_t size[2], vec3* points) {
  for (int64_t j = 0; j < size[1]; ++j) {
    for (int64_t i = 0; i < size[0]; ++i) {
      const double shares[2] = {share_of(surface, 0, i, size[0]), share_of(surface, 1, j, size[1])};
      USLIP_TRY(uslip_surface_point(context, surface, shares, points++));
    }
  }
  return USLIP_OK;
}

double uslip_height_at(const uslip_surface* surface, const uslip_block_window* window, vec3 index) {
  if (!surface->is_wall) {
    return INFINITY;
  }
  const double value = surface->is_inner_sphere
                           ? vec3_length(uslip_window_position(window, index))
                           : uslip_window_coordinates(window, index).e[surface->normal];
  return surface->upward * (value - surface->level) + 1e-6 * surface->depth;
}
