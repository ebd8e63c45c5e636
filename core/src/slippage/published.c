/* The scheme in the appendix of Aslanyan, MacTaggart et al., written to be read. Two passes take
 * the usual curl and gradient in the grid's own components. Each derivative is the difference
 * between an upper and a lower point, which is the point itself at a wall, and the scale factors
 * in front of it are evaluated midway between the two. */
#include "slippage/published.h"

#include "stencil/scales.h"

typedef struct {
  int64_t sample;
  vec3 coordinates;
} point;

/* The two sides of the difference along each coordinate, and the point itself. */
typedef struct {
  uslip_geometry geometry;
  bool at_pole;
  point centre;
  point lower[3];
  point upper[3];
} cross_of_points;

/* In the grid's own components, and times `scale`, a power of two that keeps them in range. */
typedef struct {
  double scale;
  vec3* b;
  vec3* curl_b;
  vec3* non_ideal;
  double* alpha;
  double* resistivity;
} fields;

static point point_at(const uslip_grid* grid, const int64_t index[3]) {
  return (point){uslip_grid_sample(grid, index[0], index[1], index[2]),
                 uslip_grid_coordinates(grid, index)};
}

/* Whether a ring of samples is the last before the polar axis, or on it. The two terms of a curl
 * grow without bound there, and a one-sided difference takes them at different places, so that
 * they no longer cancel. */
static bool is_polar_ring(const uslip_physics* physics, const uslip_axis* axis, int64_t ring) {
  const bool is_first = ring == axis->known.low;
  if (axis->known.high - axis->known.low < 2 || !(is_first || ring == axis->known.high - 1)) {
    return false;
  }
  const double value = axis->values[ring];
  const double inner = axis->values[is_first ? ring + 1 : ring - 1];
  const int end = value > inner;
  const bool faces_axis = end == 0 || axis->coordinate == 1; /* a cylinder has one pole only */
  const double distance = fabs(value - end * USLIP_PI);
  return faces_axis && (physics->pole[end] || distance < 0.75 * fabs(inner - value));
}

/* The same holds on a shell that is less than a step from the centre. */
static bool is_central_shell(const uslip_axis* axis, int64_t shell) {
  const bool is_first = shell == axis->known.low;
  return axis->known.high - axis->known.low >= 2 && (is_first || shell == axis->known.high - 1) &&
         axis->values[shell] <
             0.75 * (axis->values[shell + (is_first ? 1 : -1)] - axis->values[shell]);
}

/* Whether there is such a ring or shell within `reach` of an index. */
static bool is_near_pole(const uslip_physics* physics, const uslip_grid* grid,
                         const int64_t index[3], int reach) {
  if (uslip_azimuth_of(grid->geometry) < 0) {
    return false;
  }
  const int a = uslip_grid_axis_of(grid, uslip_polar_coordinate_of(grid->geometry));
  bool near = false;
  for (int64_t ring = index[a] - reach; ring <= index[a] + reach; ++ring) {
    near |= is_polar_ring(physics, &grid->axes[a], ring);
  }
  const int radial = uslip_grid_axis_of(grid, 0);
  for (int n = -reach; n <= reach && grid->geometry == USLIP_SPHERICAL; ++n) {
    near |= is_central_shell(&grid->axes[radial], index[radial] + n);
  }
  return near;
}

bool uslip_published_is_singular(const uslip_physics* physics, const uslip_grid* grid,
                                 int64_t sample) {
  const int64_t row = sample / grid->axes[0].size;
  const int64_t index[3] = {sample % grid->axes[0].size, row % grid->axes[1].size,
                            row / grid->axes[1].size};
  return is_near_pole(physics, grid, index, 1);
}

static cross_of_points cross_at(const uslip_job* job, const int64_t index[3]) {
  const uslip_grid* grid = &job->grid;
  cross_of_points cross = {.geometry = grid->geometry,
                           .at_pole = is_near_pole(uslip_physics_of(job), grid, index, 0),
                           .centre = point_at(grid, index)};
  for (int a = 0; a < 3; ++a) {
    int64_t beside[3] = {index[0], index[1], index[2]};
    beside[a] = uslip_max(index[a] - 1, 0);
    cross.lower[grid->axes[a].coordinate] = point_at(grid, beside);
    beside[a] = uslip_min(index[a] + 1, grid->axes[a].size - 1);
    cross.upper[grid->axes[a].coordinate] = point_at(grid, beside);
  }
  return cross;
}

static double scale_factor(uslip_geometry geometry, int c, vec3 at) {
  if (geometry == USLIP_SPHERICAL && c > 0) {
    return c == 1 ? at.e[0] : at.e[0] * uslip_position_factors(geometry, 1, at.e[1]).e[0];
  }
  return geometry == USLIP_CYLINDRICAL && c == 1 ? at.e[0] : 1;
}

static vec3 midpoint(const cross_of_points* cross, int c) {
  return vec3_scale(vec3_add(cross->lower[c].coordinates, cross->upper[c].coordinates), 0.5);
}

/* The derivative with respect to distance along coordinate c; zero along a symmetry. */
static double derivative(const cross_of_points* cross, int c, double lower, double upper) {
  const double step = cross->upper[c].coordinates.e[c] - cross->lower[c].coordinates.e[c];
  return step == 0 ? 0
                   : (upper - lower) / step / scale_factor(cross->geometry, c, midpoint(cross, c));
}

static vec3 gradient(const cross_of_points* cross, const double* field) {
  vec3 result;
  for (int c = 0; c < 3; ++c) {
    result.e[c] =
        derivative(cross, c, field[cross->lower[c].sample], field[cross->upper[c].sample]);
  }
  return result;
}

/* (1 / (h_along h_c)) d(h_c A_c) / d(along), one of the six terms of a curl. */
static double curl_term(const cross_of_points* cross, const vec3* field, int c, int along) {
  const point* sides[2] = {&cross->lower[along], &cross->upper[along]};
  const double middle = scale_factor(cross->geometry, c, midpoint(cross, along));
  double values[2];
  for (int side = 0; side < 2; ++side) {
    values[side] = scale_factor(cross->geometry, c, sides[side]->coordinates) / middle *
                   field[sides[side]->sample].e[c];
  }
  return derivative(cross, along, values[0], values[1]);
}

static vec3 curl(const cross_of_points* cross, const vec3* field) {
  const int azimuth = uslip_azimuth_of(cross->geometry);
  if (cross->at_pole ||
      (azimuth >= 0 && scale_factor(cross->geometry, azimuth, cross->centre.coordinates) == 0)) {
    return (vec3){{NAN, NAN, NAN}}; /* the formulae are singular on the polar axis */
  }
  vec3 result;
  for (int c = 0; c < 3; ++c) {
    const int next = (c + 1) % 3;
    const int last = (c + 2) % 3;
    result.e[c] = curl_term(cross, field, last, next) - curl_term(cross, field, next, last);
  }
  return result;
}

static vec3 own_components(const uslip_basis* basis, uslip_input array, int64_t sample,
                           double scale) {
  return array.data ? uslip_into_basis(basis, vec3_scale(vec3_get(array, sample), scale))
                    : (vec3){{0, 0, 0}};
}

static int64_t load(const uslip_job* job, const fields* own, const int64_t index[3]) {
  const point at = point_at(&job->grid, index);
  const uslip_basis basis = uslip_basis_in(job->grid.geometry, job->grid.frame, at.coordinates);
  const uslip_input resistivity = job->inputs[USLIP_IN_RESISTIVITY];
  own->b[at.sample] = own_components(&basis, job->inputs[USLIP_IN_B], at.sample, own->scale);
  own->curl_b[at.sample] =
      own_components(&basis, job->inputs[USLIP_IN_CURL_B], at.sample, own->scale);
  own->non_ideal[at.sample] =
      own_components(&basis, job->inputs[USLIP_IN_NON_IDEAL], at.sample, own->scale);
  own->resistivity[at.sample] = resistivity.data ? uslip_get(resistivity, at.sample) : 1;
  return 0;
}

static int64_t first_pass(const uslip_job* job, const fields* own, const int64_t index[3]) {
  const cross_of_points cross = cross_at(job, index);
  const int64_t n = cross.centre.sample;
  if (!job->inputs[USLIP_IN_CURL_B].data) {
    own->curl_b[n] = curl(&cross, own->b);
  }
  const double strength = vec3_length(own->b[n]);
  own->alpha[n] = vec3_dot(own->curl_b[n], vec3_scale(own->b[n], 1 / strength)) / strength;
  return 0;
}

/* curl R, times the factor that makes Sigma of it. */
static vec3 curl_of_non_ideal_term(const uslip_job* job, const fields* own,
                                   const cross_of_points* cross) {
  const int64_t n = cross->centre.sample;
  if (job->inputs[USLIP_IN_NON_IDEAL].data) {
    return vec3_scale(curl(cross, own->non_ideal), uslip_physics_of(job)->factors.non_ideal);
  }
  vec3 result = vec3_scale(curl(cross, own->curl_b), own->resistivity[n]);
  if (uslip_physics_of(job)->resistivity_gradient) {
    result = vec3_add(result, vec3_cross(gradient(cross, own->resistivity), own->curl_b[n]));
  }
  return vec3_scale(result, uslip_physics_of(job)->factors.slippage);
}

/* A scalar is the first component. */
static void store(const uslip_job* job, int result, const int64_t index[3], vec3 value) {
  const int components = job->formula->result_components[result] == 3 ? 3 : 1;
  const int64_t sample = uslip_job_result_sample(job, index[0], index[1], index[2]);
  for (int c = 0; c < components && job->results[result].data; ++c) {
    uslip_set(job->results[result], sample * components + c, isinf(value.e[c]) ? NAN : value.e[c]);
  }
}

static int64_t second_pass(const uslip_job* job, const fields* own, const int64_t index[3]) {
  const cross_of_points cross = cross_at(job, index);
  const int64_t n = cross.centre.sample;
  const uslip_unit_factors* units = &uslip_physics_of(job)->factors;
  const double strength = vec3_length(own->b[n]);
  const vec3 unit = vec3_scale(own->b[n], 1 / strength);

  const vec3 curl_r = curl_of_non_ideal_term(job, own, &cross);
  const vec3 across = vec3_subtract(curl_r, vec3_scale(unit, vec3_dot(curl_r, unit)));
  const vec3 sigma = vec3_scale(across, -1 / strength);
  const vec3 sigma_alpha = vec3_scale(vec3_cross(gradient(&cross, own->alpha), unit),
                                      -units->slippage * own->resistivity[n]);

  const uslip_basis basis =
      uslip_basis_in(job->grid.geometry, job->grid.frame, cross.centre.coordinates);
  const vec3 curl_b = vec3_scale(uslip_from_basis(&basis, own->curl_b[n]), 1 / own->scale);
  const double sizes[2] = {vec3_length(sigma), vec3_length(sigma_alpha)};
  store(job, USLIP_CURL_B, index, curl_b);
  store(job, USLIP_CURRENT_DENSITY, index, vec3_scale(curl_b, units->current_density));
  store(job, USLIP_ALPHA, index, (vec3){{own->alpha[n]}});
  store(job, USLIP_SIGMA, index, uslip_from_basis(&basis, sigma));
  store(job, USLIP_SIGMA_ALPHA, index, uslip_from_basis(&basis, sigma_alpha));
  store(job, USLIP_SIGMA_MAGNITUDE, index, (vec3){{sizes[0]}});
  store(job, USLIP_SIGMA_ALPHA_MAGNITUDE, index, (vec3){{sizes[1]}});
  return !isfinite(sizes[0] + sizes[1]);
}

/* Sums what the steps return, which is 1 for an undefined result. */
static int64_t for_each(const uslip_job* job, const fields* own, const uslip_range range[3],
                        int64_t (*step)(const uslip_job*, const fields*, const int64_t[3])) {
  int64_t sum = 0;
  for (int64_t k = range[2].low; k < range[2].high; ++k) {
    for (int64_t j = range[1].low; j < range[1].high; ++j) {
      for (int64_t i = range[0].low; i < range[0].high; ++i) {
        sum += step(job, own, (int64_t[]){i, j, k});
      }
    }
  }
  return sum;
}

uslip_status uslip_run_published(uslip_context* context, uslip_pool* scratch, const uslip_job* job,
                                 uslip_tally* tally) {
  const int64_t count = uslip_grid_samples(&job->grid);
  vec3* vectors = uslip_pool_take(context, scratch, 3 * count, sizeof *vectors);
  USLIP_NEED(vectors);
  double* scalars = uslip_pool_take(context, scratch, 2 * count, sizeof *scalars);
  USLIP_NEED(scalars);
  const double scale = uslip_choose_scales(job).inputs[USLIP_IN_B];
  const fields own = {scale,   vectors,        vectors + count, vectors + 2 * count,
                      scalars, scalars + count};
  const uslip_axis* axes = job->grid.axes;
  const uslip_range all[3] = {{0, axes[0].size}, {0, axes[1].size}, {0, axes[2].size}};
  for_each(job, &own, all, load);
  for_each(job, &own, all, first_pass);
  tally->undefined += for_each(job, &own, job->window, second_pass);
  tally->may_be_spoiled = true; /* a search of the results costs little beside this scheme */
  return USLIP_OK;
}
