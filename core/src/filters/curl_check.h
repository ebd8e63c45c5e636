/* A user may supply any multiple of curl B on purpose. But a reader's StaggeredCurlB is meant to be
 * curl B itself, and Transform scales and mirrors any curl as if it were B. */
#ifndef USLIP_FILTERS_CURL_CHECK_H
#define USLIP_FILTERS_CURL_CHECK_H

#include "filters/grids.h"
#include "filters/motion.h"

/* Collective. Warns if the filter has such a SuppliedCurlB, and it no longer fits the field. */
uslip_status uslip_check_supplied_curl(uslip_run* run, uslip_grids* grids,
                                       const uslip_motion* motion);

#endif
