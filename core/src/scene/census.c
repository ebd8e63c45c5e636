#include "scene/census.h"

#include "base/status.h"
#include "domain/mask.h"
#include "halo/lending.h"

#include <stdlib.h>

enum {
  CENSUS_SIZE = 100000,
  STRONGEST_SIZE = 50000,
  LAYERS = 64
};

/* The share of the domain's depth that a layer on the photosphere may fill. */
static const double THICKEST_LAYER = 0.15;

uslip_range uslip_within_margins(const uslip_rates* rates, const uslip_axis* axis) {
  const uslip_surface* photosphere = rates->photosphere;
  const bool is_normal = !photosphere->is_inner_sphere && axis->coordinate == photosphere->normal;
  int64_t margins[2]; /* at the first and the last index */
  for (int end = 0; end < 2; ++end) {
    const int side = end != uslip_axis_descends(axis);
    const bool is_other_wall = uslip_has_wall(photosphere->domain, axis->coordinate, side) &&
                               !(is_normal && side == (photosphere->upward < 0));
    margins[end] = is_other_wall ? uslip_min(rates->margin, uslip_range_length(axis->known) / 6)
                                 : -USLIP_MARGIN;
  }
  return (uslip_range){axis->known.low + margins[0], axis->known.high - margins[1]};
}

/* The part of its axis that is nearer to a sample than to any other of the block. */
static uslip_interval part_of(const uslip_axis* axis, int64_t index) {
  const double* value = &axis->values[index];
  const bool descends = uslip_axis_descends(axis);
  const double from = index > 0 ? (value[-1] + *value) / 2 : axis->edges[descends];
  const double to = index < axis->size - 1 ? (value[1] + *value) / 2 : axis->edges[!descends];
  return uslip_interval_between(from, to);
}

static double width_of(const uslip_axis* axis, int64_t index) {
  const uslip_interval part = part_of(axis, index);
  return part.high > part.low ? part.high - part.low : 1;
}

/* Where blocks overlap, only one of them counts. */
static bool answers_for(const uslip_domain* domain, int64_t block, const int64_t index[3]) {
  if (domain->block_count == 1) {
    return true;
  }
  vec3 middle = {{0, 0, 0}};
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &domain->grids[block].axes[a];
    const uslip_interval part = part_of(axis, index[a]);
    middle.e[axis->coordinate] = (part.low + part.high) / 2;
  }
  const int64_t owner = uslip_domain_find_block(domain, &middle);
  return owner == block || owner < 0;
}

/* The cells of a curvilinear grid all count alike. Radii are shares of the largest. */
static double volume_of(const uslip_domain* domain, const uslip_grid* grid,
                        const int64_t index[3]) {
  const vec3 at = uslip_grid_coordinates(grid, index);
  const double radius = at.e[0] / domain->high[0];
  const double stretch = grid->geometry == USLIP_SPHERICAL ? radius * radius * fabs(sin(at.e[1]))
                         : grid->geometry == USLIP_CYLINDRICAL ? radius
                                                               : 1;
  return stretch * width_of(&grid->axes[0], index[0]) * width_of(&grid->axes[1], index[1]) *
         width_of(&grid->axes[2], index[2]);
}

/* False unless the sample, of a local block, belongs in a census. */
static bool describe(const uslip_rates* rates, int64_t block, int64_t sample,
                     uslip_counted_sample* counted) {
  const uslip_domain* domain = rates->photosphere->domain;
  const uslip_grid* grid = &domain->grids[block];
  const int64_t local = block - domain->first_local;
  const int64_t row = sample / grid->axes[0].size;
  const int64_t index[3] = {sample % grid->axes[0].size, row % grid->axes[1].size,
                            row / grid->axes[1].size};
  const vec3 place = {{(double)index[0], (double)index[1], (double)index[2]}};
  vec3 point = domain->points ? vec3_get(domain->points[local], sample) : place;
  uslip_block_window window = {domain, block, .points = &point};
  for (int a = 0; a < 3; ++a) {
    const uslip_range within = uslip_within_margins(rates, &grid->axes[a]);
    if (index[a] < within.low || index[a] >= within.high) {
      return false;
    }
    window.range[a] = (uslip_range){index[a], index[a] + 1};
  }
  *counted = (uslip_counted_sample){
      uslip_get(rates->blocks[local], sample), volume_of(domain, grid, index),
      uslip_height_at(rates->photosphere, &window, place), uslip_window_position(&window, place)};
  return isfinite(counted->rate) && counted->height >= 0 &&
         !uslip_is_masked(domain, local, sample) && answers_for(domain, block, index);
}

/* Ties go by position, so that the order of the blocks does not matter. */
static int by_falling_rate(const void* first, const void* second) {
  const uslip_counted_sample* a = first;
  const uslip_counted_sample* b = second;
  double difference = b->rate - a->rate;
  for (int c = 0; c < 3 && difference == 0; ++c) {
    difference = a->position.e[c] - b->position.e[c];
  }
  return (difference > 0) - (difference < 0);
}

/* Gives the length of the runs of samples that each put one into a census of at most `size`. */
static uslip_status make_room(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                              int64_t own, int64_t size, int64_t spare, uslip_census* census,
                              int64_t* run) {
  *run = (int64_t)uslip_sum_of_all(uslip_lenders(domain), (double)own) / size + 1;
  *census = (uslip_census){
      uslip_pool_take(context, pool, own / *run + spare, sizeof *census->samples), 0};
  return uslip_agree(context, uslip_lenders(domain),
                     census->samples ? USLIP_OK : USLIP_OUT_OF_MEMORY);
}

/* Makes one census of those of all processes. */
static uslip_status complete(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                             uslip_census* census) {
  USLIP_TRY(uslip_unite(context, pool, uslip_lenders(domain), sizeof *census->samples,
                        (void**)&census->samples, &census->count));
  qsort(census->samples, census->count, sizeof *census->samples, by_falling_rate);
  return USLIP_OK;
}

static int64_t samples_in(const uslip_domain* domain, int64_t local) {
  return uslip_grid_samples(&domain->grids[domain->first_local + local]);
}

uslip_status uslip_take_census(uslip_context* context, uslip_pool* pool, const uslip_rates* rates,
                               uslip_census* census) {
  const uslip_domain* domain = rates->photosphere->domain;
  int64_t own = 0;
  for (int64_t local = 0; local < domain->local_count; ++local) {
    own += samples_in(domain, local);
  }
  int64_t run = 1;
  USLIP_TRY(make_room(context, pool, domain, own, CENSUS_SIZE, domain->local_count, census, &run));
  int64_t runs = 0;
  for (int64_t local = 0; local < domain->local_count; ++local) {
    runs += (samples_in(domain, local) + run - 1) / run;
  }
  int64_t first_runs[USLIP_MOST_PROCESSES + 1];
  uslip_number_items(uslip_lenders(domain), runs, first_runs);
  int64_t number = first_runs[uslip_lenders(domain)->rank];
  for (int64_t local = 0; local < domain->local_count; ++local) {
    const int64_t samples = samples_in(domain, local);
    for (int64_t first = 0; first < samples; first += run) {
      /* It moves by the golden ratio, so as not to fall in step with the rows. */
      const double turn = fmod((double)++number * (sqrt(5) - 1) / 2, 1);
      const int64_t sample = first + (int64_t)(turn * (double)run);
      census->count += sample < samples && describe(rates, domain->first_local + local, sample,
                                                    &census->samples[census->count]);
    }
  }
  return complete(context, pool, domain, census);
}

static bool is_strong(double rate, double level) {
  return rate >= level && rate > 0;
}

static int64_t count_strong(const uslip_rates* rates, double level) {
  const uslip_domain* domain = rates->photosphere->domain;
  int64_t count = 0;
  for (int64_t local = 0; local < domain->local_count; ++local) {
    const int64_t samples = samples_in(domain, local);
    for (int64_t sample = 0; sample < samples; ++sample) {
      count += is_strong(uslip_get(rates->blocks[local], sample), level);
    }
  }
  return count;
}

uslip_status uslip_take_strongest(uslip_context* context, uslip_pool* pool,
                                  const uslip_rates* rates, double level, double clearance,
                                  uslip_census* strongest) {
  const uslip_domain* domain = rates->photosphere->domain;
  int64_t run = 1;
  USLIP_TRY(make_room(context, pool, domain, count_strong(rates, level), STRONGEST_SIZE, 1,
                      strongest, &run));
  double best = 0; /* the rate of the sample that stands for the present run, if it has one */
  for (int64_t local = 0, seen = 0; local < domain->local_count; ++local) {
    const int64_t block = domain->first_local + local;
    const int64_t samples = samples_in(domain, local);
    for (int64_t sample = 0; sample < samples; ++sample) {
      const double rate = uslip_get(rates->blocks[local], sample);
      if (!is_strong(rate, level)) {
        continue;
      }
      best = seen++ % run == 0 ? 0 : best;
      uslip_counted_sample counted;
      if (rate > best && describe(rates, block, sample, &counted) && counted.height >= clearance) {
        strongest->count += best == 0;
        strongest->samples[strongest->count - 1] = counted;
        best = rate;
      }
    }
  }
  return complete(context, pool, domain, strongest);
}

static double volume_above(const uslip_census* census, double clearance, double rate) {
  double volume = 0;
  for (int64_t n = 0; n < census->count && census->samples[n].rate > rate; ++n) {
    volume += census->samples[n].height >= clearance ? census->samples[n].volume : 0;
  }
  return volume;
}

/* The rate that is exceeded in this much of the volume from the clearance up. */
static double rate_within(const uslip_census* census, double clearance, double volume) {
  for (int64_t n = 0; n < census->count; ++n) {
    const uslip_counted_sample* sample = &census->samples[n];
    if (sample->height >= clearance) {
      volume -= sample->volume;
      if (volume <= 0) {
        return sample->rate;
      }
    }
  }
  return 0;
}

/* A rate that is spread widely gets the surface round its strongest tenth. One that is concentrated
 * gets half of its peak, for which the edge of the strongest hundredth stands, since the largest
 * value itself may be a spike at a null. Where even that is 0, the level halves what is positive.
 */
double uslip_choose_level(const uslip_census* census, double clearance) {
  const double whole = volume_above(census, clearance, -INFINITY);
  const double level = fmax(rate_within(census, clearance, whole / 10),
                            rate_within(census, clearance, whole / 100) / 2);
  return level > 0
             ? level
             : fmax(rate_within(census, clearance, volume_above(census, clearance, 0) / 2), 0);
}

double uslip_choose_clearance(const uslip_census* census, const uslip_surface* photosphere) {
  const double thickness = THICKEST_LAYER * photosphere->depth / LAYERS;
  const double level = uslip_choose_level(census, LAYERS * thickness);
  double volumes[LAYERS] = {0};
  double slipping[LAYERS] = {0};
  for (int64_t n = 0; n < census->count && level > 0; ++n) {
    const uslip_counted_sample* sample = &census->samples[n];
    if (sample->height / thickness < LAYERS) {
      const int layer = (int)(sample->height / thickness);
      volumes[layer] += sample->volume;
      slipping[layer] += sample->rate > level ? sample->volume : 0;
    }
  }
  double clearance = 0;
  for (int layer = 0; layer < LAYERS && slipping[layer] >= volumes[layer] / 3; ++layer) {
    clearance = volumes[layer] > 0 ? (layer + 1) * thickness : clearance;
  }
  return clearance;
}

double uslip_positive_share(const uslip_census* census) {
  int64_t count = 0;
  while (count < census->count && census->samples[count].rate > 0) {
    ++count;
  }
  return count > 0 ? (double)count / (double)census->count : 0;
}
