/* Giving new points the arrays of a tracing's input. */
#ifndef USLIP_FILTERS_CARRIED_ARRAYS_H
#define USLIP_FILTERS_CARRIED_ARRAYS_H

#include "filters/tracing.h"
#include "uslip/lines.h"

/* Adds them to a leaf's points, and lists them in `arrays` for lines to sample. One that has the
 * name of an array of the leaf gives way to it. */
uslip_status uslip_add_carried_arrays(uslip_run* run, const uslip_tracing* tracing,
                                      uslip_leaf* leaf, uslip_line_arrays* arrays);

/* Fills the listed arrays at points that are not on lines. */
uslip_status uslip_sample_at_points(uslip_context* context, uslip_tracer* tracer,
                                    const double* points, int64_t count,
                                    const uslip_line_arrays* arrays);

#endif
