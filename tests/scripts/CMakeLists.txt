find_package(Python3 3.9 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  uslip_add_skipped_test(scripts "Python 3.9 or later is not installed")
  return()
endif()

uslip_add_test(scripts.layers "${Python3_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/test_layers.py")
