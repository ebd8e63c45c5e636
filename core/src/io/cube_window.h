/* Reading a window of a cube's field with x fastest, whatever the order in the file. */
#ifndef USLIP_IO_CUBE_WINDOW_H
#define USLIP_IO_CUBE_WINDOW_H

#include "io/cube_fields.h"

/* For each stored axis, fastest first: 0 if it is x, 1 if y, and 2 if z. The order must be known.
 */
const int* uslip_stored_axes(uslip_axis_order order);

/* Uses the request's window, values and scratch. `reversed` says which of x, y and z are stored
 * from high to low. A glance skips checksums and progress. */
uslip_status uslip_read_cube_window(uslip_context* context, uslip_cube_file* file,
                                    const uslip_cube_field* field, uslip_axis_order order,
                                    const bool reversed[3], const uslip_window_request* request,
                                    bool is_glance);

#endif
