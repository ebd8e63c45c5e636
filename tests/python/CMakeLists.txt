# These import the package from the build folder. Only python.install compiles anything.
find_package(Python3 COMPONENTS Interpreter)
set(USLIP_PYTHON "${Python3_EXECUTABLE}" CACHE FILEPATH
  "The Python that tests the package. Some cases need PyVista, Matplotlib and sunpy in it.")
execute_process(COMMAND "${USLIP_PYTHON}" -c "import numpy" RESULT_VARIABLE failed ERROR_QUIET)
if(failed)
  uslip_add_skipped_test(python "USLIP_PYTHON is no Python with NumPy")
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" name "${script}")
  uslip_add_test(python.${name} "${USLIP_PYTHON}" "${script}")
endforeach()
# Without ccache, this one compiles the core again.
set_tests_properties(python.install PROPERTIES TIMEOUT 1800 COST 50)
