uslip_add_module(USlipPFSS
  CLASSES vtkUSlipPFSS
  LIBRARIES uslip)
