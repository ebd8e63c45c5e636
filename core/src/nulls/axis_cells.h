/* What the searches beside the polar axis share. */
#ifndef USLIP_NULLS_AXIS_CELLS_H
#define USLIP_NULLS_AXIS_CELLS_H

#include "nulls/sightings.h"
#include "sample/trilinear.h"

typedef struct {
  vec3 b;
  vec3 position;
} uslip_field_sample;

/* The trilinear values at any coordinates, if the domain or a copy of it is there. */
uslip_status uslip_sample_place(uslip_context* context, const uslip_null_search* search, vec3 place,
                                uslip_field_sample* sample, bool* found);

/* The indices of the ring of samples nearest to a pole, and of the nearest that is off the axis.
 * False if the block does not reach the pole. */
bool uslip_find_ring(const uslip_domain* domain, const uslip_grid* grid, int axis, int pole,
                     int64_t* nearest, int64_t* ring);

/* Searches a cell that the caller has made, with a side on the axis. */
uslip_status uslip_search_axis_cell(uslip_context* context, uslip_null_search* search,
                                    int64_t block, const uslip_trilinear* b,
                                    const uslip_trilinear* positions, bool is_prism);

/* The first four corners are a triangle's, and the one that makes a parallelogram of it. */
uslip_trilinear uslip_parallelogram(const vec3 triangle[3]);

/* Searches a triangle in the search's plane. */
uslip_status uslip_search_triangle(uslip_context* context, uslip_null_search* search, int64_t block,
                                   const vec3 b[3], const vec3 positions[3]);

#endif
