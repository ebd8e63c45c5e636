/* Checking a region of coordinates, and dividing it into an even lattice. */
#include "base/status.h"
#include "geometry/coordinates.h"
#include "uslip/analytic.h"

static bool is_theta(uslip_geometry geometry, int coordinate) {
  return geometry == USLIP_SPHERICAL && coordinate == 1;
}

/* The rule that a range breaks, or null. */
static const char* broken_rule(uslip_geometry geometry, int coordinate, const double range[2],
                               int64_t size) {
  if (!isfinite(range[1] - range[0]) || range[1] < range[0] || (range[1] == range[0] && size > 1)) {
    return "be finite and ascend";
  }
  if (geometry != USLIP_CARTESIAN && coordinate == 0 && range[0] < 0) {
    return "not be negative";
  }
  if (is_theta(geometry, coordinate) && (range[0] < 0 || range[1] > 180)) {
    return "lie between 0 and 180 degrees";
  }
  if (coordinate == uslip_azimuth_of(geometry) && range[1] - range[0] > 360) {
    return "span at most 360 degrees";
  }
  return NULL;
}

static void space_evenly(uslip_geometry geometry, int coordinate, const double range[2],
                         int64_t size, double* values) {
  const bool azimuth = coordinate == uslip_azimuth_of(geometry);
  for (int64_t i = 0; i < size; ++i) {
    const double along = size > 1 ? (double)i / (double)(size - 1) : azimuth ? 0 : 0.5;
    const double value = (1 - along) * range[0] + along * range[1];
    values[i] = azimuth || is_theta(geometry, coordinate) ? value / 180 * USLIP_PI : value;
  }
}

uslip_status uslip_region_lattice(uslip_context* context, const uslip_region* region,
                                  const int64_t size[3], double* values, uslip_lattice* lattice) {
  const uslip_geometry geometry = region->geometry;
  if (geometry < USLIP_CARTESIAN || geometry > USLIP_CYLINDRICAL) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A region must be Cartesian, spherical or cylindrical.");
  }
  *lattice = (uslip_lattice){.geometry = geometry};
  for (int c = 0; c < 3; ++c) {
    const char* name = uslip_coordinate_name(geometry, c);
    const double* range = region->bounds + 2 * c;
    const char* rule = broken_rule(geometry, c, range, size[c]);
    if (size[c] < 1) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT, "The resolution along %s must be at least 1.",
                        name);
    }
    if (rule) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT, "The bounds of %s are %g and %g. They must %s.",
                        name, range[0], range[1], rule);
    }
    space_evenly(geometry, c, range, size[c], values);
    lattice->size[c] = size[c];
    lattice->values[c] = values;
    values += size[c];
  }
  return USLIP_OK;
}
