# fuzz_NAME starts from the files in tests/data/small/NAME. See docs/readers.md.
foreach(name lare3d dumfric ufit seeds arms)
  add_executable(fuzz_${name} fuzz_reader.c)
  uslip_configure_core_target(fuzz_${name})
  target_include_directories(fuzz_${name} PRIVATE ../core)
  target_compile_definitions(fuzz_${name} PRIVATE USLIP_FUZZED="${name}" ${small_files_definition})
  target_link_libraries(fuzz_${name} PRIVATE uslip_io -fsanitize=fuzzer -Wl,--wrap=posix_memalign)
endforeach()
