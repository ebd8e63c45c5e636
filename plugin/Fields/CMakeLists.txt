uslip_add_module(USlipFields
  CLASSES vtkUSlipAnalyticField vtkUSlipPrepareField
  HELPERS Boxes FieldSource
  LIBRARIES uslip)
