/* Giving masked samples the values of the blocks that have data there, and NaN where none has.
 * Whatever reads the arrays afterwards needs no mask. Without one, these steps cost nothing. */
#ifndef USLIP_HALO_UNMASK_H
#define USLIP_HALO_UNMASK_H

#include "domain/mask.h"

/* Collective. `*arrays` is null, or a list with one item per block. If the domain has a mask, it is
 * replaced by a list in the pool, in which each masked block has a mended copy of its array. */
uslip_status uslip_unmask(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                          int components, const uslip_input** arrays);

/* Collective. The same for arrays of our own, in place. It interpolates linearly, so that a
 * magnitude stays positive. */
uslip_status uslip_unmask_results(uslip_context* context, const uslip_domain* domain,
                                  int components, const uslip_input* arrays);

/* The two halves of uslip_unmask, for a domain that finds its periods between them. The first makes
 * the copies, with NaN at every masked sample. Only the second is collective. */
uslip_status uslip_copy_without_masked(uslip_context* context, uslip_pool* pool,
                                       const uslip_domain* domain, int components,
                                       uslip_input* arrays);
uslip_status uslip_fill_masked(uslip_context* context, const uslip_domain* domain, int components,
                               const uslip_input* arrays);

#endif
