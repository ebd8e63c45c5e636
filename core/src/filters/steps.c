#include "filters/steps.h"

#include "filters/dataset.h"

#include <string.h>

int64_t uslip_nearest_step(const double* times, int64_t count, double time) {
  int64_t step = 0;
  while (step + 1 < count && time > (times[step] + times[step + 1]) / 2) {
    ++step;
  }
  return step;
}

uslip_status uslip_note_steps(uslip_context* context, const uslip_times* input,
                              uslip_steps* steps) {
  uslip_forget_steps(steps);
  int64_t rises = 0;
  int64_t repeats = 0; /* Force Time gives every step the same time */
  for (int64_t n = 1; n < input->step_count; ++n) {
    rises += input->steps[n] > input->steps[n - 1];
    repeats += input->steps[n] == input->steps[n - 1];
  }
  if (input->step_count == 0 && input->range[1] > input->range[0]) {
    steps->fault = USLIP_HIDDEN_TIMES;
  } else if (rises < input->step_count - 1 && repeats < input->step_count - 1) {
    steps->fault = USLIP_DISORDERED_TIMES;
  } else if (rises > 0) {
    USLIP_NEED(steps->times = uslip_allocate(context, input->step_count, sizeof(double)));
    memcpy(steps->times, input->steps, input->step_count * sizeof(double));
    steps->count = input->step_count;
  }
  return USLIP_OK;
}

void uslip_forget_steps(uslip_steps* steps) {
  uslip_free(steps->times);
  *steps = (uslip_steps){0};
}

uslip_status uslip_require_usable_times(const uslip_run* run, const uslip_steps* steps) {
  if (uslip_any_process(run->processes, steps->fault == USLIP_HIDDEN_TIMES)) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "The input changes in time, but does not list its time steps. Temporal Snap "
                      "to Time Step hides them: apply such a filter after this one.");
  }
  if (uslip_any_process(run->processes, steps->fault == USLIP_DISORDERED_TIMES)) {
    return USLIP_FAIL(
        run->context, USLIP_BAD_INPUT,
        "The input's times do not ascend. Give each snapshot a time of its own, and any Temporal "
        "Shift Scale a positive Scale. To go back in time, use a later Start Time.");
  }
  return USLIP_OK;
}

uslip_status uslip_require_series(const uslip_run* run, const uslip_steps* steps) {
  if (!uslip_any_process(run->processes, run->inputs->leaf_count > 0)) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "%s", ""); /* whatever emptied it said why */
  }
  USLIP_TRY(uslip_require_usable_times(run, steps));
  if (uslip_any_process(run->processes, !steps->times)) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "The input has only one snapshot, so it cannot show how B changes. Open a "
                      "time series of at least two, with no Force Time before this filter.");
  }
  return USLIP_OK;
}

int64_t uslip_step_of_input(const uslip_run* run, const uslip_steps* steps) {
  const double time = uslip_largest_of_all(run->processes, run->inputs->time);
  return uslip_nearest_step(steps->times, steps->count, time);
}
