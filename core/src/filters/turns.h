/* Transform turns a mesh, and with it some vectors, all as if their components were Cartesian.
 * These find the components that it has put out of step with the mesh. */
#ifndef USLIP_FILTERS_TURNS_H
#define USLIP_FILTERS_TURNS_H

#include "filters/field_source.h"
#include "filters/grids.h"

/* Collective. A vector that the mesh has turned without. It is said by the first of our filters. */
void uslip_note_unturned_field(const uslip_run* run, const uslip_grids* grids,
                               uslip_sentences* doubts);

/* Collective. The same for a velocity, of which the filters before this one say nothing. */
void uslip_warn_of_unturned_velocity(const uslip_run* run, const uslip_grids* grids,
                                     const uslip_choice* velocity);

/* Collective. For Prepare Field, if a Transform before it has changed what the components mean. */
void uslip_warn_of_turned_components(const uslip_run* run, const uslip_grids* grids,
                                     const uslip_field_source* source,
                                     const uslip_components* components);

#endif
