/* Which of a leaf's samples are not data, by VTK's marks and by their values. */
#ifndef USLIP_FILTERS_MASKS_H
#define USLIP_FILTERS_MASKS_H

#include "domain/grid.h"
#include "filters/dataset.h"

/* VTK's probes add it. It is 0 where they found no data. */
#define USLIP_VALIDITY_ARRAY "vtkValidPointMask"

/* Whether it is one of the arrays, on points or on cells, from which a mask is made. */
bool uslip_holds_marks(const uslip_named_array* array);

/* Whether it is such an array, and marks any sample. */
bool uslip_marks_any(const uslip_named_array* array);

/* A byte for each point or cell of a structured leaf, as uslip/mask.h takes them, or null if
 * nothing marks any. `field` is searched for fill values, unless it is absent. */
uslip_status uslip_find_mask(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                             uslip_location location, uslip_input field, const uint8_t** mask);

bool uslip_masks_any(const uint8_t* mask, int64_t samples);

/* The nodes that are left when whole layers of ghosts are taken off a structured leaf's faces. */
void uslip_find_own_nodes(const uslip_leaf* leaf, uslip_location location, uslip_range nodes[3]);

int64_t uslip_count_fill_values(uslip_input vectors, int64_t samples);

/* Turns into NaN the vectors that programs write where they have no data, and counts them. */
int64_t uslip_blank_fill_values(uslip_output vectors, int64_t samples);

#endif
