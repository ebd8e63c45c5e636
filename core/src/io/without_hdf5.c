/* Stands in for the formats that need HDF5, in a build that lacks it. */
#define USLIP_LIBRARY "HDF5"
#define USLIP_PACKAGE "libhdf5-dev"
#include "io/without_library.h"

const uslip_format_reader uslip_psi_reader = {.open = uslip_refuse_snapshot,
                                              .recognises = uslip_recognise_any};
const uslip_map_format uslip_psi_maps = {.open = uslip_refuse_map};
const uslip_cube_kind uslip_hdf5_cubes = {USLIP_SIGNATURE(USLIP_HDF5_SIGNATURE),
                                          .list = uslip_refuse_cube};
const uslip_cube_kind uslip_matlab_cubes = {USLIP_SIGNATURE(USLIP_MATLAB_SIGNATURE),
                                            .list = uslip_refuse_cube};
