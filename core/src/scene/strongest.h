/* Seeds where the slippage is strongest, spread out so that their lines can be told apart. */
#ifndef USLIP_SCENE_STRONGEST_H
#define USLIP_SCENE_STRONGEST_H

#include "scene/census.h"

typedef struct {
  vec3* positions;
  double* rates;
  int64_t count;
} uslip_strong_seeds;

/* Adds distinct samples from the clearance up, until there are `wanted` seeds or no positive rate
 * is left. The very first is the strongest. The others reach the level, unless too few samples do.
 * On a lent domain it is collective. */
uslip_status uslip_seed_strongest(uslip_context* context, uslip_pool* scratch,
                                  const uslip_rates* rates, const uslip_census* census,
                                  double level, double clearance, int64_t wanted,
                                  uslip_strong_seeds* seeds);

#endif
