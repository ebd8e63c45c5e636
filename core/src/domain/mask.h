/* Which samples are data. A masked sample is not, whatever the caller's arrays hold there. If no
 * other block has data at its place either, it is a hole.
 *
 * The domain's own B needs no care: at a masked sample it holds the other block's value, or NaN in
 * a hole. Any other array of the caller's must first pass through halo/unmask.h. */
#ifndef USLIP_DOMAIN_MASK_H
#define USLIP_DOMAIN_MASK_H

#include "domain/domain.h"

/* `local` counts this process's blocks. Null if none of the block's samples is masked. */
static inline const uint8_t* uslip_mask_of(const uslip_domain* domain, int64_t local) {
  return domain->masks ? domain->masks[local] : NULL;
}

static inline bool uslip_is_masked(const uslip_domain* domain, int64_t local, int64_t sample) {
  const uint8_t* mask = uslip_mask_of(domain, local);
  return mask && mask[sample];
}

/* For a domain with a field. */
static inline bool uslip_is_hole(const uslip_domain* domain, int64_t local, int64_t sample) {
  return uslip_is_masked(domain, local, sample) && isnan(uslip_get(domain->b[local], 3 * sample));
}

#endif
