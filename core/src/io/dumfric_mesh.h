/* From B on the faces of DUMFRIC's staggered mesh to curl B on its edges, and both on its nodes. */
#ifndef USLIP_IO_DUMFRIC_MESH_H
#define USLIP_IO_DUMFRIC_MESH_H

#include "io/dumfric_faces.h"

/* Read B, and its curl, in a window of the nodes. Theta rises with the window's index. */
uslip_status uslip_dumfric_read_field(uslip_context* context, uslip_dumfric_mesh* mesh,
                                      const uslip_window_request* request);
uslip_status uslip_dumfric_read_curl(uslip_context* context, uslip_dumfric_mesh* mesh,
                                     const uslip_window_request* request);

#endif
