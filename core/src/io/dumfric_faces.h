/* DUMFRIC's mesh, with B on any of its faces, whether the file holds that or the vector potential.
 * The faces lie on the nodes, and there are ghost cells. */
#ifndef USLIP_IO_DUMFRIC_FACES_H
#define USLIP_IO_DUMFRIC_FACES_H

#include "io/netcdf_file.h"
#include "io/staggered_faces.h"

typedef struct {
  uslip_positions nodes[3]; /* r rises, theta falls from pi to 0, and phi makes a full turn */
  bool holds_potential;     /* the arrays are A's integrals along edges, not B on faces */
  uslip_netcdf_variable arrays[3];
} uslip_dumfric_mesh;

/* The result borrows from the pool and from `stored`. */
uslip_status uslip_dumfric_stagger(uslip_context* context, uslip_pool* pool,
                                   uslip_dumfric_mesh* stored, uslip_staggered_mesh* mesh);

/* Half the difference of r squared across cell i, which may be a ghost. */
double uslip_dumfric_ring(const uslip_staggered_mesh* mesh, int64_t i);

#endif
