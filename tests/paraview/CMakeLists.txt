find_program(USLIP_MPIRUN mpirun HINTS "${ParaView_PREFIX_PATH}/bin")

uslip_add_pvpython_tests(paraview)

# Each mpi_NAME.py runs on every rank, as the tests mpi.NAME.1 to mpi.NAME.3. The tests' small
# fields are gathered on two ranks, and on three they stay divided as large ones do.
file(GLOB scripts CONFIGURE_DEPENDS mpi_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/mpi_(.*)\\.py$" "\\1" name "${script}")
  foreach(ranks 1 2 3)
    uslip_add_test(mpi.${name}.${ranks} "${CMAKE_CURRENT_SOURCE_DIR}/on-ranks"
      "${USLIP_MPIRUN}" ${ranks} "${USLIP_PVBATCH}" --dr --symmetric "${script}")
  endforeach()
  set_property(TEST mpi.${name}.3 APPEND PROPERTY ENVIRONMENT USLIP_GATHER_LIMIT=0)
endforeach()
