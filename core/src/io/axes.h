/* The axes that a file gives: whether they make sense, and in which geometry. */
#ifndef USLIP_IO_AXES_H
#define USLIP_IO_AXES_H

#include "io/file.h"
#include "uslip/coordinates.h"

typedef struct {
  const double* values;
  int64_t size;
} uslip_positions;

/* Refuses positions that are not finite and strictly ordered. `name` is the axis's. */
uslip_status uslip_check_positions(uslip_context* context, uslip_positions positions,
                                   const char* name);

/* A copy of ordered positions, reversed if they fall. Null if memory runs out. */
double* uslip_ascending(uslip_context* context, uslip_pool* pool, uslip_positions positions);

/* The centres of the cells between a lattice's nodes. An axis with one node keeps it. */
uslip_status uslip_cell_centres(uslip_context* context, uslip_pool* pool,
                                const uslip_lattice* nodes, uslip_lattice* centres);

/* Refuses a negative radius, a theta outside 0 to pi, and more than a turn of ordered phi. */
uslip_status uslip_check_lattice_ranges(uslip_context* context, const uslip_lattice* lattice);

/* The geometry that rising axes imply, or automatic if they leave it in doubt. */
uslip_geometry uslip_guess_geometry(const uslip_lattice* lattice);

#endif
