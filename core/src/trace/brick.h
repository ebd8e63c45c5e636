/* A brick holds all that lines need from a few thousand samples, side by side and in the geometry's
 * own components. It is filled when a line first comes by. */
#ifndef USLIP_TRACE_BRICK_H
#define USLIP_TRACE_BRICK_H

#include "trace/tracer.h"

#include <stdatomic.h>

/* Values are stored near 1, so that no choice of units overflows. A whole vector may be loaded
 * from any node: what follows the last is zero. */
struct uslip_brick {
  double* field;   /* three a node, to be multiplied by field_scale */
  float* channels; /* the layout's number a node, to be multiplied by their scales */
  double* points;  /* three a node, on a curvilinear grid */
  double field_scale;
  double scales[USLIP_MOST_CHANNELS];
};

/* One thread's access to a tracer. After a failure it finds nothing, and `status` says why. */
typedef struct {
  uslip_tracer* tracer;
  uslip_context* context;
  uslip_status status;
  struct uslip_brick_scratch* scratch;
} uslip_reader;

uslip_status uslip_reader_create(uslip_context* context, uslip_pool* pool, uslip_tracer* tracer,
                                 uslip_reader* reader);

/* Fills the brick, or waits for the thread that is doing so. Null on failure. */
const uslip_brick* uslip_fetch_brick(uslip_reader* reader, const uslip_chart* chart,
                                     int64_t number);

/* Stands in the list of bricks while one is being filled. */
#define USLIP_BRICK_IN_PROGRESS 1u

static inline const uslip_brick* uslip_get_brick(uslip_reader* reader, const uslip_chart* chart,
                                                 int64_t number) {
  const uslip_brick* brick = atomic_load_explicit(&chart->bricks[number], memory_order_acquire);
  return (uintptr_t)brick > USLIP_BRICK_IN_PROGRESS ? brick
                                                    : uslip_fetch_brick(reader, chart, number);
}

#endif
