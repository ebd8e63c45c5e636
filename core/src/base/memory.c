#include "base/memory.h"

#include "base/sanitizer.h"
#include "base/status.h"
#include "base/system.h"

#include <string.h>

enum {
  CACHE_LINE = 64,
  FIRST_CHUNK = 16 << 10,
  LARGEST_CHUNK = 8 << 20,
  WORTH_CHECKING = 64 << 20 /* asking the system for its limits costs a fraction of a millisecond */
};

struct uslip_pool_chunk {
  struct uslip_pool_chunk* older;
};

static uslip_status check_request(uslip_context* context, int64_t count, size_t item_size) {
  const double bytes = (double)count * (double)item_size;
  if (count < 0) {
    return USLIP_FAIL(context, USLIP_OUT_OF_MEMORY, "An array is too large to count its items.");
  }
  return bytes < WORTH_CHECKING ? USLIP_OK : uslip_require_memory(context, bytes, "An array");
}

static void* allocate_bytes(uslip_context* context, size_t bytes) {
  void* memory = uslip_system_allocate(bytes);
  if (!memory) {
    uslip_set_message(context,
                      "Out of memory: the system refused %.3g MB. Close other programs, or use a "
                      "smaller grid or fewer seeds.",
                      (double)bytes / 1e6);
  }
  return memory;
}

void* uslip_allocate(uslip_context* context, int64_t count, size_t item_size) {
  if (check_request(context, count, item_size) != USLIP_OK) {
    return NULL;
  }
  return allocate_bytes(context, (size_t)count * item_size);
}

void uslip_free(void* memory) {
  uslip_system_free(memory);
}

static char* add_chunk(uslip_context* context, uslip_pool* pool, size_t bytes) {
  struct uslip_pool_chunk* chunk = allocate_bytes(context, CACHE_LINE + bytes);
  if (!chunk) {
    return NULL;
  }
  chunk->older = pool->newest;
  pool->newest = chunk;
  return (char*)chunk + CACHE_LINE;
}

void* uslip_pool_take(uslip_context* context, uslip_pool* pool, int64_t count, size_t item_size) {
  if (check_request(context, count, item_size) != USLIP_OK) {
    return NULL;
  }
  const size_t bytes = (size_t)count * item_size;
  /* A sanitizer sees an overrun only if each request has a chunk to itself. */
  if (bytes > FIRST_CHUNK / 4 || USLIP_SANITIZED) {
    return add_chunk(context, pool, bytes);
  }
  const size_t rounded = (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
  if (!pool->spare || rounded > pool->spare_bytes) {
    /* Chunks grow, so that very many small requests end up on huge pages. */
    pool->chunk_bytes = pool->chunk_bytes == 0              ? FIRST_CHUNK
                        : pool->chunk_bytes < LARGEST_CHUNK ? 8 * pool->chunk_bytes
                                                            : LARGEST_CHUNK;
    pool->spare = add_chunk(context, pool, pool->chunk_bytes);
    pool->spare_bytes = pool->chunk_bytes;
    if (!pool->spare) {
      return NULL;
    }
  }
  char* taken = pool->spare;
  pool->spare += rounded;
  pool->spare_bytes -= rounded;
  return taken;
}

void* uslip_pool_take_zeroed(uslip_context* context, uslip_pool* pool, int64_t count,
                             size_t item_size) {
  void* memory = uslip_pool_take(context, pool, count, item_size);
  return memory ? memset(memory, 0, (size_t)count * item_size) : NULL;
}

void uslip_pool_release(uslip_pool* pool) {
  struct uslip_pool_chunk* chunk = pool->newest;
  *pool = (uslip_pool){0}; /* first, because a pool may live in its own memory */
  while (chunk) {
    struct uslip_pool_chunk* older = chunk->older;
    uslip_system_free(chunk);
    chunk = older;
  }
}
