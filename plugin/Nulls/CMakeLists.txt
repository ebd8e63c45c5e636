uslip_add_module(USlipNulls
  CLASSES vtkUSlipNullPoints
  LIBRARIES uslip)
