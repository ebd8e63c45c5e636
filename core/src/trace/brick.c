#include "trace/brick.h"

#include "trace/fill_brick.h"

#include <sched.h>
#include <string.h>

enum {
  CACHE_LINE = 64
};

uslip_status uslip_reader_create(uslip_context* context, uslip_pool* pool, uslip_tracer* tracer,
                                 uslip_reader* reader) {
  *reader = (uslip_reader){.tracer = tracer, .context = context};
  reader->scratch = uslip_pool_take(context, pool, 1, sizeof *reader->scratch);
  USLIP_NEED(reader->scratch);
  return USLIP_OK;
}

static size_t padded(size_t bytes) {
  return bytes == 0 ? 0 : (bytes + 2 * CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

static uslip_brick* new_brick(uslip_context* context, uslip_tracer* tracer, int64_t nodes) {
  const size_t vectors = nodes * sizeof(vec3);
  const size_t used[4] = {sizeof(uslip_brick), vectors,
                          nodes * tracer->layout.channels * sizeof(float),
                          tracer->domain->points ? vectors : 0};
  size_t starts[5] = {0};
  for (int i = 0; i < 4; ++i) {
    starts[i + 1] = starts[i] + padded(used[i]);
  }
  char* memory = uslip_store_take(context, &tracer->store, starts[4]);
  if (!memory) {
    return NULL;
  }
  for (int i = 0; i < 4; ++i) {
    memset(memory + starts[i] + used[i], 0, padded(used[i]) - used[i]);
  }
  uslip_brick* brick = (uslip_brick*)memory;
  *brick = (uslip_brick){.field = (double*)(memory + starts[1]),
                         .channels = (float*)(memory + starts[2]),
                         .points = (double*)(memory + starts[3])};
  return brick;
}

static uslip_brick* make_brick(uslip_reader* reader, const uslip_chart* chart, int64_t number) {
  uslip_range window[3];
  uslip_brick_window(chart, number, window);
  uslip_brick* brick = new_brick(reader->context, reader->tracer, uslip_window_nodes(window));
  reader->status =
      brick ? uslip_fill_brick(reader, chart->block, window, brick) : USLIP_OUT_OF_MEMORY;
  return reader->status == USLIP_OK ? brick : NULL;
}

const uslip_brick* uslip_fetch_brick(uslip_reader* reader, const uslip_chart* chart,
                                     int64_t number) {
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): a mark, never followed. */
  uslip_brick* const in_progress = (uslip_brick*)(uintptr_t)USLIP_BRICK_IN_PROGRESS;
  while (reader->status == USLIP_OK) {
    uslip_brick* brick = NULL;
    if (atomic_compare_exchange_strong(&chart->bricks[number], &brick, in_progress)) {
      brick = make_brick(reader, chart, number);
      atomic_store(&chart->bricks[number], brick);
      return brick;
    }
    if (brick != in_progress) {
      return brick;
    }
    sched_yield();
  }
  return NULL;
}
