/* The fit around each sample of a cloud, for one sample in each lane. Compiled once per instruction
 * set. `dimensions` is a constant: 1 for a straight pass, and otherwise 3.
 *
 * The samples of a fit are found by walking: along the last way from its centre, from each stop
 * along the way before, and so on. A walk ends at a hole, so nothing is smoothed across a mask. */
#include "base/lanes_math.h"
#include "smooth/cloud.h"

static const double REACH_SQUARED = USLIP_GAUSSIAN_REACH * USLIP_GAUSSIAN_REACH;

/* Where cells are wider than the Gaussian, its weights alone would not decide the slopes. So for
 * those, each nearest neighbour also gets this share of the whole weight. */
static const double NEIGHBOUR_SHARE = 0.02;

/* Of the variance of all offsets. Less along one direction is only rounding. */
static const double LEAST_VARIANCE = 1e-12;

/* Weighted sums, of a sample's offset from the centre and of its change from the centre's value. */
typedef struct {
  lanes3 centre;
  lanes3 value;
  lanes weight;
  lanes3 offset;
  lanes3 change;
  lanes3 offset_offset[3]; /* only the upper triangle */
  lanes3 offset_change[3];
} fit;

LANES_INLINE lanes3 load_channels(double* const channels[3], int64_t place, int count) {
  lanes3 found = {0};
  for (int c = 0; c < count; ++c) {
    found.e[c] = lanes_load(channels[c] + place);
  }
  return found;
}

LANES_INLINE lane_mask is_data(const uslip_cloud* cloud, int64_t place) {
  return lanes_load(cloud->volumes + place) > 0;
}

LANES_INLINE lanes3 offset_of(const uslip_cloud* cloud, const fit* sums, int64_t place,
                              int dimensions) {
  return lanes3_subtract(load_channels(cloud->positions, place, dimensions), sums->centre);
}

LANES_INLINE void add_sample(const uslip_cloud* cloud, fit* sums, int64_t place, lanes weight,
                             int dimensions) {
  const lanes3 offset = offset_of(cloud, sums, place, dimensions);
  const lanes3 change = lanes3_subtract(load_channels(cloud->values, place, 3), sums->value);
  sums->weight += weight;
  sums->change = lanes3_add(sums->change, lanes3_scale(change, weight));
#pragma GCC unroll 3
  for (int a = 0; a < dimensions; ++a) {
    const lanes moment = weight * offset.e[a];
    sums->offset.e[a] += moment;
    sums->offset_change[a] = lanes3_add(sums->offset_change[a], lanes3_scale(change, moment));
#pragma GCC unroll 3
    for (int b = a; b < dimensions; ++b) {
      sums->offset_offset[a].e[b] += moment * offset.e[b];
    }
  }
}

/* exp(-square / 2) within 1e-6. It fades out at the reach, where rounding must not decide. */
LANES_INLINE lanes gaussian(lanes square) {
  const lanes x = lanes_min(square, lanes_all(REACH_SQUARED)) * (-1.0 / 64);
  lanes power =
      1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120 + x / 750)))));
#pragma GCC unroll 5
  for (int n = 0; n < 5; ++n) {
    power *= power;
  }
  return power * lanes_max(lanes_min(REACH_SQUARED - square, lanes_all(1)), lanes_all(0));
}

/* Adds what lies at a stop. Returns the least square of an offset among that. */
typedef lanes stop_visitor(const uslip_cloud* cloud, fit* sums, int64_t place, lane_mask walking,
                           int dimensions);

LANES_INLINE lanes visit_sample(const uslip_cloud* cloud, fit* sums, int64_t place,
                                lane_mask walking, int dimensions) {
  const lanes3 offset = offset_of(cloud, sums, place, dimensions);
  const lanes square = dimensions == 1 ? offset.e[0] * offset.e[0] : lanes3_dot(offset, offset);
  const lanes weight = gaussian(square) * lanes_load(cloud->volumes + place);
  add_sample(cloud, sums, place, lanes_select(walking, weight, lanes_all(0)), dimensions);
  return square;
}

/* On a sheared grid a walk may start out of reach, so it also goes on while it comes nearer. */
LANES_INLINE lanes walk(const uslip_cloud* cloud, fit* sums, int64_t start, lane_mask starting,
                        int dimensions, uslip_way way, stop_visitor* visit) {
  lanes at_start = lanes_all(INFINITY);
  lanes least = at_start;
  for (int forwards = 0; forwards < 2; ++forwards) {
    lane_mask walking = starting;
    lanes last = at_start;
    for (int64_t step = forwards; step <= way.most_steps[forwards]; ++step) {
      const int64_t place = start + (forwards ? step : -step) * way.stride;
      walking &= is_data(cloud, place);
      if (!lanes_bits(walking)) {
        break;
      }
      const lanes square = visit(cloud, sums, place, walking, dimensions);
      least = lanes_select(walking, lanes_min(least, square), least);
      walking &= square < lanes_max(last, lanes_all(REACH_SQUARED));
      last = square;
      at_start = step == 0 ? square : at_start;
    }
  }
  return least;
}

LANES_INLINE lanes visit_line(const uslip_cloud* cloud, fit* sums, int64_t place, lane_mask walking,
                              int dimensions) {
  return walk(cloud, sums, place, walking, dimensions, cloud->ways[0], visit_sample);
}

LANES_INLINE lanes visit_surface(const uslip_cloud* cloud, fit* sums, int64_t place,
                                 lane_mask walking, int dimensions) {
  return walk(cloud, sums, place, walking, dimensions, cloud->ways[1], visit_line);
}

LANES_INLINE void add_neighbours(const uslip_cloud* cloud, fit* sums, int64_t place,
                                 int dimensions) {
  const lanes weight = NEIGHBOUR_SHARE * sums->weight;
  for (int n = 0; n < 2 * cloud->pass->count; ++n) {
    const int64_t next = place + (n % 2 ? 1 : -1) * cloud->ways[n / 2].stride;
    add_sample(cloud, sums, next, lanes_select(is_data(cloud, next), weight, lanes_all(0)),
               dimensions);
  }
}

/* A value, and the offset of the place to which it belongs. */
typedef struct {
  lanes3 value;
  lanes3 offset;
} estimate;

/* Turns the sums of products into covariances, times the whole weight. */
LANES_INLINE void centre_moments(fit* sums, int dimensions) {
  const lanes3 mean = lanes3_scale(sums->offset, 1 / sums->weight);
  for (int a = 0; a < dimensions; ++a) {
    sums->offset_change[a] =
        lanes3_subtract(sums->offset_change[a], lanes3_scale(sums->change, mean.e[a]));
    for (int b = a; b < dimensions; ++b) {
      sums->offset_offset[a].e[b] -= mean.e[a] * sums->offset.e[b];
      sums->offset_offset[b].e[a] = sums->offset_offset[a].e[b];
    }
  }
}

/* Follows the fitted slopes until the offset has no part along any of the directions. Each
 * direction is first made uncorrelated with the earlier ones, so that one step each is enough. */
LANES_INLINE estimate move_to_sample(const fit* sums, estimate mean, lanes3 directions[3],
                                     int count) {
  const lanes3* covariance = sums->offset_offset;
  const lanes least =
      LEAST_VARIANCE * (covariance[0].e[0] + covariance[1].e[1] + covariance[2].e[2]);
  for (int n = 0; n < count; ++n) {
    const lanes3 spread = lanes3_apply(covariance, directions[n]);
    const lanes variance = lanes3_dot(directions[n], spread);
    const lanes inverse = lanes_select(variance > least, 1 / variance, lanes_all(0));
    const lanes step = -lanes3_dot(directions[n], mean.offset) * inverse;
    mean.offset = lanes3_add(mean.offset, lanes3_scale(spread, step));
    mean.value = lanes3_add(mean.value,
                            lanes3_scale(lanes3_combine(sums->offset_change, directions[n]), step));
    for (int later = n + 1; later < count; ++later) {
      const lanes shared = lanes3_dot(directions[later], spread) * inverse;
      directions[later] = lanes3_subtract(directions[later], lanes3_scale(directions[n], shared));
    }
  }
  return mean;
}

LANES_INLINE estimate fit_at(const uslip_cloud* cloud, int64_t place, lane_mask wanted,
                             lanes3 directions[3], int dimensions) {
  fit sums = {.centre = load_channels(cloud->positions, place, dimensions),
              .value = load_channels(cloud->values, place, 3)};
  wanted &= is_data(cloud, place);
  if (dimensions == 1) {
    visit_line(cloud, &sums, place, wanted, dimensions);
  } else {
    walk(cloud, &sums, place, wanted, dimensions, cloud->ways[2], visit_surface);
  }
  const lanes per_weight = 1 / sums.weight; /* a hole has none, which makes it NaN */
  estimate mean = {lanes3_add(sums.value, lanes3_scale(sums.change, per_weight)),
                   lanes3_scale(sums.offset, per_weight)};
  if (dimensions == 1) {
    mean.offset.e[0] += sums.centre.e[0] - lanes_load(cloud->positions[1] + place);
  }
  add_neighbours(cloud, &sums, place, dimensions);
  centre_moments(&sums, dimensions);
  return move_to_sample(&sums, mean, directions, dimensions == 1 ? 1 : cloud->pass->count);
}

static void find_directions(const uslip_cloud* cloud, const int64_t index[3], int count,
                            lanes3 directions[3]) {
  for (int lane = 0; lane < count; ++lane) {
    const uslip_basis own =
        uslip_cloud_directions(cloud, (int64_t[]){index[0] + lane, index[1], index[2]});
    for (int n = 0; n < 9; ++n) {
      directions[n / 3].e[n % 3][lane] = own.unit[n / 3].e[n % 3];
    }
  }
}

/* The share of the earlier passes grows with no step in its slope or its curvature, since Sigma
 * would show one. */
static vec3 fade_out_of_core(const uslip_cloud* cloud, const int64_t index[3], vec3 own,
                             vec3 earlier) {
  const int radial = uslip_grid_axis_of(cloud->grid, 0);
  const double radius = cloud->patch->values[radial][index[radial]] / cloud->pass->length;
  const double x = fmax(0, (radius - USLIP_CORE_RADIUS) / (USLIP_CORE_RIM - USLIP_CORE_RADIUS));
  const double share = x * x * x * (10 + x * (6 * x - 15));
  return vec3_add(own, vec3_scale(vec3_subtract(earlier, own), share));
}

/* For `count` samples from the block's (i, j, k) on. */
LANES_INLINE void fit_samples(const uslip_cloud* cloud, int64_t i, int64_t j, int64_t k, int count,
                              int dimensions) {
  const int64_t* origin = cloud->cut->origin;
  const int64_t index[3] = {i - origin[0], j - origin[1], k - origin[2]};
  lanes3 directions[3] = {{{lanes_all(1)}}};
  if (dimensions > 1) {
    find_directions(cloud, index, count, directions);
  }
  const estimate found =
      fit_at(cloud, uslip_cloud_place(cloud, index), LANE_NUMBERS < count, directions, dimensions);
  const uslip_smoothing_pass* pass = cloud->pass;
  const int64_t block = cloud->patch->home - pass->domain->first_local;
  const int64_t sample = uslip_grid_sample(cloud->grid, i, j, k);
  const lanes shift = lanes3_dot(found.offset, directions[2]);
  for (int lane = 0; lane < count; ++lane) {
    vec3 value = {{found.value.e[0][lane], found.value.e[1][lane], found.value.e[2][lane]}};
    if (dimensions > 1 && uslip_pass_is_for_core(pass)) {
      value = fade_out_of_core(cloud, (int64_t[]){index[0] + lane, index[1], index[2]}, value,
                               vec3_get(uslip_as_input(pass->new_vectors[block]), sample + lane));
    }
    vec3_set(pass->new_vectors[block], sample + lane, value);
    if (pass->new_shifts) {
      uslip_set(pass->new_shifts[block], sample + lane, shift[lane] * pass->length);
    }
  }
}

void USLIP_THIS_VARIANT(uslip_fit_cloud)(const uslip_cloud* cloud) {
  const uslip_range* window = cloud->cut->window;
  const bool is_straight = uslip_pass_is_straight(cloud->pass);
  for (int64_t k = window[2].low; k < window[2].high; ++k) {
    for (int64_t j = window[1].low; j < window[1].high; ++j) {
      for (int64_t i = window[0].low; i < window[0].high; i += LANES) {
        const int count = (int)uslip_min(LANES, window[0].high - i);
        if (is_straight) {
          fit_samples(cloud, i, j, k, count, 1);
        } else {
          fit_samples(cloud, i, j, k, count, 3);
        }
      }
    }
  }
}
