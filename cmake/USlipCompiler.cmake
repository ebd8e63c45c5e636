# Compiler settings shared by the core, the plugin and the tests.

function(uslip_enable_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wformat=2
    $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes -Wvla>
    $<$<BOOL:${USLIP_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# Settings for any target made of the core's C sources.
function(uslip_configure_core_target target)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11 C_STANDARD_REQUIRED ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>
    PRIVATE ${PROJECT_SOURCE_DIR}/core/src)
  # Neither flag changes a result; they let square roots and selections become vector code.
  target_compile_options(${target} PRIVATE -fno-math-errno -fno-trapping-math)
  uslip_enable_warnings(${target})
endfunction()

# Gives a library that is installed its final search path when it is linked. CMake would otherwise
# keep room for that path with empty entries, which the loader takes for the current folder.
function(uslip_link_with_final_search_path target)
  set_target_properties(${target} PROPERTIES
    BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)
endfunction()

# Compiles each source once per instruction set, and adds the objects to a target.
# core/src/base/lanes.h gives each copy its vector width and its function names.
function(uslip_add_vector_sources target)
  set(flags_plain "")
  set(flags_avx2 -mavx2 -mfma)
  set(flags_avx512 -mavx512f -mavx512dq -mavx512vl -mfma -mtune=skylake-avx512)
  set(variants plain)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
    list(APPEND variants avx2 avx512)
  endif()
  foreach(variant IN LISTS variants)
    set(objects ${target}_${variant})
    if(NOT TARGET ${objects})
      add_library(${objects} OBJECT)
      uslip_configure_core_target(${objects})
      target_compile_definitions(${objects} PRIVATE USLIP_VARIANT=${variant})
      target_compile_options(${objects} PRIVATE ${flags_${variant}} -ffp-contract=fast)
      target_sources(${target} PRIVATE $<TARGET_OBJECTS:${objects}>)
    endif()
    target_sources(${objects} PRIVATE ${ARGN})
  endforeach()
endfunction()
