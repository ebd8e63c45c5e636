# The file formats are a library of their own, so that the numerics need only libm and OpenMP.
add_library(uslip_io STATIC
  file.c
  resample.c
  series.c
  snapshot.c
  text.c

  lare3d.c
  lare3d_log.c
  sdf.c
)
add_library(USlip::io ALIAS uslip_io)
uslip_configure_core_target(uslip_io)
target_link_libraries(uslip_io PUBLIC uslip)
