/* How a rate is spread through the domain's volume, and the choices that follow from that. */
#ifndef USLIP_SCENE_CENSUS_H
#define USLIP_SCENE_CENSUS_H

#include "scene/surface.h"

/* A scalar that is large where the field slips. */
typedef struct {
  const uslip_surface* photosphere; /* which has the domain */
  const uslip_input* blocks;
  /* The samples to leave out at each other wall, where differences are one-sided and least sure. It
   * is at most USLIP_MARGIN, and never takes more than a sixth of an axis. */
  int64_t margin;
} uslip_rates;

/* The indices along one of a block's axes that lie within the margins. It may reach beyond them
 * where there is no wall. */
uslip_range uslip_within_margins(const uslip_rates* rates, const uslip_axis* axis);

typedef struct {
  double rate;
  double volume;
  double height;
  vec3 position;
} uslip_counted_sample;

/* Samples that are finite, not masked, within the margins and above the photosphere, by falling
 * rate. */
typedef struct {
  uslip_counted_sample* samples;
  int64_t count;
} uslip_census;

/* Of a large grid it takes a fair selection. On a lent domain, this and the next are collective. */
uslip_status uslip_take_census(uslip_context* context, uslip_pool* pool, const uslip_rates* rates,
                               uslip_census* census);

/* Only the samples from a height up whose rate is positive and at least `level`. Where those are
 * many, it takes the strongest of every few. */
uslip_status uslip_take_strongest(uslip_context* context, uslip_pool* pool,
                                  const uslip_rates* rates, double level, double clearance,
                                  uslip_census* strongest);

/* A level whose surface shows structure from that height up. 0 if no rate there is positive. */
double uslip_choose_level(const uslip_census* census, double clearance);

/* The thickness of a layer on the photosphere that slips almost everywhere, as a driven wall does.
 * It would hide the photosphere, and draw all the lines to itself. 0 if there is none. */
double uslip_choose_clearance(const uslip_census* census, const uslip_surface* photosphere);

double uslip_positive_share(const uslip_census* census);

#endif
