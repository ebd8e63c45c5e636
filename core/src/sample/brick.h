/* A brick is a copy of a few thousand samples: B and what else is held, side by side and in the
 * geometry's own components. It includes the samples beyond its block that its cells need. */
#ifndef USLIP_SAMPLE_BRICK_H
#define USLIP_SAMPLE_BRICK_H

#include "sample/sampler.h"

/* Values are stored near 1, so that no choice of units overflows. A whole vector may be loaded
 * from any node: what follows the last is zero. */
struct uslip_brick {
  double* field;   /* three a node, to be multiplied by field_scale */
  float* channels; /* the layout's number a node, to be multiplied by their scales;
                    * the bends share the field's */
  double* points;  /* three a node, on a curvilinear grid */
  double field_scale;
  double scales[USLIP_MOST_CHANNELS];
};

enum {
  USLIP_PADDED_SIDE = USLIP_BRICK_CELLS + 3 /* nodes, with one more on each side */
};

/* Room for one thread to fill bricks in. */
typedef struct {
  double values[9 * USLIP_MOST_BRICK_NODES];
  double padded[3 * USLIP_PADDED_SIDE * USLIP_PADDED_SIDE * USLIP_PADDED_SIDE];
  vec3 factors[3][USLIP_PADDED_SIDE]; /* of position, along each direction of storage */
} uslip_brick_scratch;

/* Takes its memory from the sampler's store. */
uslip_status uslip_make_brick(uslip_context* context, uslip_sampler* sampler,
                              uslip_brick_scratch* scratch, int64_t block,
                              const uslip_range window[3], uslip_brick** brick);

#endif
