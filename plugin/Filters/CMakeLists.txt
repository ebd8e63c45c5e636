# ParaView tells algorithms apart by their class, so each class that a proxy in xml/ names is
# generated here. It only tells its base which filter or reader of the core it is.
foreach(proxy IN LISTS proxies)
  file(STRINGS "${proxy}" line REGEX " class=\"vtkUSlip")
  string(REGEX REPLACE ".* class=\"vtk([A-Za-z0-9]+)\".*" "\\1" filter "${line}")
  if(filter MATCHES "^USlip(.*Reader)$")
    set(base vtkUSlipReader)
    set(type "uslip_find_reader(\"${CMAKE_MATCH_1}\")")
  else()
    set(base vtkUSlipFilter)
    set(type "uslip_find_filter(\"${filter}\")")
  endif()
  configure_file(NamedFilter.h.in vtk${filter}.h @ONLY)
  list(APPEND named_filters "${CMAKE_CURRENT_BINARY_DIR}/vtk${filter}.h")
endforeach()
list(REMOVE_DUPLICATES named_filters)

vtk_module_add_module(USlipFilters FORCE_STATIC
  CLASSES vtkUSlipFilter vtkUSlipReader
  HEADERS ${named_filters}
  SOURCES Consumers.cxx Detour.cxx FromVTK.cxx Processes.cxx Requests.cxx Steps.cxx ToVTK.cxx
    Upstream.cxx)
vtk_module_link(USlipFilters PUBLIC uslip_io)
uslip_enable_warnings(USlipFilters)
