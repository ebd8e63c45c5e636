/* Finding where a step leaves the domain. */
#ifndef USLIP_TRACE_WALL_CROSSING_H
#define USLIP_TRACE_WALL_CROSSING_H

#include "trace/step.h"

/* Ends the half if the step leaves the domain, and gives the share of the step that is inside. */
double uslip_meet_walls(const uslip_tracer* tracer, uslip_cache* cache, const uslip_step* step,
                        uslip_half_line* half);

#endif
