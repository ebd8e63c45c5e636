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

/* The same, with the longest side of the cell that holds each null. Release those with uslip_free.
 */
USLIP_API uslip_status uslip_find_nulls_and_widths(uslip_context* context,
                                                   const uslip_domain* domain,
                                                   uslip_null_list* list, double** cell_widths);

typedef enum {
  USLIP_X_POINT = -1,
  USLIP_SOURCE_OR_SINK = 0, /* the data is far from free of divergence */
  USLIP_O_POINT = 1
} uslip_plane_null_kind;

/* A zero of the part of B that lies in the plane of a grid with a direction of symmetry. */
typedef struct {
  double position[3];
  double jacobian[3][3]; /* of that part, within the plane */
  uslip_plane_null_kind kind;
  double eigenvalues[2]; /* real parts, the greater first */
  double imaginary;      /* 0 except at an O point */
  /* The separatrices along which lines leave an X point, and arrive. Zero at other points. */
  double leaving[3];
  double arriving[3];
} uslip_plane_null;

/* As uslip_null_list. */
typedef struct {
  int64_t count;
  uslip_plane_null* nulls;
  int64_t degenerate_cells;
  int64_t bad_samples;
} uslip_plane_null_list;

/* For a domain with one direction of symmetry, whose blocks this process holds all of. */
USLIP_API uslip_status uslip_find_plane_nulls(uslip_context* context, const uslip_domain* domain,
                                              uslip_plane_null_list* list);

USLIP_END_C

#endif
