/* The counts are taken from the finished arrays, so no NaN or infinity can escape them. */
#include "filters/line_warnings.h"

#include "base/parallel.h"
#include "base/values.h"
#include "domain/photosphere.h"
#include "filters/seed_shares.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
  LINES_PER_TASK = 256
};

typedef enum {
  Q_UNDEFINED,
  Q_TOO_LARGE,
  Q_GRAZING,
  TWIST_UNDEFINED,
  SLIP_UNDEFINED,
  SAMPLED_UNDEFINED,
  CAUSE_COUNT
} cause;

/* Each is the text before and after the number of lines. */
static const char* const WORDS[CAUSE_COUNT][2] = {
    [Q_UNDEFINED] = {"Q is NaN", "B is masked or not finite within two cells of them"},
    [Q_TOO_LARGE] = {"Q is too large to store",
                     "SLogQ has its logarithm, but such a value usually means that the grid does "
                     "not resolve B. If they cross a planet or a star, set Inner Radius"},
    [Q_GRAZING] = {"Q is infinite", "they meet a wall at a tangent, so read QPerp"},
    [TWIST_UNDEFINED] = {"Twist or Voltage is not finite",
                         "what it integrates is masked or not finite near them"},
    [SLIP_UNDEFINED] = {"The slip is not finite",
                        "Sigma, or the gradient of B, is undefined or too large near them"},
    [SAMPLED_UNDEFINED] = {"An array of the input is not finite",
                           "it is not finite at samples beside them"}};

/* The ends of some lines. */
typedef struct {
  const int32_t* backward;
  const int32_t* forward;
  int64_t count;
  const bool* repeats; /* unless null, flags the lines that are not counted */
  bool are_only_drawn; /* so they may be cut short, and the user does not get these arrays */
} line_ends;

static int fault_at(const line_ends* ends, int32_t end) {
  const bool is_natural = end == USLIP_AT_NULL || end == USLIP_OUT_OF_LENGTH;
  return end < USLIP_AT_NULL || (ends->are_only_drawn && is_natural) ? 0 : end;
}

static void describe_unfinished(const uslip_run* run, const line_ends* ends,
                                uslip_sentences* text) {
  static const char* const reasons[] = {
      [USLIP_AT_NULL] = "ran into a null",
      [USLIP_AT_BAD_DATA] = "met bad data (B is masked or not finite, or a block is missing)",
      [USLIP_OUT_OF_LENGTH] = "reached the Maximum Length (closed loops always do)",
      [USLIP_OUT_OF_STEPS] = "ran out of steps (Maximum Steps)",
      [USLIP_SEED_OUTSIDE] = "had a seed outside the grid or within the Inner Radius"};
  double counts[USLIP_SEED_OUTSIDE + 1] = {0};
  double distinct = 0;
  for (int64_t n = 0; n < ends->count; ++n) {
    const int forward = fault_at(ends, ends->forward[n]);
    const bool is_counted = !ends->repeats || !ends->repeats[n];
    counts[forward ? forward : fault_at(ends, ends->backward[n])] += is_counted;
    distinct += is_counted;
  }
  char list[USLIP_MESSAGE_SIZE / 2] = "";
  double unfinished = 0;
  for (int end = USLIP_AT_NULL; end <= USLIP_SEED_OUTSIDE; ++end) {
    const double lines = uslip_sum_of_all(run->processes, counts[end]);
    const size_t used = strlen(list);
    if (lines > 0) {
      snprintf(list + used, sizeof list - used, "%s%.0f %s", used ? ", " : "", lines, reasons[end]);
    }
    unfinished += lines;
  }
  const double total = uslip_sum_of_all(run->processes, distinct);
  if (unfinished > 0) {
    uslip_add_sentence(
        text, "%.0f of %.0f field lines did not reach a wall: %s.%s", unfinished, total, list,
        ends->are_only_drawn ? "" : " The arrays BackwardEnd and ForwardEnd say which.");
  }
}

static void describe_causes(const uslip_run* run, const double own_counts[CAUSE_COUNT],
                            uslip_sentences* text) {
  for (int n = 0; n < CAUSE_COUNT; ++n) {
    const double lines = uslip_sum_of_all(run->processes, own_counts[n]);
    if (lines > 0) {
      uslip_add_sentence(text, "%s on %.0f lines: %s.", WORDS[n][0], lines, WORDS[n][1]);
    }
  }
}

/* Of tuples `first` to `end` - 1. With no branch in them, the loops become vector code. */
static bool has_gap(uslip_output array, int components, int64_t first, int64_t end) {
  int found = 0;
  if (array.data && array.type == USLIP_FLOAT32) {
    for (int64_t i = first * components; i < end * components; ++i) {
      found |= !isfinite(((const float*)array.data)[i]);
    }
  } else if (array.data) {
    for (int64_t i = first * components; i < end * components; ++i) {
      found |= !isfinite(((const double*)array.data)[i]);
    }
  }
  return found;
}

static void count_squashing(const uslip_map_arrays* map, int64_t seed, double counts[CAUSE_COUNT]) {
  const double log_q = uslip_get(uslip_as_input(map->signed_log_q), seed);
  const double log_q_perp = uslip_get(uslip_as_input(map->signed_log_q_perp), seed);
  if (!isfinite(log_q_perp)) {
    ++counts[Q_UNDEFINED];
  } else if (!isfinite(log_q)) {
    ++counts[Q_GRAZING];
  } else if (has_gap(map->q, 1, seed, seed + 1) || has_gap(map->q_perp, 1, seed, seed + 1)) {
    ++counts[Q_TOO_LARGE];
  }
}

static uslip_sentences describe_map(const uslip_run* run, const uslip_map_arrays* map,
                                    int64_t seed_count, const bool* repeats) {
  double counts[CAUSE_COUNT] = {0};
  for (int64_t n = 0; n < seed_count; ++n) {
    if (map->connectivity[n] == USLIP_UNKNOWN_CONNECTIVITY || (repeats && repeats[n])) {
      continue; /* it is counted as unfinished, or as another seed */
    }
    if (map->q.data) {
      count_squashing(map, n, counts);
    }
    counts[TWIST_UNDEFINED] +=
        has_gap(map->twist, 1, n, n + 1) || has_gap(map->voltage, 1, n, n + 1);
    counts[SLIP_UNDEFINED] += has_gap(map->v_slip, 3, n, n + 1) ||
                              has_gap(map->v_slip_alpha, 3, n, n + 1) ||
                              has_gap(map->v_slip_transported, 3, n, n + 1);
  }
  uslip_sentences text = {0};
  const line_ends ends = {map->backward_end, map->forward_end, seed_count, repeats, false};
  describe_unfinished(run, &ends, &text);
  describe_causes(run, counts, &text);
  return text;
}

uslip_status uslip_warn_of_map(uslip_run* run, const uslip_map_arrays* map,
                               const uslip_seed_share* seeds) {
  uslip_sentences text = describe_map(run, map, seeds->count, NULL);
  if (text.text[0] && run->processes->count > 1) {
    const bool* repeats = NULL;
    USLIP_TRY(uslip_find_repeats(run, seeds, &repeats));
    text = describe_map(run, map, seeds->count, repeats);
  }
  uslip_warn_in_sentences(run, &text);
  return USLIP_OK;
}

/* The arrays along lines are large, so all threads look through them. */
typedef struct {
  const uslip_line_arrays* lines;
  int64_t line_count;
  _Atomic int64_t without_slip;
  _Atomic int64_t without_samples;
} line_census;

/* These two are of lines `first` to `end` - 1. */
static bool lack_slip(const uslip_line_arrays* lines, int64_t first, int64_t end) {
  const int64_t* at = lines->offsets;
  return has_gap(lines->v_slip_magnitude, 1, at[first], at[end]) ||
         has_gap(lines->v_slip_alpha, 3, at[first], at[end]) ||
         has_gap(lines->v_slip_transported, 3, at[first], at[end]);
}

static bool lack_samples(const uslip_line_arrays* lines, int64_t first, int64_t end) {
  bool found = false;
  for (int n = 0; n < lines->sampled_count && !found; ++n) {
    const uslip_sampled_array* array = &lines->sampled[n];
    found = has_gap(array->values, array->components, lines->offsets[first], lines->offsets[end]);
  }
  return found;
}

static uslip_status count_lines(uslip_context* context, void* data, int64_t task, int worker) {
  (void)context, (void)worker;
  line_census* census = data;
  const uslip_line_arrays* lines = census->lines;
  const int64_t first = task * LINES_PER_TASK;
  const int64_t end = uslip_min(first + LINES_PER_TASK, census->line_count);
  if (!lack_slip(lines, first, end) && !lack_samples(lines, first, end)) {
    return USLIP_OK;
  }
  for (int64_t n = first; n < end; ++n) {
    /* A seed outside the grid is counted as unfinished. */
    if (lines->backward_end[n] != USLIP_SEED_OUTSIDE &&
        lines->forward_end[n] != USLIP_SEED_OUTSIDE) {
      census->without_slip += lack_slip(lines, n, n + 1);
      census->without_samples += lack_samples(lines, n, n + 1);
    }
  }
  return USLIP_OK;
}

void uslip_warn_of_lines(const uslip_run* run, const uslip_line_arrays* lines, int64_t line_count) {
  line_census census = {lines, line_count, 0, 0};
  uslip_context unstoppable = {.threads = run->context->threads};
  (void)uslip_parallel_for(&unstoppable, USLIP_WHOLE_CALL,
                           (line_count + LINES_PER_TASK - 1) / LINES_PER_TASK, count_lines,
                           &census);
  const double counts[CAUSE_COUNT] = {[SLIP_UNDEFINED] = (double)census.without_slip,
                                      [SAMPLED_UNDEFINED] = (double)census.without_samples};
  uslip_sentences text = {0};
  const line_ends ends = {lines->backward_end, lines->forward_end, line_count, NULL,
                          run->filter->only_draws};
  describe_unfinished(run, &ends, &text);
  describe_causes(run, counts, &text);
  uslip_warn_in_sentences(run, &text);
}

void uslip_warn_of_guessed_photosphere(const uslip_run* run, const uslip_tracing* tracing) {
  const uslip_domain* domain = tracing->grids.domain;
  if (domain->geometry == USLIP_CURVILINEAR && !uslip_is_on(run->properties, "Photosphere") &&
      !uslip_tracer_has_inner_sphere(tracing->tracer)) {
    uslip_warn(run,
               "The grid is curvilinear (no box, sphere or cylinder), so the photosphere was taken "
               "to be the lowest %s. Connectivity and the sign of SLogQ depend on that. Set "
               "Photosphere to confirm or change it.",
               uslip_coordinate_name(USLIP_CURVILINEAR, uslip_photosphere_coordinate(domain)));
  }
}
