# The file formats are a library of their own, so that the numerics need only libm and OpenMP.
file(GLOB sources CONFIGURE_DEPENDS *.c ../readers/*.c)
add_library(uslip_io STATIC ${sources})
add_library(USlip::io ALIAS uslip_io)
uslip_configure_core_target(uslip_io)
target_link_libraries(uslip_io PUBLIC uslip)

find_path(USLIP_NETCDF_INCLUDE_DIR netcdf.h)
find_library(USLIP_NETCDF_LIBRARY netcdf)
if(NOT USLIP_NETCDF_INCLUDE_DIR OR NOT USLIP_NETCDF_LIBRARY)
  message(FATAL_ERROR "The readers need netCDF (libnetcdf-dev on Debian). Install it, or build "
    "the numerics alone with -DUSLIP_BUILD_IO=OFF -DUSLIP_BUILD_PLUGIN=OFF.")
endif()
target_include_directories(uslip_io SYSTEM PRIVATE "${USLIP_NETCDF_INCLUDE_DIR}")
target_link_libraries(uslip_io PRIVATE "${USLIP_NETCDF_LIBRARY}")

find_path(USLIP_CFITSIO_INCLUDE_DIR fitsio.h PATH_SUFFIXES cfitsio)
find_library(USLIP_CFITSIO_LIBRARY cfitsio)
if(NOT USLIP_CFITSIO_INCLUDE_DIR OR NOT USLIP_CFITSIO_LIBRARY)
  message(FATAL_ERROR "The readers need CFITSIO (libcfitsio-dev on Debian)")
endif()
target_include_directories(uslip_io SYSTEM PRIVATE "${USLIP_CFITSIO_INCLUDE_DIR}")
target_link_libraries(uslip_io PRIVATE "${USLIP_CFITSIO_LIBRARY}")
