/* The time steps of a filter's input. */
#ifndef USLIP_FILTERS_STEPS_H
#define USLIP_FILTERS_STEPS_H

#include "filters/filter.h"
#include "uslip/upstream.h"

enum {
  USLIP_NO_STEP = -1
};

/* Readers and filters must choose alike. The times ascend; a time of NaN gives the first. */
int64_t uslip_nearest_step(const double* times, int64_t count, double time);

/* What a stock filter upstream may have done to the times. */
typedef enum {
  USLIP_USABLE_TIMES = 0, /* they ascend, or are all one time */
  USLIP_HIDDEN_TIMES,     /* there is a range of time, but no list of steps */
  USLIP_DISORDERED_TIMES
} uslip_time_fault;

/* What the runs so far have shown to time_doubts.h. */
typedef struct {
  int count;        /* of steps whose files hold a time, up to two */
  double times[2];  /* of the first and the latest of those steps */
  double stored[2]; /* the times in their files */
  double digest;    /* of the first values that were not all zero */
  bool has_changed; /* a later step had other values */
} uslip_sightings;

/* For filters that compare steps. It has no times unless there are at least two that ascend. */
typedef struct {
  double* times;
  int64_t count;
  uslip_time_fault fault;
  uslip_sightings seen;
} uslip_steps;

/* Copies them from a schedule. */
uslip_status uslip_note_steps(uslip_context* context, const uslip_times* input, uslip_steps* steps);
void uslip_forget_steps(uslip_steps* steps);

/* Collective. Refuses times that have a fault. */
uslip_status uslip_require_usable_times(const uslip_run* run, const uslip_steps* steps);

/* Collective. Also refuses an input that is empty or is no series. */
uslip_status uslip_require_series(const uslip_run* run, const uslip_steps* steps);

/* Collective. The step that the input is at, which a process with no data may not know. */
int64_t uslip_step_of_input(const uslip_run* run, const uslip_steps* steps);

#endif
