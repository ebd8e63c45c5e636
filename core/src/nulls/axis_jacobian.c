#include "nulls/axis_jacobian.h"

#include "base/status.h"
#include "nulls/axis_cells.h"
#include "nulls/plane.h"

enum {
  MERIDIANS = 8,
  LEVELS = 4, /* along the axis, or in theta around the centre */
  RINGS = 2,
  MOST_SAMPLES = MERIDIANS * LEVELS * RINGS,
  MOST_TERMS = 10
};

/* A wide ring has other slopes along the axis, so it serves only for what the nearest cannot tell.
 */
static const double OUTER_WEIGHT = 0.03;

/* The places to sample: every combination of these values of the three coordinates. */
typedef struct {
  int counts[3];
  double values[3][MERIDIANS];
  int outward; /* the coordinate that has the two rings, or shells */
  int nearest; /* which of them is nearer to the axis or the centre */
} places;

/* Positions are measured from the null. */
typedef struct {
  int count;
  double weights[MOST_SAMPLES];
  vec3 b[MOST_SAMPLES]; /* times the weights */
  vec3 offsets[MOST_SAMPLES];
} cloud;

/* The samples of an axis that are nearest to a value, as far as the domain has any. */
static void take_nearest(const uslip_axis* axis, double value, int count, places* list) {
  const uslip_range known = axis->known;
  count = (int)uslip_min(count, uslip_range_length(known));
  const int64_t before =
      known.low + uslip_count_before(axis->values + known.low, uslip_range_length(known), value);
  const int64_t first = uslip_clamp(before - count / 2, known.low, known.high - count);
  list->counts[axis->coordinate] = count;
  for (int n = 0; n < count; ++n) {
    list->values[axis->coordinate][n] = axis->values[first + n];
  }
}

static void spread(int coordinate, double first, double step, int count, places* list) {
  list->counts[coordinate] = count;
  for (int n = 0; n < count; ++n) {
    list->values[coordinate][n] = first + n * step;
  }
}

/* The coordinates that lead away from the nearest axis, and round it. */
static void find_axis(const uslip_domain* domain, vec3 place, int* polar, int* around) {
  *polar = uslip_polar_coordinate_of(domain->geometry);
  *around = uslip_azimuth_of(domain->geometry);
  double nearest = INFINITY;
  for (int n = 0; n < 6 && domain->points; ++n) {
    const int c = n / 2;
    const double distance = fabs(place.e[c] - (n % 2 ? domain->high : domain->low)[c]);
    if (domain->sides[c][n % 2].is_axis && distance < nearest) {
      nearest = distance;
      *polar = c;
      *around = domain->sides[c][n % 2].around;
    }
  }
}

/* Chooses the radii and theta for a null within the first shell of a ball. False for any other. */
static bool surround_centre(const uslip_domain* domain, const uslip_sighting* null, places* list) {
  places shells = {0};
  take_nearest(uslip_block_axis(domain, null->block, 0), 0, RINGS, &shells);
  const double* radii = shells.values[0];
  const double inner = fmin(radii[0], radii[1]);
  const double outer = fmax(radii[0], radii[1]);
  const bool is_centre = uslip_is_at_zero(inner, outer - inner);
  if (inner > domain->low[0] || null->place.e[0] > (is_centre ? outer : inner)) {
    return false;
  }
  spread(0, inner, outer - inner, RINGS, list);
  if (!domain->symmetric[1]) {
    const double step = (domain->high[1] - domain->low[1]) / LEVELS;
    spread(1, domain->low[1] + step / 2, step, LEVELS, list);
  }
  return true;
}

/* False unless the grid goes all the way round. */
static bool choose_places(const uslip_domain* domain, const uslip_sighting* null, places* list) {
  int polar = 0;
  int around = 0;
  find_axis(domain, null->place, &polar, &around);
  if (polar < 0 || around < 0 || !(domain->period[around] > 0 || domain->symmetric[around])) {
    return false;
  }
  for (int c = 0; c < 3; ++c) {
    take_nearest(uslip_block_axis(domain, null->block, c), null->place.e[c],
                 c == polar ? RINGS : LEVELS, list);
  }
  polar = domain->is_ball && surround_centre(domain, null, list) ? 0 : polar;
  const double* rings = list->values[polar];
  const bool is_at_low_end = rings[0] + rings[1] <= domain->low[polar] + domain->high[polar];
  list->outward = polar;
  list->nearest = (rings[1] < rings[0]) == is_at_low_end;
  const double turn = domain->points ? domain->period[around] : 2 * USLIP_PI;
  const int meridians = domain->symmetric[around] ? 2 : MERIDIANS;
  spread(around, domain->low[around], turn / meridians, meridians, list);
  return true;
}

static uslip_status take_samples(uslip_context* context, const uslip_null_search* search,
                                 const places* list, vec3 origin, cloud* samples) {
  const int* counts = list->counts;
  samples->count = 0;
  for (int n = 0; n < counts[0] * counts[1] * counts[2]; ++n) {
    const vec3 place = {{list->values[0][n % counts[0]], list->values[1][n / counts[0] % counts[1]],
                         list->values[2][n / counts[0] / counts[1]]}};
    uslip_field_sample sample;
    bool found = false;
    USLIP_TRY(uslip_sample_place(context, search, place, &sample, &found));
    if (found) {
      const bool is_nearest = place.e[list->outward] == list->values[list->outward][list->nearest];
      const double weight = samples->weights[samples->count] = is_nearest ? 1 : OUTER_WEIGHT;
      samples->b[samples->count] = vec3_scale(sample.b, weight);
      samples->offsets[samples->count++] = vec3_subtract(sample.position, origin);
    }
  }
  return USLIP_OK;
}

/* Perpendicular unit vectors that follow the cloud's extent, which may be far from round. */
static mat3 find_directions(const cloud* samples) {
  mat3 directions = {{{{0}}}};
  for (int d = 0; d < 2; ++d) {
    const vec3 first = directions.column[0];
    vec3 longest = {{0, 0, 0}};
    for (int n = 0; n < samples->count; ++n) {
      const vec3 offset = samples->offsets[n];
      const vec3 rest = vec3_subtract(offset, vec3_scale(first, vec3_dot(first, offset)));
      longest = vec3_length(rest) > vec3_length(longest) ? rest : longest;
    }
    directions.column[d] = vec3_unit(longest);
  }
  directions.column[2] = vec3_cross(directions.column[0], directions.column[1]);
  return directions;
}

/* Tabulates the constant, the quadratic terms, and last the linear ones. Gives their number. */
static int list_terms(const cloud* samples, const mat3* directions, int dimensions, double size,
                      double terms[MOST_TERMS][MOST_SAMPLES]) {
  const mat3 into_directions = mat3_scale(mat3_transpose(directions), 1 / size);
  int count = 0;
  for (int n = 0; n < samples->count; ++n) {
    const vec3 x = mat3_apply(&into_directions, samples->offsets[n]);
    const double weight = samples->weights[n];
    count = 0;
    terms[count++][n] = weight;
    for (int i = 0; i < dimensions; ++i) {
      for (int j = 0; j <= i; ++j) {
        terms[count++][n] = weight * x.e[i] * x.e[j];
      }
    }
    for (int i = 0; i < dimensions; ++i) {
      terms[count++][n] = weight * x.e[i];
    }
  }
  return count;
}

static double dot(const double* a, const double* b, int count) {
  double sum = 0;
  for (int n = 0; n < count; ++n) {
    sum += a[n] * b[n];
  }
  return sum;
}

/* Least squares by modified Gram-Schmidt. False if the samples do not determine every term. The
 * terms and B are used up. */
static bool fit(double terms[MOST_TERMS][MOST_SAMPLES], int count, cloud* samples,
                vec3 coefficients[MOST_TERMS]) {
  const int rows = samples->count;
  double shares[MOST_TERMS][MOST_TERMS];
  double wholes[MOST_TERMS];
  for (int t = 0; t < count; ++t) {
    wholes[t] = dot(terms[t], terms[t], rows);
  }
  for (int t = 0; t < count; ++t) {
    const double square = dot(terms[t], terms[t], rows);
    if (!(square > 1e-8 * wholes[t])) {
      return false;
    }
    for (int later = t + 1; later < count; ++later) {
      shares[t][later] = dot(terms[t], terms[later], rows) / square;
      for (int n = 0; n < rows; ++n) {
        terms[later][n] -= shares[t][later] * terms[t][n];
      }
    }
    coefficients[t] = (vec3){{0, 0, 0}};
    for (int n = 0; n < rows; ++n) {
      coefficients[t] = vec3_add(coefficients[t], vec3_scale(samples->b[n], terms[t][n] / square));
    }
    for (int n = 0; n < rows; ++n) {
      samples->b[n] = vec3_subtract(samples->b[n], vec3_scale(coefficients[t], terms[t][n]));
    }
  }
  for (int t = count - 1; t >= 0; --t) {
    for (int later = t + 1; later < count; ++later) {
      coefficients[t] =
          vec3_subtract(coefficients[t], vec3_scale(coefficients[later], shares[t][later]));
    }
  }
  return count > 0;
}

/* Across a plane the null keeps the slope that uslip_thicken gave it. */
static mat3 fitted_jacobian(const uslip_plane* plane, const uslip_sighting* null, cloud* samples) {
  const int dimensions = plane ? 2 : 3;
  const mat3 directions = find_directions(samples);
  double terms[MOST_TERMS][MOST_SAMPLES];
  vec3 coefficients[MOST_TERMS];
  const int count = list_terms(samples, &directions, dimensions, null->cell_size, terms);
  if (!fit(terms, count, samples, coefficients)) {
    return null->jacobian;
  }
  const vec3 normal = plane ? plane->normal : (vec3){{0, 0, 0}};
  mat3 slopes = {.column[2] = mat3_apply(&null->jacobian, directions.column[2])};
  for (int d = 0; d < dimensions; ++d) {
    const vec3 slope = vec3_scale(coefficients[count - dimensions + d], 1 / null->cell_size);
    slopes.column[d] = vec3_subtract(slope, vec3_scale(normal, vec3_dot(slope, normal)));
  }
  mat3 jacobian = mat3_transpose(&directions);
  for (int j = 0; j < 3; ++j) {
    jacobian.column[j] = mat3_apply(&slopes, jacobian.column[j]);
  }
  return jacobian;
}

uslip_status uslip_fit_axis_jacobian(uslip_context* context, const uslip_null_search* search,
                                     uslip_sighting* null) {
  places list = {0};
  if (!choose_places(search->domain, null, &list)) {
    return USLIP_OK;
  }
  cloud samples;
  USLIP_TRY(take_samples(context, search, &list, null->position, &samples));
  const mat3 fitted = fitted_jacobian(search->plane, null, &samples);
  if (mat3_unit_determinant(&fitted) * mat3_unit_determinant(&null->jacobian) > 0) {
    null->jacobian = fitted;
  }
  return USLIP_OK;
}
