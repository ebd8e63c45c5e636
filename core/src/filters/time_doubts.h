/* Whether the times of a series are those of the simulation, and its steps those that were saved.
 */
#ifndef USLIP_FILTERS_TIME_DOUBTS_H
#define USLIP_FILTERS_TIME_DOUBTS_H

#include "filters/steps.h"

/* For each run: notes any time that the input's file holds, and whether its vectors change. */
void uslip_note_stored_time(const uslip_run* run, uslip_steps* steps);

/* Collective. Warns if the input's times are still only its files' places, or hide a gap. */
void uslip_warn_of_untimed_steps(const uslip_run* run, const uslip_steps* steps);

/* Collective. Warns, and gives true, if B was interpolated in time. `harm` is a clause. */
bool uslip_warn_of_interpolated_steps(const uslip_run* run, const char* harm);

#endif
