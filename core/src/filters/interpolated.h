/* Whether a field was interpolated onto its samples. Its derivatives then look plausible, but are
 * those of the interpolation. The pipeline tells, and after a saved file the samples may. */
#ifndef USLIP_FILTERS_INTERPOLATED_H
#define USLIP_FILTERS_INTERPOLATED_H

#include "filters/grids.h"

/* All of these are collective. */
bool uslip_was_resampled(const uslip_run* run, const uslip_grids* grids);
bool uslip_was_averaged_to_points(const uslip_grids* grids);

/* Whether it was resampled from cells, and no filter of ours has seen it since. */
bool uslip_is_staircase(const uslip_run* run, const uslip_grids* grids);

/* Whether the field jumps on faces that were averaged from layers of ghost cells. */
bool uslip_has_averaged_bad_ghosts(const uslip_grids* grids);

/* Adds a sentence if its second derivatives are spoiled. */
void uslip_note_interpolation(const uslip_run* run, const uslip_grids* grids,
                              uslip_sentences* findings);

#endif
