/* A ball may have a sample at its centre for every direction. Only those on the polar axis get
 * results from a sweep (pole.h), since the others have no distance to difference across. */
#ifndef USLIP_STENCIL_CENTRE_H
#define USLIP_STENCIL_CENTRE_H

#include "stencil/arrays.h"

/* As uslip_run_formula, and then gives every sample at a ball's centre the results of one on the
 * axis. Two passes are made one after the other there, since the second needs all of the first.
 * So they are if the innermost shell is tight (tight_ring.h). */
uslip_status uslip_run_through_centre(uslip_context* context, const uslip_domain* domain,
                                      const uslip_formula* formula, const uslip_array_lists* arrays,
                                      uslip_tally* tally);

#endif
