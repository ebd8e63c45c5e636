# Every folder of src but io is part of the library uslip.
set(vector_sources src/slippage/kernel.c src/trace/integrator.c src/pfss/kernels.c)
file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" src/*/*.c)
list(FILTER sources EXCLUDE REGEX "^src/io/")
list(REMOVE_ITEM sources ${vector_sources})

add_library(uslip STATIC ${sources})
add_library(USlip::uslip ALIAS uslip)
uslip_configure_core_target(uslip)
uslip_add_vector_sources(uslip ${vector_sources})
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
