/* The cells of a data set's unstructured meshes, as one mesh of quadrilaterals or hexahedra. */
#ifndef USLIP_FILTERS_CELLS_H
#define USLIP_FILTERS_CELLS_H

#include "filters/output.h"
#include "uslip/blocks.h"

typedef struct {
  uslip_cells cells; /* without the ghost cells, which another leaf or process owns */
  int32_t* tuple_of; /* for each of those cells, its place in the cell arrays */
  /* The point and cell arrays that every leaf has, with one leaf's tuples after another's. */
  uslip_named_arrays arrays;
  const char* left_out; /* the name of an array that only some leaves have, or null */
} uslip_cell_mesh;

/* Refuses any other kind of mesh or cell, on this process alone. It borrows from the data set and
 * the run's scratch. */
uslip_status uslip_collect_cells(uslip_run* run, const uslip_dataset* data, uslip_cell_mesh* mesh);

#endif
