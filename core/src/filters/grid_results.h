/* A new array beside the field, in its precision. It is computed on the domain's blocks, and put
 * out on the input's leaves, which may also have ghost layers. */
#ifndef USLIP_FILTERS_GRID_RESULTS_H
#define USLIP_FILTERS_GRID_RESULTS_H

#include "filters/grids.h"

/* Each list has one item per block, and lasts for the run. */
typedef struct {
  int components;
  uslip_output* own;   /* where to compute it */
  uslip_output* whole; /* the output's array: the same, unless the leaf has ghost layers */
} uslip_grid_result;

/* The memory that results with this many components in all will take. */
double uslip_bytes_of_results(const uslip_grids* grids, int components);

/* Adds it to the leaves of the first output, which must have them already. */
uslip_status uslip_add_grid_result(uslip_run* run, const uslip_grids* grids, const char* name,
                                   int components, uslip_grid_result* result);

/* Collective. Fills the ghost layers, once the blocks' own samples are computed. */
uslip_status uslip_finish_grid_result(uslip_run* run, const uslip_grids* grids,
                                      const uslip_grid_result* result);

/* This process's samples in ghost layers at which any of the finished results is not finite. */
int64_t uslip_count_spoiled_ghosts(const uslip_grids* grids, const uslip_grid_result* results,
                                   int result_count);

#endif
