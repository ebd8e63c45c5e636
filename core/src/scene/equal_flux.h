/* Seeds that each stand for the same unsigned flux through a surface. */
#ifndef USLIP_SCENE_EQUAL_FLUX_H
#define USLIP_SCENE_EQUAL_FLUX_H

#include "sample/sampler.h"
#include "scene/surface.h"

/* Writes `*count` seeds, and each one's flux, which is positive where B points up. If no flux
 * passes, the count becomes 0. The surface is summed in cells, `resolution` along its longer side.
 * A direction of symmetry counts as a full turn, or as one unit of length. Unless it is null,
 * `missing` gets the share of the area in which B is masked or not finite. */
uslip_status uslip_seed_equal_flux(uslip_context* context, uslip_pool* scratch,
                                   uslip_sampler* sampler, const uslip_surface* surface,
                                   int64_t resolution, int64_t* count, vec3* seeds, double* fluxes,
                                   double* missing);

#endif
