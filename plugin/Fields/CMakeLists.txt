uslip_add_module(USlipFields
  CLASSES vtkUSlipAnalyticField
  LIBRARIES uslip)
