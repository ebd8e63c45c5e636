/* The domain's public constructors. They live here, above the domain's own files, because a period
 * that is not given is found by comparing samples from opposite ends of the domain. */
#include "base/processes.h"
#include "base/status.h"
#include "domain/assemble.h"
#include "domain/collapse.h"
#include "domain/neighbours.h"
#include "domain/periods.h"
#include "halo/end_planes.h"
#include "halo/seam.h"
#include "halo/unmask.h"
#include "uslip/mask.h"

/* A field that does not vary with phi matches on any two planes, so the wedge's angle decides. */
static bool needs_gap_to_fill_turn(const uslip_domain* domain, int c) {
  return c == uslip_azimuth_of(domain->geometry) &&
         !uslip_divides_turn(domain, c, uslip_period_with(domain, c, 1)) &&
         uslip_divides_turn(domain, c, uslip_period_with(domain, c, 0));
}

static uslip_status derive_period(uslip_context* context, const uslip_domain* domain,
                                  int coordinate, double* period, bool* doubtful) {
  if (!domain->cell_centred && !domain->b) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Without a field, the period along %s cannot be found, since the last plane "
                      "may or may not repeat the first. Give the period.",
                      uslip_coordinate_name(domain->geometry, coordinate));
  }
  uslip_end_planes planes = USLIP_ENDS_DIFFER;
  if (!domain->cell_centred) {
    USLIP_TRY(uslip_compare_end_planes(context, domain, coordinate, domain->b, &planes));
  }
  const bool repeats = planes != USLIP_ENDS_DIFFER && !needs_gap_to_fill_turn(domain, coordinate);
  uslip_seam seam = USLIP_SEAM_SMOOTH;
  USLIP_TRY(uslip_smoothest_period(context, domain, coordinate, repeats, period, &seam));
  const bool is_certain = domain->cell_centred || planes == USLIP_ENDS_MATCH;
  *doubtful = seam == USLIP_SEAM_ROUGH || (seam == USLIP_SEAM_UNEVEN && !is_certain);
  return USLIP_OK;
}

/* A finer block over a whole side may lie across the seam, or may extend the domain. The first is
 * assumed unless the given period, or else the field, speaks against it. */
static uslip_status settle_period(uslip_context* context, const uslip_domain* domain, int c,
                                  double* period, bool* doubtful) {
  if (*period != 0) {
    const uslip_domain view = uslip_view_of_period(domain, c, *period);
    return uslip_fit_period(context, &view, c, period);
  }
  const uslip_domain inner = uslip_without_overhang(domain, c, true);
  const uslip_domain outer = uslip_without_overhang(domain, c, false);
  USLIP_TRY(derive_period(context, &inner, c, period, doubtful));
  const bool differ = inner.low[c] != outer.low[c] || inner.high[c] != outer.high[c];
  return differ && *doubtful ? derive_period(context, &outer, c, period, doubtful) : USLIP_OK;
}

static uslip_status make_periodic(uslip_context* context, uslip_domain* domain, int coordinate,
                                  double period) {
  USLIP_TRY(uslip_check_periodic(context, domain, coordinate));
  if (domain->symmetric[coordinate] || domain->period[coordinate] > 0) {
    return USLIP_OK; /* every value is alike, or it is a full turn */
  }
  USLIP_TRY(
      settle_period(context, domain, coordinate, &period, &domain->doubts.rough_seam[coordinate]));
  domain->period[coordinate] = period;
  return USLIP_OK;
}

/* A curvilinear axis closes on itself if its last plane of nodes repeats the first. */
static uslip_status find_closed_axes(uslip_context* context, const uslip_domain* nodes,
                                     double period[3]) {
  for (int c = 0; c < 3; ++c) {
    uslip_end_planes planes = USLIP_ENDS_DIFFER;
    if (nodes->high[c] - nodes->low[c] >= 3) {
      USLIP_TRY(uslip_compare_end_planes(context, nodes, c, nodes->points, &planes));
    }
    period[c] = planes == USLIP_ENDS_MATCH ? nodes->high[c] - nodes->low[c] : 0;
  }
  return USLIP_OK;
}

/* The centres of cells never repeat, so the same blocks are first assembled as a domain of nodes.
 */
static uslip_status find_closed_axes_of_cells(uslip_context* context, const uslip_block* blocks,
                                              uslip_domain* domain) {
  const uslip_domain_options options = {
      .geometry = USLIP_CURVILINEAR, .processes = domain->processes, .wall_only = true};
  uslip_domain* nodes = NULL;
  USLIP_TRY(uslip_assemble(context, blocks, domain->local_count, &options, &nodes));
  const uslip_status status = find_closed_axes(context, nodes, domain->period);
  uslip_domain_destroy(nodes);
  return status;
}

static uslip_status find_periods(uslip_context* context, const uslip_block* blocks,
                                 const uslip_domain_options* options, uslip_domain* domain) {
  uslip_find_full_turn(domain);
  for (int c = 0; c < 3; ++c) {
    if (options->periodic[c]) {
      USLIP_TRY(make_periodic(context, domain, c, options->period[c]));
    }
  }
  if (domain->geometry != USLIP_CURVILINEAR) {
    return uslip_find_poles(context, domain, !options->wall_only);
  }
  USLIP_TRY(domain->cell_centred ? find_closed_axes_of_cells(context, blocks, domain)
                                 : find_closed_axes(context, domain, domain->period));
  uslip_find_collapsed_sides(domain);
  return USLIP_OK;
}

static uslip_status list_masks(uslip_context* context, const uint8_t* const* masks,
                               uslip_domain* domain) {
  domain->masks = uslip_pool_take(context, &domain->pool, domain->local_count, sizeof *masks);
  USLIP_NEED(domain->masks);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    domain->masks[n] = masks ? masks[n] : NULL;
  }
  return domain->b ? uslip_copy_without_masked(context, &domain->pool, domain, 3, domain->b)
                   : USLIP_OK;
}

/* B is NaN at every masked sample from here on, so the search for periods passes over them. */
static uslip_status take_masks(uslip_context* context, const uint8_t* const* masks,
                               uslip_domain* domain) {
  bool given = false;
  for (int64_t n = 0; n < domain->local_count && masks; ++n) {
    given |= masks[n] != NULL;
  }
  if (!uslip_any_process(&domain->processes, given)) {
    return USLIP_OK;
  }
  return uslip_agree(context, &domain->processes, list_masks(context, masks, domain));
}

static uslip_status connect(uslip_context* context, const uslip_block* blocks,
                            const uint8_t* const* masks, const uslip_domain_options* options,
                            uslip_domain* domain) {
  USLIP_TRY(take_masks(context, masks, domain));
  USLIP_TRY(find_periods(context, blocks, options, domain));
  USLIP_TRY(uslip_link_neighbours(context, domain));
  return domain->b ? uslip_fill_masked(context, domain, 3, domain->b) : USLIP_OK;
}

uslip_status uslip_domain_create_masked(uslip_context* context, const uslip_block* blocks,
                                        const uint8_t* const* masks, int64_t block_count,
                                        const uslip_domain_options* options,
                                        uslip_domain** domain) {
  const uslip_domain_options defaults = {0};
  options = options ? options : &defaults;
  USLIP_TRY(uslip_assemble(context, blocks, block_count, options, domain));
  const uslip_status status = connect(context, blocks, masks, options, *domain);
  if (status != USLIP_OK) {
    uslip_domain_destroy(*domain);
    *domain = NULL;
  }
  return status;
}

uslip_status uslip_domain_create(uslip_context* context, const uslip_block* blocks,
                                 int64_t block_count, const uslip_domain_options* options,
                                 uslip_domain** domain) {
  return uslip_domain_create_masked(context, blocks, NULL, block_count, options, domain);
}
