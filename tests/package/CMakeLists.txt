find_package(Python3 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  message(WARNING "No Python: the tests of the installation are left out")
  return()
endif()

uslip_add_test(package.library "${Python3_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/test_library.py")
if(USLIP_BUILD_PLUGIN)
  uslip_add_test(package.plugin "${Python3_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/test_plugin.py")
  # Without ccache, this one compiles the whole project again.
  set_tests_properties(package.plugin PROPERTIES TIMEOUT 1800 COST 100)
endif()
