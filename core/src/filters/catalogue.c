/* The list of filters. Each type is defined in a file of its own. */
#include "filters/filter.h"

#include <string.h>

extern const uslip_filter_type uslip_analytic_filter;
extern const uslip_filter_type uslip_connectivity_filter;
extern const uslip_filter_type uslip_footpoints_filter;
extern const uslip_filter_type uslip_lines_filter;
extern const uslip_filter_type uslip_map_filter;
extern const uslip_filter_type uslip_measured_filter;
extern const uslip_filter_type uslip_nulls_filter;
extern const uslip_filter_type uslip_overview_filter;
extern const uslip_filter_type uslip_pfss_filter;
extern const uslip_filter_type uslip_prepare_filter;
extern const uslip_filter_type uslip_rebuild_filter;
extern const uslip_filter_type uslip_seeds_filter;
extern const uslip_filter_type uslip_skeleton_filter;
extern const uslip_filter_type uslip_slippage_filter;
extern const uslip_filter_type uslip_smooth_filter;

static const uslip_filter_type* const TYPES[] = {
    &uslip_analytic_filter,   &uslip_connectivity_filter,
    &uslip_footpoints_filter, &uslip_lines_filter,
    &uslip_map_filter,        &uslip_measured_filter,
    &uslip_nulls_filter,      &uslip_overview_filter,
    &uslip_pfss_filter,       &uslip_prepare_filter,
    &uslip_rebuild_filter,    &uslip_seeds_filter,
    &uslip_skeleton_filter,   &uslip_slippage_filter,
    &uslip_smooth_filter,     NULL};

const uslip_filter_type* uslip_find_filter(const char* name) {
  const uslip_filter_type* const* type = TYPES;
  while (*type && strcmp((*type)->name, name) != 0) {
    ++type;
  }
  return *type;
}
