/* A filter that walks through a series must get the very step that it asks for. Temporal Shift
 * Scale rounds the time on its way upstream, and a reader then gives the step beside it. So when
 * another step arrives, the filter asks again, for a time that lies a hair towards the other side.
 */
#ifndef USLIP_FILTERS_TIME_CHECK_H
#define USLIP_FILTERS_TIME_CHECK_H

#include "uslip/filter.h"

typedef enum {
  USLIP_FIRST_REQUEST = 0,
  USLIP_NUDGED_REQUEST,
  USLIP_LAST_REQUEST /* the nudge did not help, so the input's own time is another clock's */
} uslip_request_stage;

/* All zeros checks nothing. */
typedef struct {
  double tolerance; /* half the shortest interval between steps */
  double asked;
  double nudged;
  uslip_request_stage stage;
} uslip_time_check;

uslip_time_check uslip_time_check_for(const uslip_times* series);

/* The time to ask for again, unless the stage is the first. */
double uslip_repeated_time(const uslip_time_check* check);

/* Collective. Whether to ask again, given the time that the input has. */
bool uslip_must_ask_again(uslip_time_check* check, const uslip_processes* processes, double given);

#endif
