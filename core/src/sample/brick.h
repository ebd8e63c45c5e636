/* A brick is a copy of a few thousand samples: B and what else is held, side by side and in the
 * geometry's own components. It includes the samples beyond its block that its cells need. */
#ifndef USLIP_SAMPLE_BRICK_H
#define USLIP_SAMPLE_BRICK_H

#include "sample/sampler.h"

/* A node is a whole number of half cache lines, so that no load straddles two lines. B leaves room
 * for the first channel, and then B and its gradient fill just one line. */
typedef struct {
  double field[3];
  double first_channel;
  float rows[][USLIP_ROW_CHANNELS]; /* of the other channels, and then zeros */
} uslip_node;

static inline int64_t uslip_node_bytes(const uslip_channels* held) {
  return (int64_t)(sizeof(uslip_node) + held->rows * sizeof(float[USLIP_ROW_CHANNELS]));
}

/* Values are stored near 1, so that no choice of units overflows. A vector of four may be loaded
 * from any bend or point: what follows the last is zero. */
struct uslip_brick {
  char* nodes;
  float* bends;       /* nine a node, if they are held */
  double* points;     /* three a node, on a curvilinear grid */
  double field_scale; /* by which B and its bends are to be multiplied */
  double scales[USLIP_MOST_CHANNELS];
};

enum {
  USLIP_BEND_BYTES = 9 * sizeof(float),
  USLIP_PADDED_SIDE = USLIP_BRICK_CELLS + 3 /* nodes, with one more on each side */
};

/* Room for one thread to fill bricks in. */
typedef struct {
  double field[3 * USLIP_MOST_BRICK_NODES];
  double values[9 * USLIP_MOST_BRICK_NODES];
  float gradient[9 * USLIP_MOST_BRICK_NODES];
  double padded[3 * USLIP_PADDED_SIDE * USLIP_PADDED_SIDE * USLIP_PADDED_SIDE];
  vec3 factors[3][USLIP_PADDED_SIDE]; /* of position, along each direction of storage */
} uslip_brick_scratch;

/* Takes its memory from the sampler's store. */
uslip_status uslip_make_brick(uslip_context* context, uslip_sampler* sampler,
                              uslip_brick_scratch* scratch, int64_t block,
                              const uslip_range window[3], uslip_brick** brick);

#endif
