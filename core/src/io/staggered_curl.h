/* From B on the faces of a staggered spherical mesh to curl B on its edges, and then on nodes. */
#ifndef USLIP_IO_STAGGERED_CURL_H
#define USLIP_IO_STAGGERED_CURL_H

#include "io/format.h"
#include "io/staggered_faces.h"

/* Makes the taps from one component of a function on the mesh to the nodes along one axis, in the
 * file's order. A tap's index 0 stands for the function's index `first`. Null if memory runs out.
 */
typedef uslip_tap* (*uslip_tap_maker)(uslip_pool* pool, const uslip_faces* faces, int component,
                                      int axis, int64_t* first);

/* Both answer a request for a window of the nodes. Theta rises with the window's index. */
uslip_status uslip_read_mesh_vector(uslip_context* context, const uslip_staggered_mesh* mesh,
                                    const uslip_window_request* request,
                                    const uslip_mesh_function* functions,
                                    uslip_tap_maker make_taps);
uslip_status uslip_read_staggered_curl(uslip_context* context, const uslip_staggered_mesh* mesh,
                                       const uslip_window_request* request);

#endif
