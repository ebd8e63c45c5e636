/* Positions and unit vectors from coordinates, and back. A position is a product of one factor per
 * coordinate, so a grid needs sines and cosines only once per axis. */
#include "geometry/coordinates.h"

#include <float.h>

const char* uslip_geometry_name(uslip_geometry geometry) {
  static const char* const names[] = {"automatic", "Cartesian", "spherical", "cylindrical",
                                      "curvilinear"};
  return names[geometry];
}

const char* uslip_coordinate_name(uslip_geometry geometry, int coordinate) {
  static const char* const names[][3] = {
      {"i", "j", "k"}, {"x", "y", "z"}, {"r", "theta", "phi"}, {"r", "phi", "z"}, {"i", "j", "k"}};
  return names[geometry][coordinate];
}

double uslip_nearest_pole(uslip_geometry geometry, double polar) {
  return geometry == USLIP_SPHERICAL && polar > USLIP_PI / 2 ? USLIP_PI : 0;
}

/* Wide enough for pi written with six digits, even on a grid of thousands of rings. */
bool uslip_is_at_zero(double distance, double spacing) {
  return fabs(distance) <= 0.005 * spacing;
}

bool uslip_is_on_axis(uslip_geometry geometry, double polar, double spacing) {
  return uslip_is_at_zero(polar - uslip_nearest_pole(geometry, polar), spacing);
}

double uslip_snapped_value(uslip_geometry geometry, int coordinate, const double* values,
                           int64_t size, int64_t index) {
  const double value = values[index];
  const double beside = values[index > 0 ? index - 1 : size > 1];
  const double exact = coordinate == 0 ? 0 : uslip_nearest_pole(geometry, value);
  const bool snaps = coordinate <= uslip_polar_coordinate_of(geometry) && isfinite(beside) &&
                     (index == 0 || index == size - 1) &&
                     uslip_is_at_zero(value - exact, fabs(beside - value));
  return snaps ? exact : value;
}

/* Exactly zero at the south pole, where sin(pi) is not. */
static double polar_sine(double theta) {
  return theta == USLIP_PI ? 0 : sin(theta);
}

vec3 uslip_position_factors(uslip_geometry geometry, int coordinate, double value) {
  if (coordinate == uslip_azimuth_of(geometry)) {
    /* Exactly zero at multiples of pi, so that the two sides of a seam meet to the last bit. */
    const double sine = sin(value);
    return (vec3){{cos(value), fabs(sine) < DBL_EPSILON * fabs(value) ? 0 : sine, 1}};
  }
  if (geometry == USLIP_SPHERICAL) {
    const double sine = coordinate == 1 ? polar_sine(value) : value;
    return (vec3){{sine, sine, coordinate == 1 ? cos(value) : value}};
  }
  if (geometry == USLIP_CYLINDRICAL && coordinate == 0) {
    return (vec3){{value, value, 1}};
  }
  vec3 factors = {{1, 1, 1}};
  factors.e[coordinate] = value;
  return factors;
}

vec3 uslip_position_at(uslip_geometry geometry, vec3 coordinates) {
  vec3 position = {{1, 1, 1}};
  for (int coordinate = 0; coordinate < 3; ++coordinate) {
    const vec3 factors = uslip_position_factors(geometry, coordinate, coordinates.e[coordinate]);
    for (int c = 0; c < 3; ++c) {
      position.e[c] *= factors.e[c];
    }
  }
  return position;
}

double uslip_coordinate_at(uslip_geometry geometry, int coordinate, vec3 position) {
  if (coordinate == uslip_azimuth_of(geometry)) {
    return atan2(position.e[1], position.e[0]);
  }
  if (coordinate == uslip_polar_coordinate_of(geometry)) {
    const double from_axis = vec3_length((vec3){{position.e[0], position.e[1], 0}});
    return geometry == USLIP_SPHERICAL ? atan2(from_axis, position.e[2]) : from_axis;
  }
  return geometry == USLIP_SPHERICAL ? vec3_length(position) : position.e[coordinate];
}

vec3 uslip_coordinates_at(uslip_geometry geometry, vec3 position) {
  return (vec3){{uslip_coordinate_at(geometry, 0, position),
                 uslip_coordinate_at(geometry, 1, position),
                 uslip_coordinate_at(geometry, 2, position)}};
}

vec3 uslip_scale_factors(uslip_geometry geometry, vec3 position) {
  const double from_axis = vec3_length((vec3){{position.e[0], position.e[1], 0}});
  if (geometry == USLIP_SPHERICAL) {
    return (vec3){{1, vec3_length(position), from_axis}};
  }
  return (vec3){{1, geometry == USLIP_CYLINDRICAL ? from_axis : 1, 1}};
}

vec3 uslip_steps_between(uslip_geometry geometry, vec3 from, vec3 to) {
  vec3 steps =
      vec3_subtract(uslip_coordinates_at(geometry, to), uslip_coordinates_at(geometry, from));
  const vec3 factors[2] = {uslip_scale_factors(geometry, from), uslip_scale_factors(geometry, to)};
  for (int c = 0; c < 3; ++c) {
    const bool is_phi = c == uslip_azimuth_of(geometry);
    const double change = is_phi ? remainder(steps.e[c], 2 * USLIP_PI) : steps.e[c];
    steps.e[c] = change * fmin(factors[0].e[c], factors[1].e[c]);
  }
  return steps;
}

uslip_basis uslip_basis_from_factors(uslip_geometry geometry, const vec3 factors[3]) {
  const int azimuth = uslip_azimuth_of(geometry);
  if (azimuth < 0) {
    return (uslip_basis){{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
  }
  const double cos_phi = factors[azimuth].e[0];
  const double sin_phi = factors[azimuth].e[1];
  const vec3 eastward = {{-sin_phi, cos_phi, 0}};
  if (geometry == USLIP_CYLINDRICAL) {
    return (uslip_basis){{{{cos_phi, sin_phi, 0}}, eastward, {{0, 0, 1}}}};
  }
  const double sin_theta = factors[1].e[0];
  const double cos_theta = factors[1].e[2];
  return (uslip_basis){{{{sin_theta * cos_phi, sin_theta * sin_phi, cos_theta}},
                        {{cos_theta * cos_phi, cos_theta * sin_phi, -sin_theta}},
                        eastward}};
}

uslip_basis uslip_basis_at(uslip_geometry geometry, vec3 coordinates) {
  vec3 factors[3];
  for (int coordinate = 0; coordinate < 3; ++coordinate) {
    factors[coordinate] = uslip_position_factors(geometry, coordinate, coordinates.e[coordinate]);
  }
  return uslip_basis_from_factors(geometry, factors);
}
