/* What the spacing of the samples says about periods and poles. */
#include "domain/periods.h"

#include "base/status.h"
#include "domain/collapse.h"
#include "domain/images.h"

static const double widest_cap = 1.02; /* in steps, from an axis or a centre to the samples */

/* One end of a coordinate, as the blocks that lie on it see it. */
typedef struct {
  double sample;
  double edge;    /* of the mesh */
  double spacing; /* the coarsest */
  double rounding;
} domain_end;

static double outer_sample(const uslip_axis* axis, int end) {
  const uslip_interval span = uslip_axis_span(axis);
  return end == 1 ? span.high : span.low;
}

static const uslip_axis* local_axis(const uslip_domain* domain, int64_t local, int coordinate) {
  return uslip_block_axis(domain, domain->first_local + local, coordinate);
}

/* Blocks that reach beyond the end are patches that uslip_without_overhang has passed over. */
static bool overhangs(const uslip_axis* axis, int end, double sample) {
  return (end == 1 ? 1 : -1) * (outer_sample(axis, end) - sample) > axis->rounding;
}

static domain_end end_of(const uslip_domain* domain, int coordinate, int end) {
  const uslip_processes* processes = &domain->processes;
  const double sign = end == 1 ? 1 : -1;
  domain_end found = {.sample = end == 1 ? domain->high[coordinate] : domain->low[coordinate]};
  double farthest = -INFINITY;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_axis* axis = local_axis(domain, n, coordinate);
    if (!overhangs(axis, end, found.sample)) {
      farthest = fmax(farthest, sign * axis->edges[end]);
    }
  }
  farthest = uslip_largest_of_all(processes, farthest);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_axis* axis = local_axis(domain, n, coordinate);
    if (!overhangs(axis, end, found.sample) &&
        sign * axis->edges[end] >= farthest - axis->rounding) {
      found.spacing = fmax(found.spacing, uslip_axis_end_spacing(axis, end));
      found.rounding = fmax(found.rounding, axis->rounding);
    }
  }
  found.edge = sign * farthest;
  found.spacing = uslip_largest_of_all(processes, found.spacing);
  found.rounding = uslip_largest_of_all(processes, found.rounding);
  return found;
}

static bool is_full_turn(const uslip_domain* domain, int azimuth) {
  const domain_end low = end_of(domain, azimuth, 0);
  const domain_end high = end_of(domain, azimuth, 1);
  const double gap = 2 * USLIP_PI - (high.edge - low.edge);
  const double spacing = fmax(low.spacing, high.spacing);
  return gap <= (domain->cell_centred ? 0.5 : USLIP_WIDEST_GAP) * spacing;
}

/* Whether the samples stop short of the axis by a step at most, or by half a cell in the cosine of
 * the angle. Gauss's nodes stop short by 0.77 steps, and a grid that leaves out its poles by one.
 */
static bool leaves_a_cap(double distance, double spacing, bool spherical) {
  const double share = (1 - cos(distance)) / (cos(distance) - cos(distance + spacing));
  return distance <= widest_cap * spacing || (spherical && fabs(share - 0.5) < 0.02);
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
    domain->pole[end] = domain->cell_centred ? distance <= (widest_cap - 0.5) * found.spacing
                                             : leaves_a_cap(distance, found.spacing, spherical);
  }
}

/* Adds how much B varies over a block's innermost shell and over the next, and its strength. */
static void add_spreads(const uslip_grid* grid, uslip_input b, double sums[3]) {
  uslip_range window[3];
  (void)uslip_window_at_centre(grid, window);
  const int64_t outward = uslip_inward_stride(grid, 0, 0);
  const int64_t count = uslip_window_nodes(window);
  for (int64_t n = 0; n < count; ++n) {
    const int64_t one = uslip_sample_in_window(grid, window, n);
    const int64_t other = uslip_sample_in_window(grid, window, uslip_scattered_index(n, count));
    const double terms[3] = {
        vec3_length(vec3_subtract(vec3_get(b, one), vec3_get(b, other))),
        vec3_length(vec3_subtract(vec3_get(b, one + outward), vec3_get(b, other + outward))),
        vec3_length(vec3_get(b, one))};
    for (int i = 0; i < 3 && isfinite(terms[0] + terms[1]); ++i) {
      sums[i] += terms[i];
    }
  }
}

/* Whether B tends to one value at the centre. Around a star it varies most on the inner shell. */
static bool is_smooth_at_centre(const uslip_domain* domain) {
  double sums[3] = {0, 0, 0};
  for (int64_t n = 0; n < domain->local_count && domain->b; ++n) {
    const int64_t block = domain->first_local + n;
    if (uslip_block_is_at_end(domain, block, 0, 0) && local_axis(domain, n, 0)->size > 1) {
      add_spreads(&domain->grids[block], domain->b[n], sums);
    }
  }
  for (int i = 0; i < 3; ++i) {
    sums[i] = uslip_sum_of_all(&domain->processes, sums[i]);
  }
  return sums[0] < 0.7 * sums[1] + 1e-5 * sums[2];
}

/* Points may be the centres of cells. Any other small hole needs the field's evidence, since the
 * inner sphere of a coarse shell can also be smaller than a cell. */
static bool reaches_centre(const uslip_domain* domain, bool trusts_b) {
  const domain_end inner = end_of(domain, 0, 0);
  const bool is_small =
      inner.sample <= widest_cap * inner.spacing && inner.edge < domain->high[0] / 30;
  return uslip_is_at_zero(inner.edge, inner.spacing) ||
         (!domain->cell_centred &&
          uslip_is_at_zero(inner.edge - inner.spacing / 2, inner.spacing)) ||
         (is_small && trusts_b && is_smooth_at_centre(domain));
}

/* The sample nearest to a value, if one is within a small part of a cell; otherwise NaN. The value
 * itself stands if it is the same place already. */
static double sample_near(const uslip_domain* domain, int coordinate, double value,
                          double spacing) {
  const uslip_interval near = {value - 0.01 * spacing, value + 0.01 * spacing};
  double sample = NAN;
  for (int64_t n = 0; n < domain->local_count && isnan(sample); ++n) {
    const uslip_axis* axis = local_axis(domain, n, coordinate);
    const uslip_range found = uslip_indices_within(axis->values, axis->size, near);
    if (uslip_range_length(found) > 0) {
      sample = axis->values[found.low];
      sample = fabs(sample - value) <= axis->rounding ? value : sample;
    }
  }
  uslip_share_first(&domain->processes, !isnan(sample), &sample, sizeof sample);
  return sample;
}

/* A period may leave a gap of about one cell after the last sample, or end on a sample. */
uslip_status uslip_fit_period(uslip_context* context, const uslip_domain* domain, int c,
                              double* period) {
  const domain_end low = end_of(domain, c, 0);
  const domain_end high = end_of(domain, c, 1);
  const double span = high.sample - low.sample;
  const double spacing = fmax(low.spacing, high.spacing);
  const double finer = fmin(low.spacing, high.spacing);
  const double end = low.sample + *period;
  const double repeat = *period > spacing / 2 ? sample_near(domain, c, end, finer) : NAN;
  if (!isnan(repeat)) {
    *period += repeat - end;
    return USLIP_OK;
  }
  if (*period >= span + 0.02 * finer && *period <= span + USLIP_WIDEST_GAP * spacing) {
    return USLIP_OK;
  }
  return USLIP_FAIL(
      context, USLIP_BAD_INPUT,
      "The period along %s is %.9g, but the samples span %.9g with a spacing of %.9g. "
      "Give the span or the span plus one spacing, or 0 to have it found.",
      uslip_coordinate_name(domain->geometry, c), *period, span, spacing);
}

bool uslip_block_is_at_end(const uslip_domain* domain, int64_t block, int coordinate, int end) {
  const uslip_axis* axis = uslip_block_axis(domain, block, coordinate);
  return end == 0 ? axis->edges[0] <= domain->low[coordinate] + axis->rounding
                  : axis->edges[1] >= domain->high[coordinate] - axis->rounding;
}

/* The share of the domain's cross-section that the blocks at one end cover. */
static double share_covered(const uslip_domain* domain, int coordinate, const domain_end* side,
                            int end) {
  double covered = 0;
  for (int64_t block = domain->first_local; uslip_is_local(domain, block); ++block) {
    const uslip_axis* axis = uslip_block_axis(domain, block, coordinate);
    double share = fabs(axis->edges[end] - side->edge) <= axis->rounding;
    for (int n = 1; n < 3 && share > 0; ++n) {
      const int c = (coordinate + n) % 3;
      const double* edges = uslip_block_axis(domain, block, c)->edges;
      const double whole = domain->high[c] - domain->low[c];
      share *= whole > 0 ? fmin(1, (edges[1] - edges[0]) / whole) : 1;
    }
    covered += share;
  }
  return uslip_sum_of_all(&domain->processes, covered);
}

/* The end of the block that reaches farthest, of those that are clearly coarser than an end's own.
 * False if there is none. */
static bool find_coarser_end(const uslip_domain* domain, int coordinate, const domain_end* side,
                             int end, domain_end* best) {
  const double sign = end == 1 ? 1 : -1;
  double own = -INFINITY;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_axis* axis = local_axis(domain, n, coordinate);
    const double spacing = uslip_axis_end_spacing(axis, end);
    if (spacing > 1.4 * side->spacing && sign * axis->edges[end] > own) {
      own = sign * axis->edges[end];
      *best = (domain_end){outer_sample(axis, end), axis->edges[end], spacing, axis->rounding};
    }
  }
  const double farthest = uslip_largest_of_all(&domain->processes, own);
  return farthest > -INFINITY &&
         uslip_share_first(&domain->processes, own == farthest, best, sizeof *best);
}

/* Whether a block at the end has a value of the coordinate well within it. */
static bool end_reaches_over(const uslip_domain* domain, int coordinate, int end, double value) {
  bool reaches = false;
  for (int64_t block = domain->first_local; uslip_is_local(domain, block); ++block) {
    const uslip_axis* axis = uslip_block_axis(domain, block, coordinate);
    reaches |= uslip_block_is_at_end(domain, block, coordinate, end) &&
               value > axis->edges[0] + axis->rounding && value < axis->edges[1] - axis->rounding;
  }
  return uslip_any_process(&domain->processes, reaches);
}

/* Moves an end back to the next coarser level, if only a patch on that level reaches farther: into
 * the gap at the seam, or over a part of the side. */
static bool draw_in_end(uslip_domain* domain, int coordinate, int end, bool whole_sides) {
  const domain_end side = end_of(domain, coordinate, end);
  domain_end base = {0};
  if (!find_coarser_end(domain, coordinate, &side, end, &base) ||
      !end_reaches_over(domain, coordinate, end, base.edge)) {
    return false;
  }
  const double overhang = (end == 1 ? 1 : -1) * (side.edge - base.edge);
  const double gap = domain->cell_centred ? 0 : base.spacing;
  const bool is_patch =
      overhang > base.rounding && (whole_sides || overhang <= gap + base.rounding ||
                                   share_covered(domain, coordinate, &side, end) < 0.9);
  if (is_patch) {
    (end == 1 ? domain->high : domain->low)[coordinate] = base.sample;
  }
  return is_patch;
}

uslip_domain uslip_without_overhang(const uslip_domain* domain, int coordinate, bool whole_sides) {
  uslip_domain view = *domain;
  for (int end = 0; end < 2; ++end) {
    while (draw_in_end(&view, coordinate, end, whole_sides)) {
    }
  }
  return view;
}

double uslip_period_with(const uslip_domain* domain, int coordinate, int repeated_planes) {
  const domain_end low = end_of(domain, coordinate, 0);
  const domain_end high = end_of(domain, coordinate, 1);
  const bool leaves_a_gap = !domain->cell_centred && repeated_planes == 0;
  return high.edge - low.edge + (leaves_a_gap ? (low.spacing + high.spacing) / 2 : 0);
}

uslip_domain uslip_view_of_period(const uslip_domain* domain, int coordinate, double period) {
  const uslip_domain inner = uslip_without_overhang(domain, coordinate, true);
  const bool fits = period <= uslip_period_with(&inner, coordinate, 0) * (1 + 1e-4);
  return fits ? inner : uslip_without_overhang(domain, coordinate, false);
}

uslip_status uslip_check_periodic(uslip_context* context, const uslip_domain* domain, int c) {
  static const char* const advice[] = {
      [USLIP_SPHERICAL] = "Switch that off. For a wedge that repeats in phi, set Periodic Z",
      [USLIP_CYLINDRICAL] = "Switch that off. For a wedge that repeats in phi, set Periodic Y",
      [USLIP_CURVILINEAR] = "Switch that off"};
  const uslip_geometry geometry = domain->geometry;
  const bool can_repeat = geometry == USLIP_CARTESIAN || c == uslip_azimuth_of(geometry) ||
                          (geometry == USLIP_CYLINDRICAL && c == 2);
  if (!can_repeat) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A %s grid cannot be periodic along %s. %s: an axis that closes on itself is "
                      "periodic without being told.",
                      uslip_geometry_name(geometry), uslip_coordinate_name(USLIP_CARTESIAN, c),
                      advice[geometry]);
  }
  return USLIP_OK;
}

void uslip_find_full_turn(uslip_domain* domain) {
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (azimuth >= 0 && !domain->symmetric[azimuth] && is_full_turn(domain, azimuth)) {
    domain->period[azimuth] = 2 * USLIP_PI;
  }
}

static double whole_share_of_turn(double angle) {
  return 2 * USLIP_PI / round(2 * USLIP_PI / angle);
}

bool uslip_divides_turn(const uslip_domain* domain, int azimuth, double angle) {
  return fabs(whole_share_of_turn(angle) - angle) <= end_of(domain, azimuth, 0).rounding;
}

uslip_status uslip_require_whole_turn(uslip_context* context, const uslip_domain* domain) {
  const double period =
      uslip_is_periodic_wedge(domain) ? domain->period[uslip_azimuth_of(domain->geometry)] : 0;
  if (period > 0 && period != whole_share_of_turn(period)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The period in phi is %.6g degrees, so copies of the wedge do not fill a "
                      "whole turn. Lines, footpoints and the polar axis need that. Correct the "
                      "Period, or use the wedge without it.",
                      period * 180 / USLIP_PI);
  }
  return USLIP_OK;
}

uslip_status uslip_find_poles(uslip_context* context, uslip_domain* domain, bool trusts_b) {
  if (uslip_is_periodic_wedge(domain)) {
    const int azimuth = uslip_azimuth_of(domain->geometry);
    double* period = &domain->period[azimuth];
    *period = uslip_divides_turn(domain, azimuth, *period) ? whole_share_of_turn(*period) : *period;
  }
  find_poles(domain);
  domain->is_ball = domain->pole[0] && domain->pole[1] && reaches_centre(domain, trusts_b);
  return domain->pole[0] || domain->pole[1] ? uslip_require_whole_turn(context, domain) : USLIP_OK;
}
