/* The layer `filters` holds what each filter decides, on the data sets of uslip/dataset.h. This is
 * the part that they share. A filter is one file that defines a uslip_filter_type, and a line in
 * catalogue.c. */
#ifndef USLIP_FILTERS_FILTER_H
#define USLIP_FILTERS_FILTER_H

#include "base/processes.h"
#include "base/status.h"
#include "filters/properties.h"
#include "filters/slabs.h"
#include "filters/time_check.h"
#include "uslip/filter.h"

enum {
  USLIP_MOST_PROPERTY_LISTS = 4,
  USLIP_MOST_WARNINGS = 8 /* waiting to be taken */
};

/* One run of a filter. */
typedef struct {
  uslip_context* context;
  uslip_filter* filter;
  const uslip_properties* properties;
  const uslip_request* request;
  const uslip_dataset* inputs;
  const uslip_processes* processes; /* with a count of at least 1 */
  uslip_dataset* outputs;           /* filled through output.h */
  void* state;
  uslip_pool scratch; /* released when the run ends */
} uslip_run;

/* Only the name and `run` are needed. Without the others, the one output is a copy of the first
 * input, and has the times of the first input that has any. */
struct uslip_filter_type {
  const char* name;
  int input_count;
  int extra_output_count; /* after the first */
  const uslip_property* properties[USLIP_MOST_PROPERTY_LISTS];
  size_t state_size; /* of what it keeps between runs, which starts as zeros */
  void (*release_state)(void* state);
  /* Each outline starts as that of new poly data. */
  void (*outline)(uslip_context* context, uslip_filter* filter, uslip_outline* outlines);
  uslip_status (*schedule)(uslip_context* context, uslip_filter* filter, const uslip_times* inputs,
                           uslip_times* outputs);
  double (*next_time)(uslip_filter* filter, double wanted);
  /* Collective. The processes agree on its status afterwards, so its last step need not. */
  uslip_status (*run)(uslip_run* run);
};

struct uslip_filter {
  uslip_pool pool;
  const uslip_filter_type* type;
  uslip_properties properties;
  void* state;
  bool unfinished;
  uslip_time_check time_check;
  uslip_service service; /* of its processes; a domain that the state keeps may refer to it */

  uslip_dataset outputs[USLIP_MOST_PORTS];
  uslip_pool output_pool; /* for the outputs' lists and names */
  uslip_slabs slabs;      /* for their values */

  char warnings[USLIP_MOST_WARNINGS][USLIP_MESSAGE_SIZE];
  int warnings_given;
  int warnings_taken;
  /* A filter that walks through a series should not repeat a warning at every step. So it remembers
   * those that it has given since its last schedule. */
  int first_remembered;
  bool remembers_warnings;
  /* It makes part of another's picture, so it is quiet about what any picture leaves out. */
  bool only_draws;
};

/* Collective. Whatever might fail between two collective steps must pass through this. */
static inline uslip_status uslip_together(const uslip_run* run, uslip_status status) {
  return uslip_agree(run->context, run->processes, status);
}

/* Only the first process's warnings reach the user, so count over all of them first. A warning
 * that has just been given is not given again. */
void uslip_warn(const uslip_run* run, const char* format, ...)
    __attribute__((format(printf, 2, 3)));

/* Whether these words were all or part of a warning that has just been given. */
bool uslip_has_warned(const uslip_run* run, const char* words);

/* Several findings that make one warning. All zeros is empty. */
typedef struct {
  char text[USLIP_MESSAGE_SIZE];
} uslip_sentences;

void uslip_add_sentence(uslip_sentences* sentences, const char* format, ...)
    __attribute__((format(printf, 2, 3)));

/* Stays quiet if there are none. */
void uslip_warn_in_sentences(const uslip_run* run, const uslip_sentences* sentences);

/* The `outline` of a filter whose outputs are all new poly data. */
void uslip_outline_poly_data(uslip_context* context, uslip_filter* filter, uslip_outline* outlines);

#endif
