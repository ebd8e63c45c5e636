/* What USlipSeeds and USlipOverview share: finding the photosphere and the rate, and making a mesh
 * of the photosphere. None of it is collective. */
#ifndef USLIP_FILTERS_SEEDING_H
#define USLIP_FILTERS_SEEDING_H

#include "filters/tracing.h"
#include "scene/census.h"

/* MagneticField, Photosphere, InnerRadius, Resolution and RateArray. */
extern const uslip_property uslip_seeding_properties[];

/* The one that maps use, at height 0. */
uslip_status uslip_photosphere_surface(const uslip_run* run, const uslip_tracing* tracing,
                                       uslip_surface* photosphere);

/* The chosen RateArray, or else the significant rate, or else SigmaMagnitude, with any
 * WallMargin. The tracing must carry the input's arrays. */
uslip_status uslip_find_rates(uslip_run* run, const uslip_tracing* tracing,
                              const uslip_surface* photosphere, uslip_rates* rates,
                              const char** name);

/* Refuses a property that is not a whole number from `least` up. `label` is for the message. */
uslip_status uslip_read_count(const uslip_run* run, const char* property, const char* label,
                              int least, int64_t* count);

/* Makes a leaf the surface at the Resolution: quadrilaterals, or segments in a 2.5D domain. */
uslip_status uslip_make_surface(uslip_run* run, const uslip_surface* surface, uslip_leaf* leaf);

/* Makes a leaf these vertices. */
uslip_status uslip_make_seeds(uslip_run* run, const vec3* seeds, int64_t count, uslip_leaf* leaf);

#endif
