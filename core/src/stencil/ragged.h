/* Pieces beside a ragged boundary, such as a staircase. Their patches hold gaps: places that no
 * block covers. A thick block extrapolates its own samples into those. A thin one has too few, so
 * its gaps are extrapolated from the whole patch. Where that has too few as well, they are NaN.
 * A place at which only a thin block could be interpolated counts as a gap too. */
#ifndef USLIP_STENCIL_RAGGED_H
#define USLIP_STENCIL_RAGGED_H

#include "stencil/pieces.h"

/* Collective. Whether any block is too thin to be interpolated for the formula. */
bool uslip_has_thin_blocks(const uslip_domain* domain, const uslip_formula* formula);

/* Makes the patches of such pieces leave their gaps, and widens them. */
uslip_status uslip_find_ragged_pieces(uslip_context* context, const uslip_gather* gather,
                                      const uslip_formula* formula, bool has_thin_donors,
                                      uslip_division* division);

/* For any patch that has just been filled. `arrays` are in double precision, one for each field. */
uslip_status uslip_mend_patch(uslip_context* context, const uslip_gather* gather,
                              const uslip_formula* formula, const uslip_patch* patch,
                              const uslip_output* arrays);

/* Sets every value to NaN. */
void uslip_blank_patch(const uslip_gather* gather, const uslip_patch* patch,
                       const uslip_output* arrays);

#endif
