foreach(program pvpython pvbatch mpirun)
  string(TOUPPER ${program} name)
  find_program(USLIP_${name} ${program} HINTS "${ParaView_PREFIX_PATH}/bin")
endforeach()
list(APPEND test_environment "PV_PLUGIN_PATH=${USLIP_PLUGIN_PATH}" PYTHONDONTWRITEBYTECODE=1)

function(uslip_add_paraview_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${test_environment}" SKIP_RETURN_CODE ${skip_code} TIMEOUT 300)
endfunction()

# Each test_NAME.py is the test paraview.NAME.
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" name "${script}")
  uslip_add_paraview_test(paraview.${name} "${USLIP_PVPYTHON}" --dr "${script}")
endforeach()

# Each mpi_NAME.py runs on every rank, as the tests mpi.NAME.1 to mpi.NAME.3.
file(GLOB scripts CONFIGURE_DEPENDS mpi_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/mpi_(.*)\\.py$" "\\1" name "${script}")
  foreach(ranks 1 2 3)
    uslip_add_paraview_test(mpi.${name}.${ranks} "${CMAKE_CURRENT_SOURCE_DIR}/on-ranks"
      "${USLIP_MPIRUN}" ${ranks} "${USLIP_PVBATCH}" --dr --symmetric "${script}")
  endforeach()
endforeach()
