# A test exits with this code if it skipped all its cases.
set(skip_code 77)
# Each test notes every case that it skips in a file here, and CTest ends by listing them.
set(skip_notes "${PROJECT_BINARY_DIR}/Testing/skipped")
configure_file(CTestCustom.cmake.in "${PROJECT_BINARY_DIR}/CTestCustom.cmake" @ONLY)
set(test_environment
  "USLIP_TEST_DATA=${USLIP_TEST_DATA}"
  "USLIP_SAMPLE_DATA=${PROJECT_SOURCE_DIR}/sample_data"
  "USLIP_BUILD_DIR=${PROJECT_BINARY_DIR}"
  "PV_PLUGIN_PATH=${USLIP_PLUGIN_PATH}"
  "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}:${CMAKE_CURRENT_SOURCE_DIR}/paraview:${PROJECT_BINARY_DIR}/python"
  PYTHONDONTWRITEBYTECODE=1)

set(timeout 300)
if(CMAKE_CROSSCOMPILING)
  set(timeout 3000) # under an emulator
endif()

function(uslip_add_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  # Open MPI programs that start together can remove each other's scratch folder, if they share it.
  set(own_scratch "OMPI_MCA_orte_tmpdir_base=${PROJECT_BINARY_DIR}/Testing/mpi/${name}")
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${test_environment};${own_scratch};USLIP_SKIP_NOTES=${skip_notes}/${name}"
    SKIP_RETURN_CODE ${skip_code} TIMEOUT ${timeout})
endfunction()

# Stands in for tests that cannot be built here, so that the run lists them as skipped.
function(uslip_add_skipped_test name reason)
  message(WARNING "The tests ${name} are left out: ${reason}")
  uslip_add_test(${name} "${PROJECT_SOURCE_DIR}/tests/skips" all "${reason}")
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
add_subdirectory(scripts)
option(USLIP_BUILD_FUZZERS "Build the parsers' libFuzzer programs (use the preset fuzz)" OFF)
if(USLIP_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()
if(USLIP_BUILD_PLUGIN)
  add_subdirectory(paraview)
  add_subdirectory(python_plugin)
  add_subdirectory(examples)
  add_subdirectory(bench)
endif()
if(TARGET uslip_python)
  add_subdirectory(python)
endif()
if(USLIP_INSTALL)
  add_subdirectory(package)
endif()
