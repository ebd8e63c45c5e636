/* Stands in for the formats that need CFITSIO, in a build that lacks it. */
#define USLIP_LIBRARY "CFITSIO"
#define USLIP_PACKAGE "libcfitsio-dev"
#include "io/without_library.h"

const uslip_map_format uslip_fits_maps = {.open = uslip_refuse_map};
const uslip_cube_kind uslip_fits_cubes = {USLIP_SIGNATURE(USLIP_FITS_SIGNATURE),
                                          .list = uslip_refuse_cube};
