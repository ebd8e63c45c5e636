/* Which ends of the domain are no walls: periodic seams and the polar axis. */
#ifndef USLIP_DOMAIN_PERIODS_H
#define USLIP_DOMAIN_PERIODS_H

#include "domain/domain.h"

/* Refuses a coordinate that cannot be made periodic. */
uslip_status uslip_check_periodic(uslip_context* context, const uslip_domain* domain, int c);

/* Refuses a period that does not fit the samples. */
uslip_status uslip_check_period(uslip_context* context, const uslip_domain* domain, int c,
                                double period);

/* The period, if so many of the last planes of samples repeat the first ones. */
double uslip_period_with(const uslip_domain* domain, int coordinate, int repeated_planes);

/* Sets what the mesh alone shows: the period of a full turn in phi, and the poles. */
void uslip_find_turn_and_poles(uslip_domain* domain);

#endif
