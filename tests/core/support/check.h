/* cmocka, with the headers it needs and assertions that print numbers and messages. */
#ifndef USLIP_TESTS_CHECK_H
#define USLIP_TESTS_CHECK_H

#include "support/posix.h"
#include "uslip/context.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void** state __attribute__((unused)))

/* Adds a line to the list of skipped cases that ends the test run. */
void note_skipped_case(const char* name, const char* reason);

/* Whether the message says that this build lacks a format's library. That is noted as a skip. */
bool lacks_library(const char* file, const uslip_context* context);

/* Use this in place of cmocka's skip, which would not reach that list. */
#define skip_because(reason)                                                                       \
  do {                                                                                             \
    note_skipped_case(__func__, reason);                                                           \
    skip();                                                                                        \
  } while (0)

/* fail_msg never returns; the abort tells analysers so. */
#define check_that(condition, ...)                                                                 \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      fail_msg(__VA_ARGS__);                                                                       \
      abort();                                                                                     \
    }                                                                                              \
  } while (0)

/* These two fail on NaN. */
#define check_at_most(value, limit)                                                                \
  do {                                                                                             \
    const double checked_value = (value);                                                          \
    check_that(checked_value <= (limit), "%s is %.6g, over %.6g", #value, checked_value,           \
               (double)(limit));                                                                   \
  } while (0)

#define check_near(value, expected, tolerance)                                                     \
  do {                                                                                             \
    const double checked_value = (value);                                                          \
    check_that(fabs(checked_value - (expected)) <= (tolerance), "%s is %.12g, not %.12g", #value,  \
               checked_value, (double)(expected));                                                 \
  } while (0)

#define check_ok(context, call) check_that((call) == USLIP_OK, "%s", (context)->message)

#define check_refused(context, call, words)                                                        \
  do {                                                                                             \
    check_that((call) != USLIP_OK, "%s succeeded", #call);                                         \
    check_that(strstr((context)->message, words), "no '%s' in: %s", words, (context)->message);    \
  } while (0)

#endif
