/* The normalisation of a Lare3d run, which only its log records. */
#ifndef USLIP_IO_LARE3D_LOG_H
#define USLIP_IO_LARE3D_LOG_H

#include "io/format.h"

/* Sets the snapshot's constants from the log of that name beside it, if there is one. A log that
 * cannot be read gives a warning and no constants. */
uslip_status uslip_lare3d_read_log(uslip_context* context, uslip_snapshot* snapshot,
                                   const char* name);

#endif
