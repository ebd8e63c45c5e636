/* Which stored axis of a cube is x, which y and which z, and so where its samples are. A wrong
 * order looks like a field, but its divergence gives it away. */
#ifndef USLIP_IO_CUBE_ORDER_H
#define USLIP_IO_CUBE_ORDER_H

#include "io/cube_positions.h"

/* Takes the order that the user or else the format gives, and warns if the divergence speaks
 * against it. Otherwise chooses by the divergence and says so, or refuses if that leaves it in
 * doubt. */
uslip_status uslip_lay_out_cube(uslip_context* context, uslip_cube_file* file,
                                const uslip_cube_field* b, uslip_cube_layout* layout);

#endif
