/* The total comes first, and then a sentence for each cause that has any samples. */
#include "filters/slippage_warning.h"

#include "filters/interpolated.h"

#include <stdio.h>
#include <string.h>

/* The field's name goes between the two parts, if there are two. */
static const char* const WORDS[USLIP_CAUSE_COUNT][2] = {
    [USLIP_CAUSE_HOLE] = {"there is no data (blanked, marked invalid, a fill value in '",
                          "', or a ghost that no block owns)"},
    [USLIP_CAUSE_BAD_INPUT] = {"'", "' or another input is not finite"},
    [USLIP_CAUSE_NEAR_GAP] = {"the differences reach such a place"},
    [USLIP_CAUSE_ZERO_FIELD] = {"'", "' is zero, or the differences reach a zero of it"},
    [USLIP_CAUSE_NO_FORCE] =
        {"the Lorentz force is exactly zero, so Omega1 and Omega2 have no meaning"},
    [USLIP_CAUSE_POLAR_AXIS] =
        {"the Published scheme is singular, on and beside the polar axis or a centre; "
         "Second Order and Fourth Order are not"},
    [USLIP_CAUSE_OVERFLOW] = {"a result is too large for the precision of '",
                              "'; use float64, or other units"},
    [USLIP_CAUSE_SINGULAR] = {
        "the blocks leave too few samples in a row for differences, the mesh collapses to a point "
        "or an axis or nearly so, or the numbers leave the range of float64"}};

static const char* const OF_GHOSTS[2] = {"a ghost repeats such a result"};

typedef struct {
  const uslip_run* run;
  const char* field;
  double total;
  char sentences[USLIP_MESSAGE_SIZE];
} report;

/* Collective. Returns whether any process has such samples. */
static bool add_cause(report* so_far, const char* const words[2], int64_t own_count) {
  const double count = uslip_sum_of_all(so_far->run->processes, (double)own_count);
  const size_t used = strlen(so_far->sentences);
  if (count > 0) {
    snprintf(so_far->sentences + used, sizeof so_far->sentences - used, " At %.0f, %s%s%s.", count,
             words[0], words[1] ? so_far->field : "", words[1] ? words[1] : "");
  }
  so_far->total += count;
  return count > 0;
}

void uslip_warn_of_undefined_rates(const uslip_run* run, const uslip_grids* grids,
                                   const int64_t counts[USLIP_CAUSE_COUNT],
                                   int64_t in_ghost_layers) {
  report found = {.run = run, .field = grids->field.name};
  bool overflows = false;
  for (int cause = 0; cause < USLIP_CAUSE_COUNT; ++cause) {
    overflows |= add_cause(&found, WORDS[cause], counts[cause]) && cause == USLIP_CAUSE_OVERFLOW;
  }
  add_cause(&found, OF_GHOSTS, in_ghost_layers);
  uslip_sentences warning = {0};
  if (found.total > 0) {
    uslip_add_sentence(&warning, "Results are %s at %.0f %s%s.%s",
                       overflows ? "infinite or NaN" : "NaN", found.total,
                       uslip_sample_name(grids->field.location), found.total > 1 ? "s" : "",
                       found.sentences);
  }
  uslip_note_interpolation(run, grids, &warning);
  uslip_warn_in_sentences(run, &warning);
}
