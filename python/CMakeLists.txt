# The Python package: its sources, and one library with the whole core, which ctypes loads.
add_library(uslip_python MODULE $<TARGET_OBJECTS:uslip> $<TARGET_OBJECTS:uslip_io>)
target_link_libraries(uslip_python PRIVATE uslip_io)
# -Bsymbolic keeps its calls inside it, even where another copy of the core is loaded.
uslip_seal_library(uslip_python LINKER:-Bsymbolic)
set(package "${CMAKE_CURRENT_BINARY_DIR}/uslip")
# The empty expression stops CMake from adding a folder for the kind of build.
set_target_properties(uslip_python PROPERTIES
  PREFIX lib LINKER_LANGUAGE C LIBRARY_OUTPUT_DIRECTORY "${package}$<0:>")
uslip_link_with_final_search_path(uslip_python)

# The build folder gets links to the sources, so that it can be imported and follows every edit.
file(GLOB_RECURSE stale "${package}/*.py")
if(stale)
  file(REMOVE ${stale})
endif()
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/uslip" uslip/*.py)
foreach(source IN LISTS sources)
  get_filename_component(folder "${package}/${source}" DIRECTORY)
  file(MAKE_DIRECTORY "${folder}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/uslip/${source}" "${package}/${source}"
    SYMBOLIC COPY_ON_ERROR)
endforeach()
file(WRITE "${package}/_version.py" "__version__ = \"${PROJECT_VERSION}\"\n")

# The plugin for any ParaView takes its panels from xml/.
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/xml" "${package}/_paraview/xml" SYMBOLIC RESULT ignored)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_library(uslip_prelude MODULE prelude.c)
  target_compile_definitions(uslip_prelude PRIVATE _GNU_SOURCE) # for dladdr
  target_link_libraries(uslip_prelude PRIVATE ${CMAKE_DL_LIBS})
  set_target_properties(uslip_prelude PROPERTIES
    PREFIX "" OUTPUT_NAME prelude LIBRARY_OUTPUT_DIRECTORY "${package}/_paraview$<0:>")
  uslip_enable_warnings(uslip_prelude)
  add_dependencies(uslip_python uslip_prelude)
endif()

# pip builds a wheel from the sources and from what is installed here.
if(SKBUILD)
  install(TARGETS uslip_python LIBRARY DESTINATION uslip)
  install(FILES "${package}/_version.py" DESTINATION uslip)
  install(DIRECTORY "${PROJECT_SOURCE_DIR}/xml" DESTINATION uslip/_paraview)
  if(TARGET uslip_prelude)
    install(TARGETS uslip_prelude LIBRARY DESTINATION uslip/_paraview)
  endif()
endif()
