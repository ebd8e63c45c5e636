uslip_add_module(USlipCommon
  HELPERS Arrays Call Meshes Ranks Record
  LIBRARIES uslip)
