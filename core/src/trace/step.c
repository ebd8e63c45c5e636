/* The state anywhere within a step, from the slopes that the step has already found. */
#include "trace/step.h"

/* A cubic meets the values and the slopes at both ends. These weights of the slopes give the
 * multiple of t^2 (1 - t)^2 that raises it to order 4. The conditions for that order leave one of
 * them free, and the -7/2 is near where the error of order 5 is least. */
static const double bulge_weights[USLIP_STAGES] = {
    -1543.0 / 1536, 0, 6175.0 / 2688, -425.0 / 1024, 877.0 / 7168, -7.0 / 2, 5.0 / 2};

uslip_course uslip_course_of(const uslip_step* step, int value) {
  const double* slopes = step->slopes + value * step->stride;
  const int stage_stride = USLIP_MOST_STATE * step->stride;
  double bulge = bulge_weights[0] * slopes[0];
  for (int s = 2; s < USLIP_STAGES; ++s) {
    bulge += bulge_weights[s] * slopes[s * stage_stride];
  }
  const double start = step->start[value * step->stride];
  const double change = step->end[value * step->stride] - start;
  const double lead = step->length * slopes[0] - change;
  const double lag = change - step->length * slopes[(USLIP_STAGES - 1) * stage_stride];
  return (uslip_course){start, change, {lead, lag - lead, step->length * bulge}};
}

void uslip_state_within(const uslip_step* step, double t, double* state) {
  for (int i = 0; i < step->state_size; ++i) {
    const uslip_course course = uslip_course_of(step, i);
    state[i] = uslip_course_at(&course, t);
  }
}
