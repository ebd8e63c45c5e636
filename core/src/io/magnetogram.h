/* What the readers need to know of synoptic maps, beyond uslip/magnetogram.h. */
#ifndef USLIP_IO_MAGNETOGRAM_H
#define USLIP_IO_MAGNETOGRAM_H

#include "uslip/magnetogram.h"

/* False only for a sound HDF5 file that holds something else. */
bool uslip_may_be_magnetogram(const char* path);

#endif
