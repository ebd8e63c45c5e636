# The parsers, with only as much of the core as they call.
set(core "${PROJECT_SOURCE_DIR}/core/src")
file(GLOB sources CONFIGURE_DEPENDS "${core}/base/*.c" "${core}/geometry/*.c" "${core}/io/*.c")
list(FILTER sources EXCLUDE REGEX "/without_[^/]*$")
add_library(uslip_parsers STATIC ${sources})
uslip_configure_core_target(uslip_parsers)
target_compile_options(uslip_parsers PRIVATE -Wno-unknown-pragmas)
target_include_directories(uslip_parsers PRIVATE $<TARGET_PROPERTY:uslip_io,INCLUDE_DIRECTORIES>)
get_target_property(libraries uslip_io LINK_LIBRARIES)
list(REMOVE_ITEM libraries uslip)
target_link_libraries(uslip_parsers PRIVATE ${libraries} m)

# fuzz_NAME starts from the files in tests/data/small/NAME. See docs/readers.md.
add_custom_target(fuzzers)
foreach(name lare3d dumfric ufit seeds arms amrvac idl numpy wiegelmann)
  add_executable(fuzz_${name} fuzz_reader.c)
  uslip_configure_core_target(fuzz_${name})
  target_include_directories(fuzz_${name} PRIVATE ../core)
  target_compile_definitions(fuzz_${name} PRIVATE USLIP_FUZZED="${name}" ${small_files_definition})
  target_link_libraries(fuzz_${name} PRIVATE
    uslip_parsers -fsanitize=fuzzer -Wl,--wrap=posix_memalign)
  add_dependencies(fuzzers fuzz_${name})
endforeach()

add_executable(fuzz_magnetogram fuzz_magnetogram.c)
uslip_configure_core_target(fuzz_magnetogram)
target_link_libraries(fuzz_magnetogram PRIVATE uslip_parsers -fsanitize=fuzzer)
add_dependencies(fuzzers fuzz_magnetogram)
