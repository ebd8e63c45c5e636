/* The nulls of six-sided cells. */
#ifndef USLIP_NULLS_CELLS_H
#define USLIP_NULLS_CELLS_H

#include "nulls/sightings.h"
#include "nulls/zeros.h"

/* Searches the cells between a window's samples. `b` is room for one vector per sample. */
uslip_status uslip_search_cells(uslip_context* context, uslip_null_search* search, int64_t block,
                                const uslip_range window[3], vec3* b);

/* The zeros of one cell. A prism has its triangles on corners 0 to 2 and 4 to 6. */
uslip_zeros uslip_cell_zeros(const uslip_null_search* search, int64_t block,
                             const uslip_trilinear* b, const uslip_trilinear* positions,
                             bool is_prism);

/* B and position at the samples of a window. The search works in the domain's frame. */
uslip_status uslip_read_samples(uslip_context* context, const uslip_null_search* search,
                                int64_t block, const uslip_range window[3], vec3* b,
                                vec3* positions);

#endif
