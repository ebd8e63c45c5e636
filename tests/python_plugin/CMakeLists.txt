uslip_add_pvpython_tests(python_plugin)

# The tests of tests/paraview once more, with the Python plugin in place of the compiled one.
set(folder "${CMAKE_CURRENT_BINARY_DIR}/folder")
uslip_add_test(python_plugin.write "${USLIP_PVPYTHON}" --dr -m uslip paraview "${folder}")
set_tests_properties(python_plugin.write PROPERTIES FIXTURES_SETUP python_plugin)
list(TRANSFORM test_environment REPLACE "^PV_PLUGIN_PATH=.*" "PV_PLUGIN_PATH=${folder}")

file(GLOB scripts CONFIGURE_DEPENDS ../paraview/test_*.py)
list(FILTER scripts EXCLUDE REGEX "/test_names\\.py$") # it checks the sources and the manual
set(cases_of_server Server.test_one_rank)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" name "${script}")
  uslip_add_test(python_plugin.${name} "${USLIP_PVPYTHON}" --dr "${script}" ${cases_of_${name}})
  set_tests_properties(python_plugin.${name} PROPERTIES FIXTURES_REQUIRED python_plugin)
endforeach()
