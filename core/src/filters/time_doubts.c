#include "filters/time_doubts.h"

#include "base/array_names.h"
#include "base/values.h"
#include "filters/dataset.h"

#include <math.h>

enum {
  PROBES = 1024
};

static const double HUGE_FILL = 1e19;
static const double ROUNDING = 1e-12; /* of interpolation between equal steps */

/* A code saves at the first of its own steps after each interval. */
static const double SAME_INTERVAL = 0.01;

static bool is_fact(const uslip_run* run, const char* name) {
  const uslip_named_array* fact = uslip_find_mark(run->inputs, name);
  return fact && fact->tuples > 0 && uslip_value_at(fact, 0) != 0;
}

static double time_among(const uslip_named_arrays* arrays, const char* pattern) {
  for (int n = 0; n < arrays->count; ++n) {
    const uslip_named_array* array = &arrays->items[n];
    if (array->location == USLIP_IN_FIELD_DATA && uslip_value_count(array) == 1 &&
        uslip_name_matches(array->name, pattern)) {
      return uslip_value_at(array, 0);
    }
  }
  return NAN;
}

/* NaN if there is none. TimeValue comes last, since ParaView saves its own numbering as that. */
static double stored_time(const uslip_dataset* data) {
  static const char* const patterns[] = {"sim|simulation|solution|physical|current| time",
                                         "timevalue"};
  double time = NAN;
  for (int n = 0; n < 2 && isnan(time) && data->leaf_count > 0; ++n) {
    time = time_among(&data->upstream_fields, patterns[n]);
    time = isnan(time) ? time_among(&data->fields, patterns[n]) : time;
    time = isnan(time) ? time_among(&data->leaves->arrays, patterns[n]) : time;
  }
  return time;
}

/* A weighted sum of sizes, over samples that are scattered through the leaves and their arrays. */
static double digest_of(const uslip_dataset* data) {
  double digest = 0;
  for (int64_t probe = 0; probe < PROBES && data->leaf_count > 0; ++probe) {
    const uslip_named_arrays* arrays = &data->leaves[probe * data->leaf_count / PROBES].arrays;
    for (int n = 0; n < arrays->count; ++n) {
      const uslip_named_array* array = &arrays->items[n];
      if (array->location <= USLIP_ON_CELLS && array->components == 3 && array->tuples > 0) {
        const int64_t sample = uslip_scattered_index(probe, array->tuples);
        const double size = fabs(uslip_value_at(array, 3 * sample + probe % 3));
        digest += size < HUGE_FILL ? (double)(PROBES + probe) * size : 0;
      }
    }
  }
  return digest;
}

static void note_values(const uslip_dataset* data, uslip_sightings* seen) {
  const double digest = digest_of(data);
  seen->has_changed |= seen->digest > 0 && fabs(digest - seen->digest) > ROUNDING * seen->digest;
  seen->digest = seen->digest > 0 ? seen->digest : digest;
}

/* Between two places, the input may come from either file. */
void uslip_note_stored_time(const uslip_run* run, uslip_steps* steps) {
  const double stored = stored_time(run->inputs);
  const double time = run->inputs->time;
  note_values(run->inputs, &steps->seen);
  if (isfinite(stored) && time == round(time) &&
      (steps->seen.count == 0 || time != steps->seen.times[0])) {
    const int slot = steps->seen.count > 0;
    steps->seen.times[slot] = time;
    steps->seen.stored[slot] = stored;
    steps->seen.count = slot + 1;
  }
}

static void warn_of_gap(const uslip_run* run) {
  const uslip_named_array* gap = uslip_find_mark(run->inputs, USLIP_GAP_ARRAY);
  const double place =
      uslip_largest_of_all(run->processes, gap && gap->tuples > 0 ? uslip_value_at(gap, 0) : -1);
  if (place >= 0) {
    uslip_warn(
        run,
        "The files do not all hold a time, so they were taken to be evenly spaced. But the numbers "
        "in their names are not: they jump after file %.0f of the series. Tick Times From Names in "
        "the reader, and let any Temporal Shift Scale turn those numbers into times.",
        place + 1);
  }
}

static bool are_places(double first, double last, double count) {
  return first == 0 && last == count - 1;
}

static bool has_places_for_times(const uslip_run* run, const uslip_steps* steps) {
  const uslip_named_array* earlier = uslip_find_mark(run->inputs, USLIP_FIRST_TIMES_ARRAY);
  if (earlier && uslip_value_count(earlier) == 3) {
    return are_places(uslip_value_at(earlier, 0), uslip_value_at(earlier, 1),
                      uslip_value_at(earlier, 2));
  }
  return steps->times &&
         are_places(steps->times[0], steps->times[steps->count - 1], (double)steps->count);
}

/* After interpolation, the stored time is that of either file beside the step. */
static bool is_place_beside(double stored, double time) {
  return fabs(stored - round(stored)) <= SAME_INTERVAL && fabs(round(stored) - time) <= 1;
}

/* Whether the files hold times that could be their places. */
static bool may_agree(const uslip_run* run, const uslip_steps* steps) {
  const double stored = stored_time(run->inputs);
  if (!is_fact(run, USLIP_NEW_STEPS_ARRAY)) {
    return isfinite(stored);
  }
  return is_place_beside(stored, run->inputs->time) &&
         (steps->seen.count < 2 || is_place_beside(steps->seen.stored[1], steps->seen.times[1]));
}

/* Collective. For another reader than ours, whose times are 0, 1, 2 and so on. Copies of one
 * snapshot have no true interval. */
static void warn_of_numbered_files(const uslip_run* run, const uslip_steps* steps) {
  const bool has_two = steps->seen.count == 2 && !is_fact(run, USLIP_NEW_STEPS_ARRAY);
  double interval = has_two ? (steps->seen.stored[1] - steps->seen.stored[0]) /
                                  (steps->seen.times[1] - steps->seen.times[0])
                            : NAN;
  uslip_share_first(run->processes, has_two, &interval, sizeof interval);
  if (interval > 0 && fabs(interval - 1) > SAME_INTERVAL) {
    uslip_warn(
        run,
        "ParaView has numbered the files 0, 1, 2, so they were taken to be one unit of time "
        "apart. But the times in their field data are about %.6g apart. Apply Temporal Shift "
        "Scale to the reader with that Scale, or list uneven times in a .series file.",
        interval);
  } else if (uslip_any_process(run->processes,
                               is_fact(run, USLIP_FILE_SERIES_ARRAY) && steps->seen.has_changed) &&
             (interval <= 0 || !uslip_any_process(run->processes, may_agree(run, steps)))) {
    uslip_warn(run,
               "The times are 0, 1, 2, as ParaView numbers files in which it finds no time. So "
               "they were taken to be one unit of time apart. Apply Temporal Shift Scale to the "
               "reader, and set its Scale to the time between two files. If that is 1, any "
               "Post Shift confirms it.");
  }
}

void uslip_warn_of_untimed_steps(const uslip_run* run, const uslip_steps* steps) {
  if (!uslip_any_process(run->processes, steps->count > 1)) {
    return;
  }
  const bool is_unscaled = uslip_any_process(run->processes, has_places_for_times(run, steps));
  if (is_unscaled &&
      uslip_any_process(run->processes, uslip_find_mark(run->inputs, USLIP_UNTIMED_ARRAY))) {
    uslip_warn(run, "The files do not all hold a time, so they were taken to be one unit of time "
                    "apart. Apply Temporal Shift Scale to the reader, and set its Scale to the "
                    "time between two files.");
    return;
  }
  if (is_unscaled) {
    warn_of_numbered_files(run, steps);
  }
  warn_of_gap(run);
}

bool uslip_warn_of_interpolated_steps(const uslip_run* run, const char* harm) {
  const bool has_new_steps = uslip_any_process(run->processes, is_fact(run, USLIP_NEW_STEPS_ARRAY));
  if (has_new_steps) {
    uslip_warn(run,
               "Temporal Interpolator has made steps between the saved ones, where B is only a "
               "straight line in time. So %s. Apply this filter to the saved steps.",
               harm);
  }
  return has_new_steps;
}
