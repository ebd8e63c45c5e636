/* Stands in for the formats that need netCDF, in a build that lacks it. */
#define USLIP_LIBRARY "netCDF"
#define USLIP_PACKAGE "libnetcdf-dev"
#include "io/without_library.h"

const uslip_format_reader uslip_dumfric_reader = {.open = uslip_refuse_snapshot,
                                                  .recognises = uslip_recognise_any};
const uslip_cube_kind uslip_netcdf_cubes = {USLIP_SIGNATURE(USLIP_CLASSIC_NETCDF_SIGNATURE),
                                            .list = uslip_refuse_cube};
