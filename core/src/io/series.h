/* The numbers in the names of a run's files. */
#ifndef USLIP_IO_SERIES_H
#define USLIP_IO_SERIES_H

#include "uslip/series.h"

#include <stdint.h>

/* Gives the value of each path's last number; for dates, the hours since 1970 began. All names are
 * needed, since only together they show what a dot or a dash means. False if one has no number. */
bool uslip_number_files(const char* const* paths, int64_t count, double* numbers);

#endif
