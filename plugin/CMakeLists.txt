# xml/fragments/Name.xml stands wherever a proxy's file says @Name@.
file(GLOB fragments CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/xml/fragments/*.xml")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${fragments})
foreach(fragment IN LISTS fragments)
  get_filename_component(name "${fragment}" NAME_WE)
  file(READ "${fragment}" ${name})
endforeach()
foreach(name GridProperties LineProperties) # these have fragments of their own
  string(CONFIGURE "${${name}}" ${name} @ONLY)
endforeach()

file(GLOB proxies CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/xml/*.xml")
foreach(proxy IN LISTS proxies)
  get_filename_component(name "${proxy}" NAME)
  configure_file("${proxy}" "xml/${name}" @ONLY)
  list(APPEND configured_proxies "${CMAKE_CURRENT_BINARY_DIR}/xml/${name}")
endforeach()

paraview_add_plugin(USlip
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT REQUIRED_ON_SERVER
  MODULES USlipFilters
  MODULE_FILES "${CMAKE_CURRENT_SOURCE_DIR}/Filters/vtk.module"
  SERVER_MANAGER_XML ${configured_proxies})
