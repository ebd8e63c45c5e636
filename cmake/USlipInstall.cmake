# What `cmake --install` and `cpack` deliver. Every path inside is relative, so it can be moved.

include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/USlip")
file(RELATIVE_PATH headers_from_pc_file
  "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")

# Installs a static library as USlip::NAME_static, and a shared twin as USlip::NAME.
function(uslip_install_library static name)
  set(shared ${static}_shared)
  # The twin takes whatever else it needs, such as the vector code, from the static libraries.
  add_library(${shared} SHARED $<TARGET_OBJECTS:${static}>)
  target_link_libraries(${shared} PRIVATE ${static})
  uslip_seal_library(${shared} LINKER:--exclude-libs,ALL)
  set_target_properties(${shared} PROPERTIES OUTPUT_NAME ${static} EXPORT_NAME ${name}
    LINKER_LANGUAGE C VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  uslip_link_with_final_search_path(${shared})
  set_target_properties(${static} PROPERTIES EXPORT_NAME ${name}_static)
  foreach(kind shared static)
    install(TARGETS ${${kind}} EXPORT ${kind} INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  endforeach()
  configure_file(cmake/${static}.pc.in package/${static}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/package/${static}.pc"
    DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()

uslip_install_library(uslip uslip)
if(USLIP_BUILD_IO)
  get_target_property(format_libraries uslip_io LINK_LIBRARIES)
  list(REMOVE_ITEM format_libraries uslip)
  list(JOIN format_libraries " " format_libraries)
  uslip_install_library(uslip_io io)
  target_link_libraries(uslip_io_shared INTERFACE uslip_shared)
endif()
foreach(kind shared static)
  install(EXPORT ${kind} FILE USlip-${kind}.cmake NAMESPACE USlip:: DESTINATION "${package_folder}")
endforeach()
install(DIRECTORY core/include/uslip TYPE INCLUDE)

configure_file(cmake/USlipConfig.cmake.in package/USlipConfig.cmake @ONLY)
write_basic_package_version_file(package/USlipConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  "${PROJECT_BINARY_DIR}/package/USlipConfig.cmake"
  "${PROJECT_BINARY_DIR}/package/USlipConfigVersion.cmake"
  DESTINATION "${package_folder}")

install(FILES README.md CONTRIBUTING.md CITATION.cff LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)
set(platform "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
if(USLIP_BUILD_PLUGIN)
  install(TARGETS USlip DESTINATION lib/paraview/USlip)
  # A plugin loads only in the ParaView that it was built for.
  string(PREPEND platform "ParaView-${ParaView_VERSION}-")
endif()
install(DIRECTORY examples sample_data DESTINATION share/USlip PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_FILE_NAME "USlip-${PROJECT_VERSION}-${platform}")
set(CPACK_SOURCE_GENERATOR "")
include(CPack)
