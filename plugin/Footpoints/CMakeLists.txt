uslip_add_module(USlipFootpoints
  CLASSES vtkUSlipAdvectFootpoints
  HELPERS Journey
  LIBRARIES uslip)
