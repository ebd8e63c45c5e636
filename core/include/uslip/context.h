/* What every call shares: threads, progress, and the message that explains a failure. */
#ifndef USLIP_CONTEXT_H
#define USLIP_CONTEXT_H

#include "uslip/api.h"

#include <stdbool.h>

USLIP_BEGIN_C

typedef enum {
  USLIP_OK = 0,
  USLIP_BAD_INPUT = 1,
  USLIP_BAD_FILE = 2,
  USLIP_OUT_OF_MEMORY = 3,
  USLIP_CANCELLED = 4
} uslip_status;

typedef enum {
  USLIP_WIDEST_INSTRUCTIONS = 0,
  USLIP_PLAIN_INSTRUCTIONS = 1, /* SSE2 on x86-64 */
  USLIP_AVX2 = 2,
  USLIP_AVX512 = 3
} uslip_instructions;

enum {
  USLIP_MESSAGE_SIZE = 1024
};

/* All zeros is a valid context. One context serves one call at a time. */
typedef struct {
  int threads;                     /* 0 for OpenMP's default */
  uslip_instructions instructions; /* the widest that may be used, if the processor has it */
  /* Called on the caller's thread with a fraction from 0 to 1. Return false to cancel. */
  bool (*progress)(void* progress_data, double fraction);
  void* progress_data;
  char message[USLIP_MESSAGE_SIZE]; /* after a failure: the cause and the cure */
} uslip_context;

/* The instruction set that calls with this context use on this processor. */
USLIP_API uslip_instructions uslip_instructions_in_use(const uslip_context* context);

USLIP_END_C

#endif
