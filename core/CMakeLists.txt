add_library(uslip STATIC
  src/base/context.c
  src/base/memory.c
  src/base/memory_limit.c
  src/base/parallel.c
  src/base/units.c

  src/fields/analytic.c
  src/fields/region.c

  src/grid/coordinates.c
  src/grid/geometry.c
)
add_library(USlip::uslip ALIAS uslip)
uslip_configure_core_target(uslip)
target_link_libraries(uslip PUBLIC m)

find_package(OpenMP COMPONENTS C)
if(OpenMP_C_FOUND)
  target_link_libraries(uslip PRIVATE OpenMP::OpenMP_C)
else()
  message(WARNING "No OpenMP: USlip will use one thread")
  target_compile_options(uslip PRIVATE -Wno-unknown-pragmas)
endif()

if(USLIP_BUILD_IO)
  add_subdirectory(src/io)
endif()
