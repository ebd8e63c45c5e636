#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void uslip_set_message(uslip_context* context, const char* format, ...) {
  char message[USLIP_MESSAGE_SIZE]; /* apart, so that a new message may quote the old one */
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  memcpy(context->message, message, strlen(message) + 1);
}

uslip_status uslip_report_progress(uslip_context* context, double fraction) {
  if (context->progress && !context->progress(context->progress_data, fraction)) {
    return USLIP_FAIL(context, USLIP_CANCELLED, "Cancelled.");
  }
  return USLIP_OK;
}

static uslip_instructions widest_available(void) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512vl");
    return avx512 ? USLIP_AVX512 : USLIP_AVX2;
  }
#endif
  return USLIP_PLAIN_INSTRUCTIONS;
}

uslip_instructions uslip_instructions_in_use(const uslip_context* context) {
  const uslip_instructions widest = widest_available();
  const uslip_instructions asked = context->instructions;
  return asked >= USLIP_PLAIN_INSTRUCTIONS && asked < widest ? asked : widest;
}
