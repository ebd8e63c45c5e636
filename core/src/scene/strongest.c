/* Each seed is the sample farthest from the earlier ones, with distances weighted by the root of
 * the rate. Seeds are thus closer together where the rate is higher. */
#include "scene/strongest.h"

#include "base/status.h"
#include "halo/lending.h"

/* Lowers the level until that many samples reach it. */
static double level_for(const uslip_census* census, double level, double clearance, int64_t count) {
  for (int64_t n = 0; n < census->count; ++n) {
    count -= census->samples[n].height >= clearance;
    if (count <= 0) {
      return fmin(level, census->samples[n].rate);
    }
  }
  return 0;
}

/* To the nearest periodic copy. A closed curvilinear grid and a full turn have no other copy. */
static double distance_between(const uslip_domain* domain, vec3 from, vec3 to) {
  const int azimuth = uslip_azimuth_of(domain->geometry);
  from = uslip_point_to_frame(domain->frame, from);
  to = uslip_point_to_frame(domain->frame, to);
  if (uslip_is_periodic_wedge(domain)) {
    const double period = domain->period[azimuth];
    const double angle =
        atan2(vec3_cross(from, to).e[2], from.e[0] * to.e[0] + from.e[1] * to.e[1]);
    from = uslip_turn_vector(uslip_turn_by(NULL, period * round(angle / period)), from);
  }
  vec3 step = vec3_subtract(to, from);
  for (int c = 0; c < 3 && !domain->points; ++c) {
    const double period = c == azimuth ? 0 : domain->period[c];
    step.e[c] -= period > 0 ? period * round(step.e[c] / period) : 0;
  }
  return vec3_length(step);
}

/* Brings each candidate's distance from the seeds up to date, and gives the next to take, or -1. */
static int64_t farthest(const uslip_domain* domain, const uslip_census* candidates, vec3 newest,
                        double* distances) {
  int64_t next = -1;
  double best = 0;
  for (int64_t n = 0; n < candidates->count; ++n) {
    const uslip_counted_sample* sample = &candidates->samples[n];
    distances[n] = fmin(distances[n], distance_between(domain, sample->position, newest));
    const double score = distances[n] * sqrt(sample->rate);
    if (score > best) {
      best = score;
      next = n;
    }
  }
  return next;
}

static uslip_status spread_seeds(uslip_context* context, uslip_pool* scratch,
                                 const uslip_domain* domain, const uslip_census* candidates,
                                 int64_t wanted, uslip_strong_seeds* seeds) {
  double* distances = uslip_pool_take(context, scratch, candidates->count, sizeof *distances);
  USLIP_NEED(distances);
  for (int64_t n = 0; n < candidates->count; ++n) {
    distances[n] = INFINITY;
  }
  int64_t next = candidates->count > 0 ? 0 : -1;
  for (int64_t n = 0; n < wanted && next >= 0; ++n) {
    if (n == seeds->count) {
      seeds->positions[n] = candidates->samples[next].position;
      seeds->rates[seeds->count++] = candidates->samples[next].rate;
    }
    next = farthest(domain, candidates, seeds->positions[n], distances);
    USLIP_TRY(uslip_report_progress(context, (double)n / (double)wanted));
  }
  return USLIP_OK;
}

uslip_status uslip_seed_strongest(uslip_context* context, uslip_pool* scratch,
                                  const uslip_rates* rates, const uslip_census* census,
                                  double level, double clearance, int64_t wanted,
                                  uslip_strong_seeds* seeds) {
  uslip_census candidates;
  /* Twice as many, since blocks share the samples on their faces. */
  USLIP_TRY(uslip_take_strongest(context, scratch, rates,
                                 level_for(census, level, clearance, 2 * wanted), clearance,
                                 &candidates));
  const uslip_domain* domain = rates->photosphere->domain;
  return uslip_agree(context, uslip_lenders(domain),
                     spread_seeds(context, scratch, domain, &candidates, wanted, seeds));
}
