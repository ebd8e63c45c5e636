/* B, and its curl, on the nodes of DUMFRIC's staggered mesh. */
#ifndef USLIP_IO_DUMFRIC_MESH_H
#define USLIP_IO_DUMFRIC_MESH_H

#include "io/dumfric_faces.h"
#include "io/format.h"

/* Both read a window of the nodes. Theta rises with the window's index. */
uslip_status uslip_dumfric_read_field(uslip_context* context, uslip_dumfric_mesh* stored,
                                      const uslip_window_request* request);
uslip_status uslip_dumfric_read_curl(uslip_context* context, uslip_dumfric_mesh* stored,
                                     const uslip_window_request* request);

#endif
