/* MarkSeparatrices: the last step of a map. */
#ifndef USLIP_FILTERS_SEPARATRIX_MARKS_H
#define USLIP_FILTERS_SEPARATRIX_MARKS_H

#include "filters/filter.h"
#include "uslip/map.h"

/* Collective. The run's first output is a map on the seeds of `source`. This adds Separatrix to it,
 * and raises its Q. */
uslip_status uslip_mark_separatrices(uslip_run* run, uslip_tracer* tracer,
                                     const uslip_map_options* options, const uslip_dataset* source);

#endif
