/* Choosing among the copies of a function that was compiled once per instruction set. */
#ifndef USLIP_BASE_VARIANTS_H
#define USLIP_BASE_VARIANTS_H

#include "uslip/context.h"

enum {
  USLIP_MOST_LANES = 8 /* doubles in the widest vector */
};

#define USLIP_DECLARE_VARIANTS(function_type, name)                                                \
  function_type name##_plain, name##_avx2, name##_avx512

#ifdef __x86_64__
#define USLIP_CHOOSE_VARIANT(context, name)                                                        \
  (uslip_instructions_in_use(context) == USLIP_AVX512 ? name##_avx512                              \
   : uslip_instructions_in_use(context) == USLIP_AVX2 ? name##_avx2                                \
                                                      : name##_plain)
#else
#define USLIP_CHOOSE_VARIANT(context, name) ((void)(context), name##_plain)
#endif

#endif
