# Builds USlip.so from plugin/ and xml/.

include(cmake/USlipFindParaView.cmake)

# The pages behind ParaView's Help button need Qt 5's tools. Tooltips do not.
find_program(USLIP_XMLPATTERNS NAMES xmlpatterns-qt5 xmlpatterns)
mark_as_advanced(USLIP_XMLPATTERNS)
if(USLIP_BUILD_HELP AND USLIP_XMLPATTERNS AND NOT PARAVIEW_QT_MAJOR_VERSION GREATER 5)
  find_package(Qt5 QUIET COMPONENTS Help)
endif()
if(TARGET Qt5::qhelpgenerator)
  set(without_help OFF)
else()
  message(STATUS "Building the plugin without pages for ParaView's Help window")
  set(without_help ON)
endif()

set(BUILD_SHARED_LIBS ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(USLIP_PLUGIN_PATH "${PROJECT_BINARY_DIR}/lib/paraview")

paraview_plugin_scan(
  PLUGIN_FILES "${PROJECT_SOURCE_DIR}/plugin/paraview.plugin"
  PROVIDES_PLUGINS plugins
  ENABLE_BY_DEFAULT ON
  HIDE_PLUGINS_FROM_CACHE ON)
paraview_plugin_build(
  PLUGINS ${plugins}
  LIBRARY_DESTINATION lib
  LIBRARY_SUBDIRECTORY paraview
  INSTALL_HEADERS OFF
  DISABLE_XML_DOCUMENTATION ${without_help})
uslip_link_with_final_search_path(USlip)

# This drops ParaView's install rules, which would add archives that are already inside USlip.so.
set_property(DIRECTORY plugin PROPERTY EXCLUDE_FROM_ALL ON)
set_property(TARGET USlip PROPERTY EXCLUDE_FROM_ALL OFF)
