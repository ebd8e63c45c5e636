/* The slippage that a simulation really had. The induction equation gives it with no model of the
 * non-ideal term: Sigma = (dB/dt - curl(v x B))_perp / |B|. */
#ifndef USLIP_MEASURED_H
#define USLIP_MEASURED_H

#include "uslip/undefined.h"

USLIP_BEGIN_C

enum {
  USLIP_MOST_OTHER_SNAPSHOTS = 2
};

typedef struct {
  uslip_scheme scheme; /* second or fourth order */
  uslip_units units;   /* their resistivity is ignored */
  double time_scale;   /* seconds per unit of time; ignored with scaled units */
  /* dB/dt is the slope of the line or parabola through the domain's own field and one or two other
   * snapshots. These are their times, less that of the domain's field. */
  int other_count;
  double intervals[USLIP_MOST_OTHER_SNAPSHOTS];
} uslip_measure_options;

/* Fourth order and scaled units. The other snapshots are still to be given. */
USLIP_API uslip_measure_options uslip_default_measure_options(void);

/* One block's arrays. Each must be present in every block or in none. */
typedef struct {
  uslip_input other_b[USLIP_MOST_OTHER_SNAPSHOTS];
  uslip_input velocity;    /* in grid lengths per unit of time; absent for a plasma at rest */
  uslip_input resistivity; /* optional: a factor on the resistivity that is fitted */
  uslip_output sigma;
  uslip_output sigma_magnitude; /* optional */
} uslip_measure_arrays;

/* A norm here is a root sum of squares over all processes, in which each place counts once. */
typedef struct {
  /* The one whose rate is nearest to the measured rate, in the units' system. NaN if the resistive
   * rate is zero everywhere. */
  double resistivity;
  double residual;   /* the norm of what that leaves unexplained, over that of the measured rate */
  double time_error; /* an estimate of the norm of the error from dB/dt, over the same */
  /* This process's samples at which the rate is not finite, by their uslip_cause. */
  int64_t undefined[USLIP_CAUSE_COUNT];
} uslip_measurement;

/* `arrays` has one item per block. */
USLIP_API uslip_status uslip_measure_slippage(uslip_context* context, const uslip_domain* domain,
                                              const uslip_measure_options* options,
                                              const uslip_measure_arrays* arrays,
                                              uslip_measurement* measurement);

USLIP_END_C

#endif
