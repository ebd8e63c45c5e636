# Tests that need third-party files exit with this code when USLIP_TEST_DATA lacks them.
set(skip_code 77)
set(test_environment
  "USLIP_TEST_DATA=${USLIP_TEST_DATA}"
  "USLIP_SAMPLE_DATA=${PROJECT_SOURCE_DIR}/sample_data"
  "USLIP_BUILD_DIR=${PROJECT_BINARY_DIR}"
  "PV_PLUGIN_PATH=${USLIP_PLUGIN_PATH}"
  "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}:${CMAKE_CURRENT_SOURCE_DIR}/paraview"
  PYTHONDONTWRITEBYTECODE=1)

function(uslip_add_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  # Open MPI programs that start together can remove each other's scratch folder, if they share it.
  set(own_scratch "OMPI_MCA_orte_tmpdir_base=${PROJECT_BINARY_DIR}/Testing/mpi/${name}")
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${test_environment};${own_scratch}" SKIP_RETURN_CODE ${skip_code} TIMEOUT 300)
endfunction()

# Makes each test_NAME.py of the current folder the test GROUP.NAME.
function(uslip_add_pvpython_tests group)
  file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" name "${script}")
    uslip_add_test(${group}.${name} "${USLIP_PVPYTHON}" --dr "${script}")
  endforeach()
endfunction()

set(small_files_definition USLIP_SMALL_FILES="${CMAKE_CURRENT_SOURCE_DIR}/data/small")

add_subdirectory(core)
option(USLIP_BUILD_FUZZERS "Build the parsers' libFuzzer programs (use the preset fuzz)" OFF)
if(USLIP_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()
if(USLIP_BUILD_PLUGIN)
  add_subdirectory(paraview)
  add_subdirectory(examples)
  add_subdirectory(bench)
endif()
if(USLIP_INSTALL)
  add_subdirectory(package)
endif()
