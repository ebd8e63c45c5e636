/* Running one filter as a step of another. */
#ifndef USLIP_FILTERS_INNER_FILTER_H
#define USLIP_FILTERS_INNER_FILTER_H

#include "filters/filter.h"

/* Collective. The inner filter takes each of the outer one's properties that it has too, and then
 * `settings`, which may be null. Destroy it whatever the status. Its warnings are left in it. */
uslip_status uslip_run_inner_filter(uslip_run* run, const uslip_filter_type* type,
                                    const uslip_property* settings, const uslip_dataset* inputs,
                                    uslip_filter** inner);

/* Adds those of its warnings that the outer filter has not given, each after a `preface`. */
void uslip_take_findings(const uslip_run* run, uslip_filter* inner, const char* preface,
                         uslip_sentences* findings);

#endif
