/* What system.c, the tests' copy of the core's calls to the system, asks before each allocation. */
#ifndef USLIP_TESTS_SYSTEM_H
#define USLIP_TESTS_SYSTEM_H

#include <stdbool.h>

bool allocation_must_fail(void);

/* Does nothing, but a call makes the linker take this copy before it comes to the library's. */
void use_failing_allocator(void);

#endif
