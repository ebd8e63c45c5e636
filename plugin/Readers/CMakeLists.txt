uslip_add_module(USlipReaders
  CLASSES
    vtkUSlipSeriesReader
    vtkUSlipSnapshotReader
    vtkUSlipARMSReader
    vtkUSlipDUMFRICReader
    vtkUSlipLare3dReader
    vtkUSlipUFiTReader
    vtkUSlipUFiTSeedReader
    vtkUSlipMagnetogramReader
  HELPERS Series
  LIBRARIES uslip_io)
