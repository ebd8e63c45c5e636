uslip_add_module(USlipSlippage
  CLASSES vtkUSlip)
