/* Extrapolating a patch into the places that no block covers. */
#ifndef USLIP_STENCIL_GAPS_H
#define USLIP_STENCIL_GAPS_H

#include "halo/halo.h"
#include "stencil/formula.h"

/* The samples in a row from which to extrapolate: as many as the ghosts at a wall use. */
static inline int uslip_full_run(const uslip_formula* formula) {
  return 2 * formula->reach + 2;
}

/* With fewer, the results would not have even the second order. */
static inline int uslip_shortest_run(const uslip_formula* formula) {
  return formula->passes + 2;
}

/* `arrays` are in double precision, one for each field. A gap that cannot be filled well keeps
 * what it holds. */
uslip_status uslip_extrapolate_gaps(uslip_context* context, const uslip_gather* gather,
                                    const uslip_formula* formula, const uslip_patch* patch,
                                    const uslip_output* arrays);

#endif
