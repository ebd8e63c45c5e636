/* From a code's own coordinates and components to real space and Cartesian components. */
#ifndef USLIP_COORDINATES_H
#define USLIP_COORDINATES_H

#include "uslip/array.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_AUTOMATIC = 0,
  USLIP_CARTESIAN = 1,   /* x, y, z */
  USLIP_SPHERICAL = 2,   /* r, theta (from +z), phi (from +x), in radians */
  USLIP_CYLINDRICAL = 3, /* r, phi, z */
  USLIP_CURVILINEAR = 4  /* i, j, k of any other structured grid */
} uslip_geometry;

/* The samples at every combination of three lists of coordinates. */
typedef struct {
  uslip_geometry geometry; /* Cartesian, spherical or cylindrical */
  int64_t size[3];
  const double* values[3];
  int coordinate[3]; /* which coordinate each axis measures; all zeros stands for 0, 1, 2 */
} uslip_lattice;

/* Writes x, y, z of every sample. Points on a pole or the axis are exactly on it. */
USLIP_API uslip_status uslip_lattice_points(uslip_context* context, const uslip_lattice* lattice,
                                            uslip_output points);

/* Turns one vector per sample, in place, from the geometry's components into Cartesian ones. */
USLIP_API uslip_status uslip_lattice_to_cartesian(uslip_context* context,
                                                  const uslip_lattice* lattice,
                                                  uslip_output vectors);

/* The smallest and largest x, y and z of the samples, in VTK's order. */
USLIP_API void uslip_lattice_bounds(const uslip_lattice* lattice, double bounds[6]);

USLIP_END_C

#endif
