/* The files of one run, in order of time. */
#ifndef USLIP_READERS_TIME_SERIES_H
#define USLIP_READERS_TIME_SERIES_H

#include "readers/names.h"

/* Gives a file's time, or NaN if it has none. */
typedef struct {
  uslip_status (*read)(uslip_context* context, const void* data, const char* path, double* time);
  const void* data;
  bool follows_names; /* the numbers in the names are the times instead */
} uslip_clock;

/* All zeros is a series with no step. */
typedef struct {
  uslip_pool pool;
  uslip_names siblings;
  int64_t count;
  const char** paths;
  double* times;   /* ascending; NaN for a file on its own that has none */
  int64_t named;   /* the step of the first file that was named and can be read */
  bool is_untimed; /* the files' places stand for the times */
  bool has_gap;    /* it is untimed, and the numbers in its names are not evenly spaced */
  double gap[2];   /* the first two places between which they jump */
  int64_t omitted_count;
  char first_omission[USLIP_MESSAGE_SIZE]; /* the path and the reason */
} uslip_time_series;

/* Replaces the series with that of the named files, whose paths it borrows. A single file may be
 * joined by its siblings: those beside it whose names differ only in their last number. If any
 * file has no time, their places in the list stand for all the times. A list in the order of the
 * alphabet is first put in that of the numbers. */
uslip_status uslip_time_series_find(uslip_context* context, const uslip_names* named,
                                    bool with_siblings, uslip_clock clock,
                                    uslip_time_series* series);
void uslip_time_series_clear(uslip_time_series* series);

/* The step nearest to a time; for NaN, the named one. */
int64_t uslip_time_series_step(const uslip_time_series* series, double time);

#endif
