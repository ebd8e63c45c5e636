/* Which ends of the domain are no walls: periodic seams and the polar axis. Whatever here
 * looks at more than one block is collective. */
#ifndef USLIP_DOMAIN_PERIODS_H
#define USLIP_DOMAIN_PERIODS_H

#include "domain/domain.h"

/* Refuses a coordinate that cannot be made periodic. */
uslip_status uslip_check_periodic(uslip_context* context, const uslip_domain* domain, int c);

/* Refuses a period that does not fit the samples. One that ends on a sample, but for rounding, is
 * made to end on it exactly. */
uslip_status uslip_fit_period(uslip_context* context, const uslip_domain* domain, int c,
                              double* period);

/* Whether a block's mesh reaches the low (0) or high (1) end of a coordinate. */
bool uslip_block_is_at_end(const uslip_domain* domain, int64_t block, int coordinate, int end);

/* A refined patch may reach beyond the blocks that it refines, where a coordinate starts again.
 * This view ends where those blocks do, since it is they that show the period. It owns nothing.
 * A finer block over a whole side may instead extend the domain, so it counts only if asked. */
uslip_domain uslip_without_overhang(const uslip_domain* domain, int coordinate, bool whole_sides);

/* The one of those two views that a period belongs to. */
uslip_domain uslip_view_of_period(const uslip_domain* domain, int coordinate, double period);

/* Whether a whole number of such angles makes a turn, but for rounding. */
bool uslip_divides_turn(const uslip_domain* domain, int azimuth, double angle);

/* The period, if the last plane of samples repeats the first (1) or does not (0). */
double uslip_period_with(const uslip_domain* domain, int coordinate, int repeated_planes);

/* Sets the period in phi if the mesh goes all the way round. */
void uslip_find_full_turn(uslip_domain* domain);

/* The last step, once the periods are known. A wedge's is made an exact share of a turn if it is
 * one but for rounding, since only then do its copies surround the axis. `trusts_b` lets the
 * field show that a small hole at the centre is no wall. */
uslip_status uslip_find_poles(uslip_context* context, uslip_domain* domain, bool trusts_b);

#endif
