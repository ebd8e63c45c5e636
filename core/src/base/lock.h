/* A lock for a few instructions' work, kept in the data that it guards. OpenMP's critical sections
 * belong to the whole process, so a child forked while one is held would wait for ever. */
#ifndef USLIP_BASE_LOCK_H
#define USLIP_BASE_LOCK_H

#include "base/system.h"

#include <stdatomic.h>

/* All zeros is free. */
typedef struct {
  atomic_bool is_held;
} uslip_lock;

static inline void uslip_lock_take(uslip_lock* lock) {
  while (atomic_exchange(&lock->is_held, true)) {
    uslip_system_yield();
  }
}

static inline void uslip_lock_release(uslip_lock* lock) {
  atomic_store(&lock->is_held, false);
}

#endif
