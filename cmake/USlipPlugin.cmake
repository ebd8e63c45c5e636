# Builds USlip.so from plugin/ and xml/.

# A bare find_package would look for everything that ParaView itself was built with.
find_package(ParaView REQUIRED COMPONENTS
  RemotingServerManager RemotingCore RemotingClientServerStream RemotingApplication
  VTKExtensionsIOCore)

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
  INSTALL_HEADERS OFF)
