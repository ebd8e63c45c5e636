/* The arrays of a measurement, and the work that is done on them one sample at a time. */
#ifndef USLIP_MEASURED_MEASURING_H
#define USLIP_MEASURED_MEASURING_H

#include "base/vector.h"
#include "domain/domain.h"
#include "uslip/measured.h"

/* Some consecutive samples of one of this process's blocks: one task of a parallel loop. */
typedef struct {
  int64_t block;
  uslip_range samples;
} uslip_stretch;

/* Each list has one item per block, or is null. */
typedef struct {
  const uslip_domain* domain;
  const uslip_measure_options* options;
  uslip_pool pool;
  uslip_stretch* stretches;
  int64_t stretch_count;
  double per_second; /* turns a rate per unit of the snapshots' time into the caller's units */

  const uslip_input* other_b[USLIP_MOST_OTHER_SNAPSHOTS];
  const uslip_input* velocity;
  const uslip_input* resistivity;
  const uslip_input* sigma;
  const uslip_input* sigma_magnitude;
} uslip_measuring;

static inline uslip_output uslip_writable(uslip_input own) {
  return (uslip_output){(void*)own.data, own.type};
}

/* The mean of dB/dt between now and one of the other snapshots. */
static inline vec3 uslip_chord(const uslip_measuring* job, int other, int64_t block,
                               int64_t sample) {
  const vec3 change = vec3_subtract(vec3_get(job->other_b[other][block], sample),
                                    vec3_get(job->domain->b[block], sample));
  return vec3_scale(change, 1 / job->options->intervals[other]);
}

#endif
