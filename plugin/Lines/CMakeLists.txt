uslip_add_module(USlipLines
  CLASSES vtkUSlipTracingFilter vtkUSlipFieldLines vtkUSlipFieldLineMap
  HELPERS GatherGrids Results Seeds Tracer
  LIBRARIES uslip)
