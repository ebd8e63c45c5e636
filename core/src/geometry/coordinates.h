/* One point in Cartesian, spherical or cylindrical coordinates. */
#ifndef USLIP_GEOMETRY_COORDINATES_H
#define USLIP_GEOMETRY_COORDINATES_H

#include "base/vector.h"
#include "uslip/coordinates.h"

/* The unit vectors of the three coordinates, in Cartesian components. */
typedef struct {
  vec3 unit[3];
} uslip_basis;

/* Which coordinate is phi, or -1 if none is. */
static inline int uslip_azimuth_of(uslip_geometry geometry) {
  return geometry == USLIP_SPHERICAL ? 2 : geometry == USLIP_CYLINDRICAL ? 1 : -1;
}

static inline bool uslip_is_angle(uslip_geometry geometry, int coordinate) {
  return coordinate > 0 && coordinate <= uslip_azimuth_of(geometry);
}

/* Which coordinate leads away from the polar axis (theta, or a cylinder's r), or -1. */
static inline int uslip_polar_coordinate_of(uslip_geometry geometry) {
  return geometry == USLIP_SPHERICAL ? 1 : geometry == USLIP_CYLINDRICAL ? 0 : -1;
}

/* Which coordinate runs along the polar axis: a sphere's r, or z. */
static inline int uslip_axial_coordinate_of(uslip_geometry geometry) {
  return geometry == USLIP_SPHERICAL ? 0 : 2;
}

const char* uslip_geometry_name(uslip_geometry geometry);
const char* uslip_coordinate_name(uslip_geometry geometry, int coordinate);

/* The value, 0 or pi, that theta or a cylinder's r has on the nearer half of the polar axis. */
double uslip_nearest_pole(uslip_geometry geometry, double polar);

/* Whether a distance from an axis or a centre is only rounding, beside the spacing there. */
bool uslip_is_at_zero(double distance, double spacing);

/* Whether a ring is on the polar axis but for rounding. `spacing` is that of the rings there. */
bool uslip_is_on_axis(uslip_geometry geometry, double polar, double spacing);

/* One of a coordinate's values, made exact if it is an end on the polar axis or at the centre. */
double uslip_snapped_value(uslip_geometry geometry, int coordinate, const double* values,
                           int64_t size, int64_t index);

/* Each of x, y and z is a product of one factor per coordinate. These are one coordinate's. */
vec3 uslip_position_factors(uslip_geometry geometry, int coordinate, double value);

vec3 uslip_position_at(uslip_geometry geometry, vec3 coordinates);
/* phi comes out between -pi and pi. */
double uslip_coordinate_at(uslip_geometry geometry, int coordinate, vec3 position);
vec3 uslip_coordinates_at(uslip_geometry geometry, vec3 position);
uslip_basis uslip_basis_at(uslip_geometry geometry, vec3 coordinates);

/* The length per unit of each coordinate, at a position. */
vec3 uslip_scale_factors(uslip_geometry geometry, vec3 position);

/* The signed distance covered along each coordinate from one position to another. Angles count at
 * the smaller of the two radii, and phi takes the shorter way round. */
vec3 uslip_steps_between(uslip_geometry geometry, vec3 from, vec3 to);

static inline vec3 uslip_from_basis(const uslip_basis* basis, vec3 components) {
  return vec3_add(vec3_add(vec3_scale(basis->unit[0], components.e[0]),
                           vec3_scale(basis->unit[1], components.e[1])),
                  vec3_scale(basis->unit[2], components.e[2]));
}

static inline vec3 uslip_into_basis(const uslip_basis* basis, vec3 cartesian) {
  return (vec3){{vec3_dot(basis->unit[0], cartesian), vec3_dot(basis->unit[1], cartesian),
                 vec3_dot(basis->unit[2], cartesian)}};
}

/* The basis from the position factors of the three coordinates, with no trigonometry. */
uslip_basis uslip_basis_from_factors(uslip_geometry geometry, const vec3 factors[3]);

#endif
