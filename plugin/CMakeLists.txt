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

# One folder of plugin/ as a static VTK module. Only `CLASSES` are wrapped for the server manager.
macro(uslip_add_module name)
  cmake_parse_arguments(module "" "" "CLASSES;HELPERS;LIBRARIES" ${ARGN})
  list(TRANSFORM module_HELPERS APPEND .cxx)
  vtk_module_add_module(${name} FORCE_STATIC
    CLASSES ${module_CLASSES} SOURCES ${module_HELPERS})
  vtk_module_link(${name} PUBLIC ${module_LIBRARIES})
  uslip_enable_warnings(${name})
endmacro()

file(GLOB module_files CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/*/vtk.module")
foreach(module_file IN LISTS module_files)
  get_filename_component(folder "${module_file}" DIRECTORY)
  get_filename_component(folder "${folder}" NAME)
  list(APPEND modules USlip${folder})
endforeach()

paraview_add_plugin(USlip
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT REQUIRED_ON_SERVER
  MODULES ${modules}
  MODULE_FILES ${module_files}
  SERVER_MANAGER_XML ${configured_proxies})
