/* DUMFRIC's staggered mesh: B on its faces, curl B on its edges, and both on its nodes. */
#ifndef USLIP_IO_DUMFRIC_MESH_H
#define USLIP_IO_DUMFRIC_MESH_H

#include "io/format.h"
#include "io/netcdf_file.h"

typedef struct {
  uslip_positions nodes[3]; /* r rises, theta falls from pi to 0, and phi makes a full turn */
  bool holds_potential;     /* the arrays are A's integrals along edges, not B on faces */
  uslip_netcdf_variable arrays[3];
} uslip_dumfric_mesh;

/* Read B, and its curl, in a window of the nodes. Theta rises with the window's index. */
uslip_status uslip_dumfric_read_field(uslip_context* context, uslip_dumfric_mesh* mesh,
                                      const uslip_request* request);
uslip_status uslip_dumfric_read_curl(uslip_context* context, uslip_dumfric_mesh* mesh,
                                     const uslip_request* request);

#endif
