/* Starting a field line at its seed. */
#ifndef USLIP_TRACE_LINE_START_H
#define USLIP_TRACE_LINE_START_H

#include "trace/line_state.h"

/* Sets both halves at the seed. Those that have somewhere to go are then under way. */
void uslip_start_line(const uslip_tracer* tracer, uslip_cache* cache, vec3 seed,
                      const bool followed[2], uslip_line* line);

#endif
