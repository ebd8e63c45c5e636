/* A hash table of numbers, whose keys the caller keeps. A search starts at uslip_first_slot and
 * goes on to the first empty slot, which is also where a new entry belongs. */
#ifndef USLIP_BLOCKS_TABLE_H
#define USLIP_BLOCKS_TABLE_H

#include "base/memory.h"

#include <string.h>

enum {
  USLIP_EMPTY_SLOT = -1
};

typedef struct {
  int32_t* slots;
  uint64_t mask;
} uslip_table;

/* A list in which every number is -1. Null, with a message, if memory runs out. */
static inline void* uslip_take_unset(uslip_context* context, uslip_pool* pool, int64_t count) {
  int32_t* numbers = uslip_pool_take(context, pool, count, sizeof *numbers);
  return numbers ? memset(numbers, -1, count * sizeof *numbers) : NULL;
}

static inline uslip_status uslip_make_table(uslip_context* context, uslip_pool* pool,
                                            int64_t most_entries, uslip_table* table) {
  int64_t size = 2;
  while (2 * size < 3 * most_entries) {
    size *= 2;
  }
  *table = (uslip_table){uslip_take_unset(context, pool, size), size - 1};
  return table->slots ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

static inline int32_t* uslip_first_slot(const uslip_table* table, const int64_t* key, int length) {
  const uint64_t odd_multiplier = 0x9e3779b97f4a7c15;
  uint64_t hash = 0;
  for (int n = 0; n < length; ++n) {
    hash = (hash + (uint64_t)key[n]) * odd_multiplier;
    hash ^= hash >> 32;
  }
  return &table->slots[hash & table->mask];
}

static inline int32_t* uslip_next_slot(const uslip_table* table, const int32_t* slot) {
  return &table->slots[(slot - table->slots + 1) & table->mask];
}

#endif
