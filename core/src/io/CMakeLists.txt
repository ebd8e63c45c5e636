# The file formats are a library of their own, so that the numerics need only libm and OpenMP.
file(GLOB sources CONFIGURE_DEPENDS *.c ../readers/*.c)
add_library(uslip_io STATIC ${sources})
add_library(USlip::io ALIAS uslip_io)
uslip_configure_core_target(uslip_io)
target_link_libraries(uslip_io PUBLIC uslip)

# Links one library. SUFFIXES are the subfolders in which its header may be.
function(uslip_link_format_library title package)
  cmake_parse_arguments(wanted "" "HEADER" "NAMES;SUFFIXES" ${ARGN})
  string(TOUPPER "USLIP_${title}" prefix)
  find_path(${prefix}_INCLUDE_DIR ${wanted_HEADER} PATH_SUFFIXES ${wanted_SUFFIXES})
  find_library(${prefix}_LIBRARY NAMES ${wanted_NAMES})
  if(NOT ${prefix}_INCLUDE_DIR OR NOT ${prefix}_LIBRARY)
    message(FATAL_ERROR "The readers need ${title} (${package} on Debian). Install it, or build "
      "the numerics alone with -DUSLIP_BUILD_IO=OFF -DUSLIP_BUILD_PLUGIN=OFF.")
  endif()
  target_include_directories(uslip_io SYSTEM PRIVATE "${${prefix}_INCLUDE_DIR}")
  target_link_libraries(uslip_io PRIVATE "${${prefix}_LIBRARY}")
endfunction()

uslip_link_format_library(netCDF libnetcdf-dev HEADER netcdf.h NAMES netcdf)
uslip_link_format_library(CFITSIO libcfitsio-dev HEADER fitsio.h SUFFIXES cfitsio NAMES cfitsio)
uslip_link_format_library(HDF5 libhdf5-dev HEADER hdf5.h SUFFIXES hdf5/serial NAMES hdf5_serial hdf5)
uslip_link_format_library(zlib zlib1g-dev HEADER zlib.h NAMES z)
