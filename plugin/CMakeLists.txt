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

# Everything in our menu tells ParaView to call the helper that sets up its display.
set(menu [[<ShowInMenu category="USlip"/>]])
set(helper [[<InitializationHelper class="vtkUSlipDisplayHelper"/>]])
file(GLOB proxies CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/xml/*.xml")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${proxies})
foreach(proxy IN LISTS proxies)
  get_filename_component(name "${proxy}" NAME)
  file(READ "${proxy}" text)
  string(REPLACE "${menu}" "${menu}${helper}" text "${text}")
  string(CONFIGURE "${text}" text @ONLY)
  file(GENERATE OUTPUT "${CMAKE_CURRENT_BINARY_DIR}/xml/${name}" CONTENT "${text}")
  list(APPEND configured_proxies "${CMAKE_CURRENT_BINARY_DIR}/xml/${name}")
endforeach()

paraview_add_plugin(USlip
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT REQUIRED_ON_SERVER
  MODULES USlipFilters USlipDisplay
  MODULE_FILES "${CMAKE_CURRENT_SOURCE_DIR}/Filters/vtk.module"
               "${CMAKE_CURRENT_SOURCE_DIR}/Display/vtk.module"
  SERVER_MANAGER_XML ${configured_proxies})
