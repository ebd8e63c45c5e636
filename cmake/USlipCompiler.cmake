# Compiler settings shared by the core, the plugin and the tests.

if(MSVC)
  message(FATAL_ERROR "USlip needs the vector types of GCC or Clang. On Windows, install MinGW-w64 "
    "and Ninja, and set the variable CC to gcc. See docs/installation.md.")
endif()

# The compiler is asked, since on macOS CMAKE_SYSTEM_PROCESSOR is the host's whatever the target.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" USLIP_IS_X86_64)

if(MINGW)
  # Python does not search the PATH for the compiler's own DLLs, so ours must need none.
  add_link_options(-static)
endif()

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
  if(NOT USLIP_IS_X86_64)
    # As on x86-64, only the vector sources may fuse a product and a sum.
    target_compile_options(${target} PRIVATE -ffp-contract=off)
  endif()
  if(WIN32)
    # The printf of Windows lacks parts of C99.
    target_compile_definitions(${target} PRIVATE USLIP_EXPORTS __USE_MINGW_ANSI_STDIO=1)
  endif()
  uslip_enable_warnings(${target})
endfunction()

# Makes a shared library export only the public functions, and have no undefined symbol. On macOS
# and Windows, USLIP_API and the linker see to both by themselves.
function(uslip_seal_library target)
  if(NOT APPLE AND NOT WIN32)
    target_link_options(${target} PRIVATE LINKER:--no-undefined ${ARGN}
      "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
  endif()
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
  if(USLIP_IS_X86_64)
    list(APPEND variants avx2 avx512)
  endif()
  if(WIN32 AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # Here GCC moves wide vectors to the stack as if that were aligned for them (its bug 54412).
    list(APPEND flags_avx2 -Wa,-muse-unaligned-vector-move)
    list(APPEND flags_avx512 -Wa,-muse-unaligned-vector-move)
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
