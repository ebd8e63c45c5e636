/* Giving every process a copy of the grids of all, for work that may go anywhere in the domain. */
#ifndef USLIP_FILTERS_GATHER_H
#define USLIP_FILTERS_GATHER_H

#include "filters/grids.h"

/* Whether an array beside the field is needed. The record is that of the grids. */
typedef bool uslip_array_test(const uslip_record* record, const char* name);

/* As uslip_open_grids, but every process gets the whole domain, with the blocks in the same order.
 * Beside the field, they have at least the arrays that pass the test, if one is given. */
uslip_status uslip_open_whole_grids(uslip_run* run, const uslip_dataset* data,
                                    const uslip_grid_settings* settings, uslip_array_test* needed,
                                    uslip_grids* whole);

#endif
