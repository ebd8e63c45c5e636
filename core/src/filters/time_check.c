#include "filters/time_check.h"

#include "base/processes.h"

#include <math.h>

static const double NUDGE = 1e-4; /* of the distance to the wrong step */

uslip_time_check uslip_time_check_for(const uslip_times* series) {
  double shortest = INFINITY;
  for (int64_t step = 1; step < series->step_count; ++step) {
    shortest = fmin(shortest, series->steps[step] - series->steps[step - 1]);
  }
  return (uslip_time_check){.tolerance = shortest / 2, .asked = NAN};
}

double uslip_repeated_time(const uslip_time_check* check) {
  return check->stage == USLIP_NUDGED_REQUEST ? check->nudged : check->asked;
}

bool uslip_must_ask_again(uslip_time_check* check, const uslip_processes* processes, double given) {
  double miss = given - check->asked;
  const bool is_wrong = check->tolerance > 0 && fabs(miss) > check->tolerance;
  if (!uslip_share_first(processes, is_wrong, &miss, sizeof miss)) {
    check->stage = USLIP_FIRST_REQUEST;
  } else if (check->stage == USLIP_FIRST_REQUEST) {
    check->stage = USLIP_NUDGED_REQUEST;
    check->nudged = check->asked - NUDGE * miss;
  } else {
    check->stage = USLIP_LAST_REQUEST;
    check->tolerance = 0;
  }
  return check->stage != USLIP_FIRST_REQUEST;
}
