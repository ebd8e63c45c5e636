find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  uslip_add_skipped_test(core "cmocka is not installed")
  return()
endif()

find_package(Threads REQUIRED)
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(uslip_test_support STATIC ${support_sources})
uslip_configure_core_target(uslip_test_support)
target_include_directories(uslip_test_support PUBLIC .)
# The wrap sends the core's allocations through support/faults.c.
target_link_libraries(uslip_test_support PUBLIC uslip ${CMOCKA_LIBRARY} Threads::Threads
  -Wl,--wrap=posix_memalign -Wl,--undefined=__wrap_posix_memalign)

# Each test_NAME.c is a program of its own, and the test core.NAME.
# Those called test_io_NAME.c are linked with the file readers too.
file(GLOB test_sources CONFIGURE_DEPENDS test_*.c)
if(NOT USLIP_BUILD_IO)
  list(FILTER test_sources EXCLUDE REGEX "/test_io_[^/]*$")
endif()
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE ".*/test_(.*)\\.c$" "\\1" name "${source}")
  add_executable(test_${name} "${source}")
  uslip_configure_core_target(test_${name})
  if(name MATCHES "^io_")
    target_link_libraries(test_${name} PRIVATE uslip_io)
    target_compile_definitions(test_${name} PRIVATE ${small_files_definition})
  endif()
  target_link_libraries(test_${name} PRIVATE uslip_test_support)
  uslip_add_test(core.${name} test_${name})
endforeach()

# These take the place of the library's own objects, as in a build that lacks the formats' libraries.
if(USLIP_BUILD_IO)
  file(GLOB stand_ins CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/core/src/io/without_*.c")
  target_sources(test_io_without_libraries PRIVATE ${stand_ins})
endif()
