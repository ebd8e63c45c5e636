/* What a cube's file leaves in doubt about its arrays. */
#ifndef USLIP_IO_CUBE_DOUBTS_H
#define USLIP_IO_CUBE_DOUBTS_H

#include "io/cube_fields.h"

/* Adds the context's message to the snapshot's warning. */
void uslip_warn_also(uslip_context* context, uslip_snapshot* snapshot);

/* The magnetic field comes first. */
void uslip_warn_of_cube_fields(uslip_context* context, const uslip_cube_file* file,
                               const uslip_cube_fields* fields);

#endif
