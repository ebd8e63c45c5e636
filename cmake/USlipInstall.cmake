# What `cmake --install` and `cpack` deliver. Every path inside is relative, so it can be moved.

include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/USlip")

# The same objects as the static library, from which it also takes the vector code.
add_library(uslip_shared SHARED $<TARGET_OBJECTS:uslip>)
target_link_libraries(uslip_shared PRIVATE uslip)
target_link_options(uslip_shared PRIVATE LINKER:--no-undefined)
set_target_properties(uslip_shared PROPERTIES OUTPUT_NAME uslip EXPORT_NAME uslip
  LINKER_LANGUAGE C VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(uslip PROPERTIES EXPORT_NAME uslip_static)

foreach(target uslip_shared uslip)
  install(TARGETS ${target} EXPORT ${target} INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(EXPORT ${target} NAMESPACE USlip:: DESTINATION "${package_folder}")
endforeach()
install(DIRECTORY core/include/uslip TYPE INCLUDE)

configure_file(cmake/USlipConfig.cmake.in package/USlipConfig.cmake @ONLY)
write_basic_package_version_file(package/USlipConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  "${PROJECT_BINARY_DIR}/package/USlipConfig.cmake"
  "${PROJECT_BINARY_DIR}/package/USlipConfigVersion.cmake"
  DESTINATION "${package_folder}")

file(RELATIVE_PATH headers_from_pc_file
  "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/uslip.pc.in package/uslip.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/package/uslip.pc"
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

install(FILES LICENSE TYPE DOC)
set(platform "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
if(USLIP_BUILD_PLUGIN)
  install(TARGETS USlip DESTINATION lib/paraview/USlip)
  # A plugin loads only in the ParaView that it was built for.
  string(PREPEND platform "ParaView-${ParaView_VERSION}-")
endif()
install(DIRECTORY examples DESTINATION "${CMAKE_INSTALL_DATADIR}/USlip" PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_FILE_NAME "USlip-${PROJECT_VERSION}-${platform}")
set(CPACK_SOURCE_GENERATOR "")
include(CPack)
