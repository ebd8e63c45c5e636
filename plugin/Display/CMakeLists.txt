vtk_module_add_module(USlipDisplay FORCE_STATIC
  CLASSES vtkUSlipDisplayHelper vtkUSlipValueSample
  SOURCES ColourMap.cxx FirstDisplay.cxx)
vtk_module_link(USlipDisplay PRIVATE uslip)
uslip_enable_warnings(USlipDisplay)
