/* Footpoints on their way through a time series. They always travel from one time step to the next,
 * and are remembered at each, so the order in which times are asked for makes no difference. */
#ifndef USLIP_FILTERS_JOURNEY_H
#define USLIP_FILTERS_JOURNEY_H

#include "filters/steps.h"
#include "uslip/footpoints.h"

typedef struct {
  double time;
  uslip_wall* velocity;        /* kept only for the latest step and its neighbours */
  uslip_footpoint* footpoints; /* null until they have got here */
} uslip_journey_step;

/* All zeros is empty. With one step, the flow is steady. */
typedef struct {
  uslip_journey_step* steps;
  int64_t step_count;
  int64_t start;
  int64_t count; /* of footpoints */
} uslip_journey;

/* It starts at the step nearest to `start_time`. */
uslip_status uslip_plan_journey(uslip_context* context, const double* times, int64_t step_count,
                                double start_time, uslip_journey* journey);

/* Back to the start, before the seeds. */
void uslip_restart_journey(uslip_journey* journey);
void uslip_end_journey(uslip_journey* journey);

static inline bool uslip_journey_has_begun(const uslip_journey* journey) {
  return journey->steps[journey->start].footpoints != NULL;
}

/* The step whose velocity is needed next on the way to a time, or USLIP_NO_STEP. */
int64_t uslip_step_needed(const uslip_journey* journey, double time);

/* Takes over that step's velocity, whatever the status. The seeds are used at the first step. */
uslip_status uslip_supply_step(uslip_context* context, uslip_journey* journey, int64_t step,
                               uslip_wall* velocity, uslip_input seeds, int64_t seed_count);

/* Once no step is needed: writes the footpoints at that time, and gives the wall they are on. */
uslip_status uslip_footpoints_at(uslip_context* context, const uslip_journey* journey, double time,
                                 uslip_footpoint* footpoints, const uslip_wall** wall);

#endif
