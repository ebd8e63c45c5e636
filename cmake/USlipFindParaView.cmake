# Finds ParaView, also where a distribution's CMake files do not match its packages.

# No ParaView has version 0, so this search lists the candidates without loading any.
function(uslip_locate_paraview result)
  find_package(Probe 0 EXACT QUIET CONFIG NAMES ParaView HINTS ${ParaView_DIR} $ENV{ParaView_DIR})
  unset(Probe_DIR CACHE)
  list(POP_FRONT Probe_CONSIDERED_CONFIGS config)
  get_filename_component(folder "${config}" DIRECTORY)
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

# Debian 13 renames ParaView's Python modules after their export files are written, and CMake stops
# at an imported file that is missing. The plugin links none of them, and CMake skips an export file
# whose targets all exist, so placeholders get past it.
function(uslip_bypass_export_file file)
  file(STRINGS "${file}" declarations REGEX "^add_library\\(.* IMPORTED\\)")
  foreach(declaration IN LISTS declarations)
    string(REGEX REPLACE "^add_library\\(([^ ]+) .*" "\\1" target "${declaration}")
    add_library(${target} INTERFACE IMPORTED)
  endforeach()
endfunction()

uslip_locate_paraview(paraview_folder)
if(paraview_folder MATCHES "^(/usr)?/lib/")
  file(GLOB python_exports
    "${paraview_folder}/ParaViewPython*-targets.cmake"
    "${paraview_folder}/vtk/VTKPython-targets.cmake")
  foreach(file IN LISTS python_exports)
    uslip_bypass_export_file("${file}")
  endforeach()
endif()

# Without components, find_package would look for everything that ParaView itself was built with.
find_package(ParaView COMPONENTS
  RemotingServerManager RemotingCore RemotingClientServerStream RemotingApplication RemotingViews)
if(NOT ParaView_FOUND)
  message(FATAL_ERROR "The plugin needs ParaView's development files, which Kitware's downloads "
    "lack. Set ParaView_DIR, or build only the C library with -DUSLIP_BUILD_PLUGIN=OFF. "
    "See docs/installation.md.")
elseif(ParaView_VERSION VERSION_LESS 5.11)
  message(FATAL_ERROR "The plugin needs ParaView 5.11 or later, not ${ParaView_VERSION}.")
endif()

foreach(program paraview pvpython pvbatch pvserver)
  string(TOUPPER ${program} name)
  find_program(USLIP_${name} ${program} HINTS "${ParaView_PREFIX_PATH}/bin")
endforeach()
