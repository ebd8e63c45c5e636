# ParaView tells algorithms apart by their class, so each class that a proxy in xml/ names is
# generated here. It only gives vtkUSlipFilter the name of a filter of the core.
foreach(proxy IN LISTS proxies)
  file(STRINGS "${proxy}" line REGEX " class=\"vtkUSlip")
  string(REGEX REPLACE ".* class=\"vtk([A-Za-z0-9]+)\".*" "\\1" filter "${line}")
  if(NOT filter MATCHES "Reader$")
    configure_file(NamedFilter.h.in vtk${filter}.h @ONLY)
    list(APPEND named_filters "${CMAKE_CURRENT_BINARY_DIR}/vtk${filter}.h")
  endif()
endforeach()
list(REMOVE_DUPLICATES named_filters)

vtk_module_add_module(USlipFilters FORCE_STATIC
  CLASSES vtkUSlipFilter
  HEADERS ${named_filters}
  SOURCES FromVTK.cxx Processes.cxx Requests.cxx ToVTK.cxx)
vtk_module_link(USlipFilters PUBLIC uslip)
uslip_enable_warnings(USlipFilters)
