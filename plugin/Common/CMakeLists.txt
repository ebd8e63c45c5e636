uslip_add_module(USlipCommon
  CLASSES vtkUSlipGridFilter
  HELPERS Arrays Call FieldSearch Grids Meshes Ranks Record
  LIBRARIES uslip)
