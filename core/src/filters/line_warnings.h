/* The one warning of a run that follows field lines. It counts, by cause, the lines that did not
 * reach a wall and those with a value that is not finite. The first two functions are collective.
 */
#ifndef USLIP_LINE_WARNINGS_H
#define USLIP_LINE_WARNINGS_H

#include "filters/seed_shares.h"
#include "filters/tracing.h"
#include "uslip/lines.h"
#include "uslip/map.h"

uslip_status uslip_warn_of_map(uslip_run* run, const uslip_map_arrays* map,
                               const uslip_seed_share* seeds);
void uslip_warn_of_lines(const uslip_run* run, const uslip_line_arrays* lines, int64_t line_count);

/* On a curvilinear grid, unless the user has chosen one. */
void uslip_warn_of_guessed_photosphere(const uslip_run* run, const uslip_tracing* tracing);

#endif
