/* A ring that lies much nearer to the axis than to the next ring is tight, and so is such a shell
 * around a centre. The first pass's error varies round it as much as round any other, and the
 * second pass would divide that by its small radius. So the first pass there is interpolated, along
 * each ray, between one value on the axis and the next rings. That value keeps the ring's mean. */
#ifndef USLIP_STENCIL_TIGHT_RING_H
#define USLIP_STENCIL_TIGHT_RING_H

#include "domain/grid.h"

/* The samples from a tight ring outward. */
typedef struct {
  int count;         /* of the rings beyond it */
  int64_t step;      /* in storage, to the next ring */
  double weights[5]; /* of the axis, and then of those rings */
} uslip_ray;

/* For the ring at the first or the last index of an axis, whose radius vanishes at `zero`. */
bool uslip_is_tight(const uslip_axis* axis, int64_t index, double zero);
uslip_ray uslip_ray_from(const uslip_grid* grid, int a, int64_t index, double zero, int reach);

/* The value on the axis that would leave a sample of the ring as it is. */
vec3 uslip_origin_of_ray(const uslip_ray* ray, uslip_input vectors, int64_t sample);

/* The sample's value, given that on the axis. */
vec3 uslip_value_on_ray(const uslip_ray* ray, uslip_input vectors, int64_t sample, vec3 origin);

#endif
