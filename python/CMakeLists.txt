# The Python package: its sources, and one library with the whole core, which ctypes loads.
add_library(uslip_python MODULE $<TARGET_OBJECTS:uslip> $<TARGET_OBJECTS:uslip_io>)
target_link_libraries(uslip_python PRIVATE uslip_io)
if(NOT APPLE AND NOT WIN32)
  # -Bsymbolic keeps its calls inside it, even where another copy of the core is loaded.
  target_link_options(uslip_python PRIVATE LINKER:--no-undefined LINKER:-Bsymbolic
    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
endif()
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

# pip builds a wheel from the sources and from what is installed here.
if(SKBUILD)
  install(TARGETS uslip_python LIBRARY DESTINATION uslip)
  install(FILES "${package}/_version.py" DESTINATION uslip)
endif()
