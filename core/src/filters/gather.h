/* Bringing the grids of all processes within the reach of each, for work that may go anywhere in
 * the domain. Small grids are gathered: each process gets a copy. Large ones stay where they are,
 * and are lent (halo/lending.h). */
#ifndef USLIP_FILTERS_GATHER_H
#define USLIP_FILTERS_GATHER_H

#include "filters/grids.h"

/* Whether an array beside the field is needed. The record is that of the grids. */
typedef bool uslip_array_test(const uslip_record* record, const char* name);

/* As uslip_open_grids, but every process can read the whole domain. Gathered blocks are in the same
 * order on each, and have at least the arrays that pass the test, if one is given. */
uslip_status uslip_open_whole_grids(uslip_run* run, const uslip_dataset* data,
                                    const uslip_grid_settings* settings, uslip_array_test* needed,
                                    uslip_grids* whole);

/* For each run that uses such grids. If they are lent, the rest of it has one thread, since only
 * the caller's own may reach the other processes. */
void uslip_use_whole_grids(const uslip_run* run, const uslip_grids* whole);

#endif
