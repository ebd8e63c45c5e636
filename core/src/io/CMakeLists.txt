# The file formats are a library of their own, so that the numerics need only libm and OpenMP.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.c ../readers/*.c)
list(FILTER sources EXCLUDE REGEX "^without_")
add_library(uslip_io STATIC)
add_library(USlip::io ALIAS uslip_io)
uslip_configure_core_target(uslip_io)
target_link_libraries(uslip_io PUBLIC uslip)

# Links one library. SUFFIXES are the subfolders in which its header may be. If it is missing,
# without_TITLE.c replaces the sources that match USERS.
function(uslip_link_format_library title)
  cmake_parse_arguments(wanted "" "HEADER;USERS" "NAMES;SUFFIXES" ${ARGN})
  string(TOUPPER "USLIP_${title}" prefix)
  find_path(${prefix}_INCLUDE_DIR ${wanted_HEADER} PATH_SUFFIXES ${wanted_SUFFIXES})
  find_library(${prefix}_LIBRARY NAMES ${wanted_NAMES})
  if(${prefix}_INCLUDE_DIR AND ${prefix}_LIBRARY)
    target_include_directories(uslip_io SYSTEM PRIVATE "${${prefix}_INCLUDE_DIR}")
    target_link_libraries(uslip_io PRIVATE "${${prefix}_LIBRARY}")
  else()
    message(WARNING "No ${title}: the readers that need it will say what to install")
    list(FILTER sources EXCLUDE REGEX "${wanted_USERS}")
    string(TOLOWER "without_${title}.c" stand_in)
    set(sources ${sources} ${stand_in} PARENT_SCOPE)
  endif()
endfunction()

uslip_link_format_library(netCDF HEADER netcdf.h NAMES netcdf
  USERS "^netcdf|^cube_netcdf|^dumfric")
uslip_link_format_library(CFITSIO HEADER fitsio.h SUFFIXES cfitsio NAMES cfitsio
  USERS "^fits|_fits|^magnetogram_")
# FindHDF5 would share its variables with ParaView's search, which wants the HDF5 built for MPI.
# Debian gives the two builds' symbols different versions, so both can be in one process.
uslip_link_format_library(HDF5 HEADER hdf5.h SUFFIXES hdf5/serial NAMES hdf5_serial hdf5
  USERS "^hdf5|_hdf5|^psi")
uslip_link_format_library(zlib HEADER zlib.h NAMES z USERS "^zlib|^cube_idl")
target_sources(uslip_io PRIVATE ${sources})
