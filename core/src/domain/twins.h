/* Blocks of one resolution that meet each have a copy of the points on their common face. */
#ifndef USLIP_DOMAIN_TWINS_H
#define USLIP_DOMAIN_TWINS_H

#include "domain/domain.h"

/* Whether the domain `counts_points_once`, and an earlier block has this sample of a local block.
 * Counts that leave these out do not depend on how a grid is divided. */
bool uslip_is_counted_elsewhere(const uslip_domain* domain, int64_t local, int64_t sample);

#endif
