/* Signs that a field was interpolated onto its samples. Its second derivatives then look plausible,
 * but are those of the interpolation. */
#ifndef USLIP_FILTERS_INTERPOLATED_H
#define USLIP_FILTERS_INTERPOLATED_H

#include "filters/grids.h"

/* Collective. */
bool uslip_was_resampled(const uslip_run* run, const uslip_grids* grids);

/* Collective. Adds a sentence if there is such a sign. */
void uslip_note_interpolation(const uslip_run* run, const uslip_grids* grids,
                              uslip_sentences* findings);

#endif
