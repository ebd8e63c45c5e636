/* Stands in for the formats that need zlib, in a build that lacks it. */
#define USLIP_LIBRARY "zlib"
#define USLIP_PACKAGE "zlib1g-dev"
#include "io/without_library.h"

const uslip_cube_kind uslip_idl_cubes = {USLIP_SIGNATURE(USLIP_IDL_SIGNATURE),
                                         .list = uslip_refuse_cube};
