cmake_minimum_required(VERSION 3.16)
project(USlip VERSION 1.0.0 LANGUAGES C CXX
  DESCRIPTION "Field-line slippage rates for ParaView")

option(USLIP_BUILD_PLUGIN "Build the ParaView plugin as well as the C core" ON)
option(USLIP_BUILD_TESTS "Build the tests, if cmocka is installed" ON)
option(USLIP_INSTALL "Provide the install and package targets" ON)
option(USLIP_WARNINGS_AS_ERRORS "Stop at the first compiler warning" OFF)
set(USLIP_TEST_DATA "" CACHE PATH "Folder of third-party test files; their tests skip without it")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Kind of build" FORCE)
endif()
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/USlipCompiler.cmake)

add_subdirectory(core)
if(USLIP_BUILD_PLUGIN)
  include(cmake/USlipPlugin.cmake)
endif()
if(USLIP_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
