uslip_add_module(USlipReaders
  CLASSES
    vtkUSlipSeriesReader
    vtkUSlipSnapshotReader
    vtkUSlipLare3dReader
  HELPERS Series
  LIBRARIES uslip_io)
