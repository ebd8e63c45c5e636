/* Which ends of the domain are no walls: periodic seams and the polar axis. */
#include "base/processes.h"
#include "base/status.h"
#include "domain/assemble.h"
#include "domain/block_tree.h"
#include "domain/end_planes.h"

/* One end of a coordinate, as the blocks that lie on it see it. */
typedef struct {
  double sample;
  double edge;    /* of the mesh */
  double spacing; /* the coarsest */
  double rounding;
} domain_end;

static domain_end end_of(const uslip_domain* domain, int coordinate, int end) {
  const double sign = end == 1 ? 1 : -1;
  domain_end found = {end == 1 ? domain->high[coordinate] : domain->low[coordinate],
                      -sign * INFINITY, 0, 0};
  for (int64_t block = 0; block < domain->block_count; ++block) {
    const uslip_axis* axis = uslip_block_axis(domain, block, coordinate);
    const double beyond = sign * (axis->edges[end] - found.edge);
    if (beyond >= -axis->rounding) {
      const double spacing = uslip_axis_end_spacing(axis, end);
      found.spacing = beyond > axis->rounding ? spacing : fmax(found.spacing, spacing);
      found.edge = beyond > 0 ? axis->edges[end] : found.edge;
      found.rounding = axis->rounding;
    }
  }
  return found;
}

static bool is_full_turn(const uslip_domain* domain, int azimuth) {
  const domain_end low = end_of(domain, azimuth, 0);
  const domain_end high = end_of(domain, azimuth, 1);
  const double gap = 2 * USLIP_PI - (high.edge - low.edge);
  const double spacing = fmax(low.spacing, high.spacing);
  return gap <= (domain->cell_centred ? 0.5 : USLIP_WIDEST_GAP) * spacing;
}

/* Whether the samples stop short of the axis by about half a cell, in the angle or its cosine. */
static bool leaves_a_cap(double distance, double spacing, bool spherical) {
  const double share = (1 - cos(distance)) / (cos(distance) - cos(distance + spacing));
  return distance <= 0.75 * spacing || (spherical && fabs(share - 0.5) < 0.02);
}

static void find_poles(uslip_domain* domain) {
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (azimuth < 0 || !(domain->symmetric[azimuth] || domain->period[azimuth] > 0)) {
    return;
  }
  const bool spherical = domain->geometry == USLIP_SPHERICAL;
  for (int end = 0; end <= spherical; ++end) {
    const domain_end found = end_of(domain, uslip_polar_coordinate_of(domain->geometry), end);
    const double distance = fabs(found.edge - end * USLIP_PI);
    domain->pole[end] = distance <= found.rounding ||
                        (!domain->cell_centred && leaves_a_cap(distance, found.spacing, spherical));
  }
}

static bool has_sample_at(const uslip_domain* domain, int coordinate, double value) {
  bool found = false;
  for (int64_t block = 0; block < domain->block_count && !found; ++block) {
    const uslip_axis* axis = uslip_block_axis(domain, block, coordinate);
    const uslip_interval place = {value - axis->rounding, value + axis->rounding};
    found = uslip_range_length(uslip_indices_within(axis->values, axis->size, place)) > 0;
  }
  return found;
}

/* A period may leave a gap of about one cell after the last sample, or end on a sample. */
static uslip_status check_period(uslip_context* context, const uslip_domain* domain, int c,
                                 double period) {
  const domain_end low = end_of(domain, c, 0);
  const domain_end high = end_of(domain, c, 1);
  const double span = high.sample - low.sample;
  const double spacing = fmax(low.spacing, high.spacing);
  const bool repeats = period > spacing / 2 && has_sample_at(domain, c, low.sample + period);
  const double least = span + 0.02 * fmin(low.spacing, high.spacing);
  if (repeats || (period >= least && period <= span + USLIP_WIDEST_GAP * spacing)) {
    return USLIP_OK;
  }
  return USLIP_FAIL(
      context, USLIP_BAD_INPUT,
      "The period along %s is %.9g, but the samples span %.9g with a spacing of %.9g. "
      "Give the span or the span plus one spacing, or 0 to have it found.",
      uslip_coordinate_name(domain->geometry, c), period, span, spacing);
}

static uslip_status derive_period(uslip_context* context, const uslip_domain* domain, int c,
                                  double* period) {
  const domain_end low = end_of(domain, c, 0);
  const domain_end high = end_of(domain, c, 1);
  bool closed = domain->cell_centred;
  if (!closed && !domain->b) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Without a field, the period along %s cannot be found, since the last plane "
                      "may or may not repeat the first. Give the period.",
                      uslip_coordinate_name(domain->geometry, c));
  }
  if (!closed) {
    USLIP_TRY(uslip_end_planes_match(context, domain, c, domain->b, &closed));
  }
  *period = high.edge - low.edge + (closed ? 0 : (low.spacing + high.spacing) / 2);
  return USLIP_OK;
}

static uslip_status set_period(uslip_context* context, uslip_domain* domain, int c, double period) {
  if (domain->geometry != USLIP_CARTESIAN && !(domain->geometry == USLIP_CYLINDRICAL && c == 2)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A %s grid cannot be periodic along %s. Switch that off: an axis that closes "
                      "on itself is periodic without being told.",
                      uslip_geometry_name(domain->geometry),
                      uslip_coordinate_name(USLIP_CARTESIAN, c));
  }
  if (domain->symmetric[c]) {
    return USLIP_OK;
  }
  if (period == 0) {
    USLIP_TRY(derive_period(context, domain, c, &period));
  } else {
    USLIP_TRY(check_period(context, domain, c, period));
  }
  domain->period[c] = period;
  return USLIP_OK;
}

/* A curvilinear axis closes on itself if its last plane of points repeats the first. */
static uslip_status find_closed_axes(uslip_context* context, uslip_domain* domain) {
  for (int c = 0; c < 3; ++c) {
    bool closed = false;
    if (domain->high[c] - domain->low[c] >= 3) {
      USLIP_TRY(uslip_end_planes_match(context, domain, c, domain->points, &closed));
    }
    domain->period[c] = closed ? domain->high[c] - domain->low[c] : 0;
  }
  return USLIP_OK;
}

uslip_status uslip_find_periods(uslip_context* context, uslip_assembly* assembly,
                                uslip_domain* domain) {
  for (int c = 0; c < 3; ++c) {
    if (assembly->options->periodic[c]) {
      USLIP_TRY(set_period(context, domain, c, assembly->options->period[c]));
    }
  }
  if (domain->geometry == USLIP_CURVILINEAR) {
    return find_closed_axes(context, domain);
  }
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (azimuth >= 0 && !domain->symmetric[azimuth] && is_full_turn(domain, azimuth)) {
    domain->period[azimuth] = 2 * USLIP_PI;
  }
  find_poles(domain);
  return USLIP_OK;
}
