/* Domains in which some samples are not data: blanked ones, ghosts, or cells under finer ones. */
#ifndef USLIP_MASK_H
#define USLIP_MASK_H

#include "uslip/domain.h"

USLIP_BEGIN_C

/* As uslip_domain_create. `masks` is null, or has one item per block: null, or a byte for each
 * sample that is not zero where the sample is masked. The domain borrows these bytes.
 *
 * No array's value at a masked sample is ever used. The sample takes the value of another block
 * that has data there, or of a periodic copy. Otherwise it is a hole, and counts as NaN. A mask
 * moves no wall, so leave out of the blocks any layers that lie beyond the walls. */
USLIP_API uslip_status uslip_domain_create_masked(uslip_context* context, const uslip_block* blocks,
                                                  const uint8_t* const* masks, int64_t block_count,
                                                  const uslip_domain_options* options,
                                                  uslip_domain** domain);

USLIP_END_C

#endif
