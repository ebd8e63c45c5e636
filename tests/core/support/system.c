/* Takes the place of the library's system.c, with an allocator that can be made to fail. */
#include "support/system.h"

#define uslip_system_allocate allocate_from_system
#include "base/system.c" /* NOLINT(bugprone-suspicious-include) */
#undef uslip_system_allocate

void* uslip_system_allocate(size_t bytes);
void* uslip_system_allocate(size_t bytes) {
  return allocation_must_fail() ? NULL : allocate_from_system(bytes);
}

void use_failing_allocator(void) {}
