/* A user may supply any multiple of curl B on purpose. But a reader's StaggeredCurlB is meant to be
 * curl B itself, and Transform scales and mirrors any curl as if it were B. */
#ifndef USLIP_FILTERS_CURL_CHECK_H
#define USLIP_FILTERS_CURL_CHECK_H

#include "filters/grids.h"
#include "filters/motion.h"

/* Collective. Warns if the filter has such a SuppliedCurlB, and it no longer fits the field. */
uslip_status uslip_check_supplied_curl(uslip_run* run, uslip_grids* grids,
                                       const uslip_motion* motion);

/* Collective among the domain's processes. A mirror after USlip gives a supplied curl and a
 * non-ideal term the wrong sign. This says so, and takes them off the record. */
uslip_status uslip_check_recorded_curl(const uslip_run* run, uslip_grids* grids);

#endif
