/* B on any face of DUMFRIC's mesh, whether the file holds it or the vector potential.
 *
 * Indices are the file's, so theta falls. Cell m lies between nodes m and m + 1; cells -1 and n are
 * ghosts. A face has a node's index along its own axis, and cells' indices along the other two. */
#ifndef USLIP_IO_DUMFRIC_FACES_H
#define USLIP_IO_DUMFRIC_FACES_H

#include "io/format.h"
#include "io/netcdf_file.h"

typedef struct {
  uslip_positions nodes[3]; /* r rises, theta falls from pi to 0, and phi makes a full turn */
  bool holds_potential;     /* the arrays are A's integrals along edges, not B on faces */
  uslip_netcdf_variable arrays[3];
} uslip_dumfric_mesh;

enum {
  USLIP_HELD_PLANES = 8
};

/* The planes of constant phi that were last read from one array. */
typedef struct {
  uslip_window part;
  double* values[USLIP_HELD_PLANES];
  int64_t index[USLIP_HELD_PLANES];
} uslip_held_planes;

typedef struct {
  uslip_context* context;
  uslip_status status; /* of the first read that failed; the values are then meaningless */
  uslip_dumfric_mesh* mesh;
  int64_t cells[3];
  /* Cell centres. Those of r and phi have the ghosts' too, at indices -1 and n. */
  const double* r;
  const double* theta;
  const double* phi;
  const double* sin_theta;
  const double* cos_theta;
  const double* node_sin_theta;
  uslip_held_planes held[3];
} uslip_faces;

typedef double (*uslip_mesh_function)(uslip_faces* faces, int64_t i, int64_t j, int64_t k);

/* Prepares for the faces within reach of a request's window. */
uslip_status uslip_faces_start(uslip_context* context, uslip_dumfric_mesh* mesh,
                               const uslip_window_request* request, uslip_faces* faces);

double uslip_face_r(uslip_faces* faces, int64_t i, int64_t j, int64_t k);
double uslip_face_theta(uslip_faces* faces, int64_t i, int64_t j, int64_t k);
double uslip_face_phi(uslip_faces* faces, int64_t i, int64_t j, int64_t k);

/* Half the difference of r squared across cell i, which may be a ghost. */
double uslip_faces_ring(const uslip_faces* faces, int64_t i);

/* The slopes of B_r along theta, at node j, and along phi, at node k, per unit of arc. */
double uslip_faces_southward_slope(uslip_faces* faces, int64_t i, int64_t j, int64_t k);
double uslip_faces_eastward_slope(uslip_faces* faces, int64_t i, int64_t j, int64_t k);

#endif
