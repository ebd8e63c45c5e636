/* Isolated zeros of the magnetic field, by the trilinear method. */
#ifndef USLIP_NULLS_H
#define USLIP_NULLS_H

#include "uslip/domain.h"

USLIP_BEGIN_C

/* Directions are unit vectors, signed so that their largest component is positive. */
typedef struct {
  double position[3];
  double jacobian[3][3]; /* [i][j] is the derivative of B_i along x_j */
  /* +1 if lines leave along the fan and -1 if they arrive along it. 0 for a source or a sink, which
   * shows that the data is far from free of divergence. */
  int sign;
  bool spiral;
  double eigenvalues[3]; /* real parts: the spine's, then the fan's larger and smaller */
  double imaginary;      /* of the fan's eigenvalues; 0 unless the null is spiral */
  double spine[3];
  double fan_normal[3];
  /* The fan's eigenvectors. Where it has no two distinct real ones, a perpendicular pair in it. */
  double fan[2][3];
} uslip_null;

typedef struct {
  int64_t count;
  uslip_null* nulls;        /* release with uslip_free */
  int64_t degenerate_cells; /* where B vanishes along a line or a surface; these give no null */
  int64_t bad_samples;      /* not finite, so that the cells around them were not searched */
} uslip_null_list;

/* For a three-dimensional domain whose blocks this process holds all of. */
USLIP_API uslip_status uslip_find_nulls(uslip_context* context, const uslip_domain* domain,
                                        uslip_null_list* list);

USLIP_END_C

#endif
