/* Classic magnetic fields with closed forms. docs/analytic-fields.md gives the formulae. */
#ifndef USLIP_ANALYTIC_H
#define USLIP_ANALYTIC_H

#include "uslip/coordinates.h"

USLIP_BEGIN_C

/* The comments say what `parameter` means. */
typedef enum {
  USLIP_Z_PINCH = 0,           /* C */
  USLIP_GOLD_HOYLE = 1,        /* radians of twist per unit length */
  USLIP_LINEAR_FORCE_FREE = 2, /* alpha */
  USLIP_PFSS_DIPOLE = 3,       /* the radius of the source surface */
  USLIP_LINEAR_NULL = 4,
  USLIP_HYPERBOLIC_TUBE = 5, /* h */
  USLIP_SHEAR = 6,           /* s */
  USLIP_QUADRUPOLE = 7,
  USLIP_WAVE = 8,
  USLIP_ANALYTIC_KIND_COUNT
} uslip_analytic_kind;

typedef struct {
  uslip_analytic_kind kind;
  double parameter;
  double tilt; /* of the dipole, in degrees from +z towards +x */
} uslip_analytic_field;

/* A range of each coordinate, with angles in degrees. */
typedef struct {
  uslip_geometry geometry;
  double bounds[6];
} uslip_region;

/* A region that shows the field well and holds no singularity. USLIP_AUTOMATIC gives a spherical
 * one for the dipole and a Cartesian one otherwise. */
USLIP_API uslip_status uslip_analytic_region(uslip_context* context,
                                             const uslip_analytic_field* field,
                                             uslip_geometry geometry, uslip_region* region);

/* Spaces samples evenly from end to end of each range; a single one lies in the middle, or at the
 * start of phi. The lattice borrows `values`, which has room for size[0] + size[1] + size[2]. */
USLIP_API uslip_status uslip_region_lattice(uslip_context* context, const uslip_region* region,
                                            const int64_t size[3], double* values,
                                            uslip_lattice* lattice);

/* Writes the field at every sample, in Cartesian components. It is NaN on a singularity. */
USLIP_API uslip_status uslip_sample_analytic_field(uslip_context* context,
                                                   const uslip_analytic_field* field,
                                                   const uslip_lattice* lattice, uslip_output b);

USLIP_END_C

#endif
