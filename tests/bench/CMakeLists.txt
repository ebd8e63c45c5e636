# Loaded by grid.py, to time the core without ParaView around it.
add_library(uslip_bench MODULE core_calls.c)
uslip_configure_core_target(uslip_bench)
target_link_libraries(uslip_bench PRIVATE uslip)
