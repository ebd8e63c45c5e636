/* Bringing another code's output into real space and Cartesian components. */
#ifndef USLIP_PREPARE_H
#define USLIP_PREPARE_H

#include "uslip/domain.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_RADIUS = 0,
  USLIP_LN_RADIUS = 1,
  USLIP_LOG10_RADIUS = 2
} uslip_radial_axis;

typedef enum {
  USLIP_COLATITUDE = 0,
  USLIP_LATITUDE = 1,
  USLIP_SINE_LATITUDE = 2
} uslip_polar_axis;

/* What the axes of a box stand for. */
typedef struct {
  uslip_geometry geometry; /* spherical or cylindrical */
  int coordinate[3];       /* which of its coordinates each axis measures */
  bool degrees;
  uslip_radial_axis radial;
  uslip_polar_axis polar;
} uslip_box_meaning;

/* Turns the values on each axis, in place, into a radius, radians or a height. The lattice borrows
 * them. */
USLIP_API uslip_status uslip_interpret_box(uslip_context* context, const uslip_box_meaning* meaning,
                                           const int64_t size[3], double* const values[3],
                                           uslip_lattice* lattice);

typedef enum {
  USLIP_UNKNOWN_ORDER = 0,  /* refused where the other two differ */
  USLIP_STANDARD_ORDER = 1, /* x, y, z; r, theta, phi; or r, phi, z */
  USLIP_AXIS_ORDER = 2      /* that of the mesh's indices */
} uslip_component_order;

typedef struct {
  uslip_geometry basis; /* automatic: the mesh's own */
  uslip_component_order order;
  bool northward; /* the theta component is along latitude, not colatitude */
} uslip_components;

/* Turns one vector per sample, in place, into Cartesian components. `vectors` has one item per
 * block, and may be the domain's own field. */
USLIP_API uslip_status uslip_domain_to_cartesian(uslip_context* context, const uslip_domain* domain,
                                                 const uslip_components* components,
                                                 const uslip_output* vectors);

USLIP_END_C

#endif
