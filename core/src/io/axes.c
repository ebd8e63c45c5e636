#include "io/axes.h"

#include "geometry/coordinates.h"

/* Of an angle. Files hold pi as a float32, or as someone typed it. */
static const double slack = 1e-4;

uslip_status uslip_check_positions(uslip_context* context, uslip_positions positions,
                                   const char* name) {
  const double* values = positions.values;
  const double direction = values[positions.size - 1] < values[0] ? -1 : 1;
  for (int64_t i = 0; i < positions.size; ++i) {
    if (!(fabs(values[i]) < 1e300) || (i > 0 && !(direction * (values[i] - values[i - 1]) > 0))) {
      return USLIP_REFUSE(context,
                          "The positions along %s must all rise or all fall, but number %" PRId64
                          " is %g. Check the program that wrote the file.",
                          name, i + 1, values[i]);
    }
  }
  return USLIP_OK;
}

double* uslip_ascending(uslip_context* context, uslip_pool* pool, uslip_positions positions) {
  const int64_t last = positions.size - 1;
  const bool falls = positions.values[last] < positions.values[0];
  double* values = uslip_pool_take(context, pool, positions.size, sizeof *values);
  for (int64_t i = 0; values && i <= last; ++i) {
    values[i] = positions.values[falls ? last - i : i];
  }
  return values;
}

uslip_status uslip_cell_centres(uslip_context* context, uslip_pool* pool,
                                const uslip_lattice* nodes, uslip_lattice* centres) {
  *centres = *nodes;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t cells = nodes->size[axis] - 1;
    if (cells > 0) {
      double* values = uslip_pool_take(context, pool, cells, sizeof *values);
      USLIP_NEED(values);
      for (int64_t i = 0; i < cells; ++i) {
        values[i] = (nodes->values[axis][i] + nodes->values[axis][i + 1]) / 2;
      }
      centres->values[axis] = values;
      centres->size[axis] = cells;
    }
  }
  return USLIP_OK;
}

static double span(const uslip_lattice* lattice, int axis) {
  return fabs(lattice->values[axis][lattice->size[axis] - 1] - lattice->values[axis][0]);
}

static bool fits_as(const uslip_lattice* lattice, uslip_geometry geometry, int axis) {
  const double* values = lattice->values[axis];
  if (axis == uslip_azimuth_of(geometry)) {
    return span(lattice, axis) <= 2 * USLIP_PI + slack;
  }
  const bool is_theta = geometry == USLIP_SPHERICAL && axis == 1;
  const bool is_radius = geometry != USLIP_CARTESIAN && axis == 0;
  for (int64_t i = 0; i < lattice->size[axis]; ++i) {
    if (is_theta ? values[i] < -slack || values[i] > USLIP_PI + slack
                 : is_radius && values[i] < 0) {
      return false;
    }
  }
  return true;
}

uslip_status uslip_check_lattice_ranges(uslip_context* context, const uslip_lattice* lattice) {
  const uslip_geometry geometry = lattice->geometry;
  if (geometry < USLIP_CARTESIAN || geometry > USLIP_CYLINDRICAL) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Choose a Cartesian, spherical or cylindrical geometry.");
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (!fits_as(lattice, geometry, axis)) {
      return USLIP_REFUSE(context,
                          "Axis %d runs from %g to %g, so it cannot be %s of a %s grid. Check the "
                          "geometry, and that angles are in radians.",
                          axis + 1, lattice->values[axis][0],
                          lattice->values[axis][lattice->size[axis] - 1],
                          uslip_coordinate_name(geometry, axis), uslip_geometry_name(geometry));
    }
  }
  return USLIP_OK;
}

static bool could_be(const uslip_lattice* lattice, uslip_geometry geometry) {
  return fits_as(lattice, geometry, 0) && fits_as(lattice, geometry, 1) &&
         fits_as(lattice, geometry, 2);
}

/* Whether an axis has this length, with or without a last plane that repeats the first. */
static bool covers(const uslip_lattice* lattice, int axis, double length) {
  const int64_t size = lattice->size[axis];
  const double own = span(lattice, axis);
  return size > 2 && (fabs(own - length) < slack || fabs(own * size / (size - 1) - length) < slack);
}

/* A full turn gives a curved grid away, unless the first axis too is a multiple of pi long, as the
 * sides of a periodic box often are. */
uslip_geometry uslip_guess_geometry(const uslip_lattice* lattice) {
  const bool spherical = could_be(lattice, USLIP_SPHERICAL);
  const bool cylindrical = could_be(lattice, USLIP_CYLINDRICAL);
  if (!spherical && !cylindrical) {
    return USLIP_CARTESIAN;
  }
  if (covers(lattice, 0, USLIP_PI * fmax(1, round(span(lattice, 0) / USLIP_PI)))) {
    return USLIP_AUTOMATIC;
  }
  if (spherical && lattice->values[0][0] > 0 && covers(lattice, 2, 2 * USLIP_PI)) {
    return USLIP_SPHERICAL;
  }
  return cylindrical && covers(lattice, 1, 2 * USLIP_PI) ? USLIP_CYLINDRICAL : USLIP_AUTOMATIC;
}
