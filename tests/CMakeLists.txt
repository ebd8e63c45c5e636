# Tests that need third-party files exit with this code when USLIP_TEST_DATA lacks them.
set(skip_code 77)
set(test_environment
  "USLIP_TEST_DATA=${USLIP_TEST_DATA}"
  "USLIP_SAMPLE_DATA=${PROJECT_SOURCE_DIR}/sample_data")

add_subdirectory(core)
if(USLIP_BUILD_PLUGIN)
  add_subdirectory(paraview)
endif()
