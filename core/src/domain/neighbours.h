/* Continuing a block's axes into the blocks around it. */
#ifndef USLIP_DOMAIN_NEIGHBOURS_H
#define USLIP_DOMAIN_NEIGHBOURS_H

#include "domain/domain.h"

/* Finds the coordinates that follow an axis's last index (step 1) or precede its first (step -1):
 * a neighbour's own if its samples line up with the block's, otherwise the block's spacing carried
 * on. Stops at a wall, after `most`, or short of `distance`. Writes them to values[0],
 * values[step] and so on, unless that is null, and returns how many there are. */
int64_t uslip_continue_axis(const uslip_domain* domain, int64_t block, int axis, int step,
                            int64_t most, double distance, double* values);

/* Whether a range of an axis has fewer samples than are needed, although the domain is wider. */
bool uslip_falls_short(const uslip_domain* domain, const uslip_axis* axis, uslip_range range,
                       int needed);

/* Fills the margins of an axis that has a cycle. `values` is its own, with room for them. */
void uslip_wrap_margins(uslip_axis* axis, double period, double* values);

/* Collective. Sets the known range, the margins and the cycle of every block's axes. */
uslip_status uslip_link_neighbours(uslip_context* context, uslip_domain* domain);

#endif
