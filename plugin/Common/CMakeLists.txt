uslip_add_module(USlipCommon
  CLASSES vtkUSlipGridFilter
  HELPERS Arrays Call Meshes Ranks Record
  LIBRARIES uslip)
