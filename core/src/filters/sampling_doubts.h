/* Warnings of samples that are not where the mesh puts them, or that leave out part of the field.
 */
#ifndef USLIP_FILTERS_SAMPLING_DOUBTS_H
#define USLIP_FILTERS_SAMPLING_DOUBTS_H

#include "filters/grids.h"
#include "filters/motion.h"

/* Collective. `knows_axes` says that the record has shown already whether a plane was cut out. */
void uslip_warn_of_sampling(const uslip_run* run, const uslip_grid_settings* settings,
                            const uslip_grids* grids, bool knows_axes);

/* Transform scales vectors as it does the mesh, which few users expect. */
void uslip_warn_of_scaled_field(const uslip_run* run, const uslip_grids* grids,
                                const uslip_motion* motion);

void uslip_note_cut_plane(uslip_geometry geometry, int coordinate, uslip_sentences* doubts);

#endif
