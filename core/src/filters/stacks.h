/* Leaves that lie exactly on each other, as Group Time Steps gives them. They are several fields,
 * not one domain. The first leaf at each place belongs to layer 0, the next to layer 1, and so on.
 */
#ifndef USLIP_FILTERS_STACKS_H
#define USLIP_FILTERS_STACKS_H

#include "filters/filter.h"

/* Collective. Runs a filter. If its first input is a stack, a filter that makes a copy of it runs
 * on each layer in turn, and any other is refused. */
uslip_status uslip_run_on_layers(uslip_run* run, bool makes_copy);

#endif
