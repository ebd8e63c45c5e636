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
  if (input->step_count >= 2) {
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

uslip_status uslip_require_series(const uslip_run* run, const uslip_steps* steps) {
  if (!uslip_any_process(run->processes, run->inputs->leaf_count > 0)) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "%s", ""); /* whatever emptied it said why */
  }
  if (uslip_any_process(run->processes, !steps->times)) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "The input has only one snapshot, so it cannot show how B changes. Open a "
                      "time series of at least two.");
  }
  return USLIP_OK;
}

void uslip_warn_of_untimed_steps(const uslip_run* run, double first, double last, int64_t count) {
  const bool is_marked =
      uslip_find_array(&run->inputs->fields, USLIP_UNTIMED_ARRAY, USLIP_IN_FIELD_DATA) ||
      uslip_find_array(&run->inputs->upstream_fields, USLIP_UNTIMED_ARRAY, USLIP_IN_FIELD_DATA);
  const bool are_places = count > 1 && first == 0 && last == (double)(count - 1);
  if (uslip_any_process(run->processes, is_marked && are_places)) {
    uslip_warn(run, "The files do not all hold a time, so they were taken to be one unit of time "
                    "apart. Apply Temporal Shift Scale to the reader, and set its Scale to the "
                    "time between two files.");
  }
}

int64_t uslip_step_of_input(const uslip_run* run, const uslip_steps* steps) {
  const double time = uslip_largest_of_all(run->processes, run->inputs->time);
  return uslip_nearest_step(steps->times, steps->count, time);
}
