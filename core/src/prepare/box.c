/* Reading the axes of a box as a radius, angles or a height. */
#include "base/status.h"
#include "geometry/coordinates.h"
#include "uslip/prepare.h"

static double colatitude(const uslip_box_meaning* meaning, double value) {
  double theta = value * (meaning->degrees ? USLIP_PI / 180 : 1);
  if (meaning->polar == USLIP_LATITUDE) {
    theta = USLIP_PI / 2 - theta;
  } else if (meaning->polar == USLIP_SINE_LATITUDE) {
    theta = acos(fabs(fabs(value) - 1) < 1e-12 ? round(value) : value);
  }
  return theta;
}

static double interpret(const uslip_box_meaning* meaning, int coordinate, double value) {
  if (coordinate == 0) {
    return meaning->radial == USLIP_LN_RADIUS      ? exp(value)
           : meaning->radial == USLIP_LOG10_RADIUS ? pow(10, value)
                                                   : value;
  }
  if (coordinate == uslip_azimuth_of(meaning->geometry)) {
    return value * (meaning->degrees ? USLIP_PI / 180 : 1);
  }
  return meaning->geometry == USLIP_SPHERICAL ? colatitude(meaning, value) : value;
}

/* What is wrong with an interpreted value and what to check, or null. */
static const char* objection(uslip_geometry geometry, int coordinate, double value, double first) {
  if (geometry == USLIP_SPHERICAL && coordinate == 1 && !(value >= 0 && value <= USLIP_PI)) {
    return "beyond a pole. Check the order of the axes, the unit of angle, and whether this axis "
           "is latitude";
  }
  if (!isfinite(value) || (coordinate == 0 && value < 0)) {
    return "impossible. Check the order of the axes, and whether the radial one is a logarithm";
  }
  /* Some codes save ghost cells, so allow for a little more. */
  if (coordinate == uslip_azimuth_of(geometry) && fabs(value - first) > 2.5 * USLIP_PI) {
    return "more than a full turn. Check the order of the axes and the unit of angle";
  }
  return NULL;
}

uslip_status uslip_interpret_box(uslip_context* context, const uslip_box_meaning* meaning,
                                 const int64_t size[3], double* const values[3],
                                 uslip_lattice* lattice) {
  int seen = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const unsigned coordinate = meaning->coordinate[axis];
    seen |= coordinate < 3 && size[axis] > 0 ? 1 << coordinate : 0;
  }
  if (uslip_azimuth_of(meaning->geometry) < 0 || seen != 7) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A box needs one axis for each spherical or cylindrical coordinate.");
  }
  lattice->geometry = meaning->geometry;
  for (int axis = 0; axis < 3; ++axis) {
    const int coordinate = meaning->coordinate[axis];
    const double ends[2] = {values[axis][0], values[axis][size[axis] - 1]};
    for (int64_t i = 0; i < size[axis]; ++i) {
      values[axis][i] = interpret(meaning, coordinate, values[axis][i]);
    }
    for (int64_t i = 0; i < size[axis]; ++i) {
      values[axis][i] =
          uslip_snapped_value(meaning->geometry, coordinate, values[axis], size[axis], i);
      const char* fault =
          objection(meaning->geometry, coordinate, values[axis][i], values[axis][0]);
      if (fault) {
        return USLIP_FAIL(context, USLIP_BAD_INPUT,
                          "The box's %s axis runs from %g to %g, which as %s is %s.",
                          uslip_coordinate_name(USLIP_CARTESIAN, axis), ends[0], ends[1],
                          uslip_coordinate_name(meaning->geometry, coordinate), fault);
      }
    }
    lattice->size[axis] = size[axis];
    lattice->values[axis] = values[axis];
    lattice->coordinate[axis] = coordinate;
  }
  return USLIP_OK;
}
