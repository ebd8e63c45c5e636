/* Both feet of some field lines on their way through a time series. Each wall that has any feet has
 * a journey of its own, and they all keep step. */
#ifndef USLIP_FILTERS_LINE_JOURNEYS_H
#define USLIP_FILTERS_LINE_JOURNEYS_H

#include "filters/grids.h"
#include "filters/journey.h"
#include "uslip/connectivity.h"

enum {
  USLIP_WALL_CODES = USLIP_INNER_SPHERE + 1
};

/* All zeros is empty. */
typedef struct {
  uslip_line_feet* lines; /* this process's, at the start; null until then */
  int64_t count;
  uslip_journey on_wall[USLIP_WALL_CODES]; /* empty where no process has a foot to carry */
} uslip_line_journeys;

/* Collective. Once the lines are set, plans a journey along each wall that they stand on. */
uslip_status uslip_plan_line_journeys(uslip_run* run, const double* times, int64_t step_count,
                                      int64_t start, uslip_line_journeys* journeys);
void uslip_end_line_journeys(uslip_line_journeys* journeys);

/* As uslip_step_needed. */
int64_t uslip_step_needed_by_lines(const uslip_line_journeys* journeys, double time);

/* Collective. Takes the flow along the walls from that step's grids. */
uslip_status uslip_supply_step_to_lines(uslip_run* run, uslip_line_journeys* journeys, int64_t step,
                                        uslip_grids* grids, const char* velocity);

/* Once no step is needed: the lines with their feet at that time. They last for the run. */
uslip_status uslip_lines_at(uslip_run* run, const uslip_line_journeys* journeys, double time,
                            uslip_line_feet** carried);

#endif
