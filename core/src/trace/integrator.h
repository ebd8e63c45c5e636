/* Advancing lines until they end. */
#ifndef USLIP_TRACE_INTEGRATOR_H
#define USLIP_TRACE_INTEGRATOR_H

#include "base/variants.h"
#include "trace/recording.h"

/* Takes every half that is under way to its end, with the same result whatever the other lines are.
 * The maximum length is as it stands, never 0. `log` may be null. A failure is the cache's.
 * Where bricks are on a shelf, it takes each only some way, and must be called again. */
typedef void uslip_integrate_function(const uslip_tracer* tracer, uslip_cache* cache,
                                      const uslip_trace_limits* limits, uslip_line* lines,
                                      int64_t count, uslip_point_log* log);

USLIP_DECLARE_VARIANTS(uslip_integrate_function, uslip_integrate);

#endif
