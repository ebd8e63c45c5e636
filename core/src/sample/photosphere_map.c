/* The table has a row or column wherever any block on the wall has one. On a single grid it is
 * therefore that grid's own samples, and on a refined tree it is as fine as the finest block. */
#include "sample/photosphere_map.h"

#include "base/fill_values.h"
#include "base/processes.h"
#include "base/status.h"
#include "domain/images.h"
#include "domain/photosphere.h"
#include "halo/unmask.h"
#include "sample/trilinear.h"

#include <stdlib.h>

typedef struct {
  const uslip_domain* domain;
  uslip_wall_place place;
  const uslip_input* arrays;
  uslip_wall* map;
  uslip_pool scratch;
  uslip_parcel samples; /* this process's, and then all: each is its number, and its values */
} gathering;

static bool is_on_wall(const uslip_domain* domain, const uslip_wall* map, int64_t block) {
  const uslip_axis* axis = uslip_block_axis(domain, block, map->normal);
  return fabs(axis->edges[map->side] - map->edge) <= axis->rounding;
}

static int ascending(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

/* Sorts the values, and gives how many are left. The period may be 0. */
static int64_t keep_distinct(double* values, int64_t count, double rounding, double period) {
  qsort(values, count, sizeof *values, ascending);
  int64_t kept = count > 0;
  for (int64_t i = 1; i < count && (period == 0 || values[i] < values[0] + period - rounding);
       ++i) {
    if (values[i] > values[kept - 1] + rounding) {
      values[kept++] = values[i];
    }
  }
  return kept;
}

/* The axis as far as this process's blocks show it. */
static uslip_status list_own_values(uslip_context* context, const uslip_domain* domain,
                                    uslip_wall* map, uslip_photosphere_axis* axis,
                                    double* rounding) {
  const int64_t end = domain->first_local + domain->local_count;
  int64_t room = 0;
  for (int64_t block = domain->first_local; block < end; ++block) {
    room += uslip_block_axis(domain, block, axis->coordinate)->size;
  }
  USLIP_NEED(axis->values = uslip_pool_take(context, &map->pool, room, sizeof(double)));
  for (int64_t block = domain->first_local; block < end; ++block) {
    const uslip_axis* own = uslip_block_axis(domain, block, axis->coordinate);
    if (is_on_wall(domain, map, block)) {
      for (int64_t i = 0; i < own->size; ++i) {
        axis->values[axis->size++] = own->values[i];
      }
      axis->edges.low = fmin(axis->edges.low, own->edges[0]);
      axis->edges.high = fmax(axis->edges.high, own->edges[1]);
      *rounding = fmax(*rounding, own->rounding);
    }
  }
  axis->size = keep_distinct(axis->values, axis->size, 0, 0);
  return USLIP_OK;
}

static uslip_status unite_axes(uslip_context* context, const uslip_domain* domain, uslip_wall* map,
                               int coordinate, uslip_photosphere_axis* axis) {
  const uslip_processes* processes = &domain->processes;
  const bool ring = coordinate == uslip_azimuth_of(map->geometry) && domain->symmetric[coordinate];
  *axis = (uslip_photosphere_axis){.coordinate = coordinate,
                                   .period = ring ? 2 * USLIP_PI : domain->period[coordinate],
                                   .edges = {INFINITY, -INFINITY}};
  double rounding = 0;
  USLIP_TRY(
      uslip_agree(context, processes, list_own_values(context, domain, map, axis, &rounding)));
  USLIP_TRY(uslip_unite(context, &map->pool, processes, sizeof(double), (void**)&axis->values,
                        &axis->size));
  axis->edges.low = uslip_least_of_all(processes, axis->edges.low);
  axis->edges.high = uslip_largest_of_all(processes, axis->edges.high);
  axis->size = keep_distinct(axis->values, axis->size, uslip_largest_of_all(processes, rounding),
                             axis->period);
  return USLIP_OK;
}

static uslip_status lay_out(uslip_context* context, const uslip_domain* domain,
                            uslip_wall_place place, uslip_wall* map) {
  map->geometry = domain->geometry;
  map->own_frame = domain->own_frame;
  map->frame = domain->frame ? &map->own_frame : NULL;
  map->cell_centred = domain->cell_centred;
  map->normal = place.normal;
  map->side = place.side;
  map->level = place.side ? domain->high[map->normal] : domain->low[map->normal];
  map->edge = domain->edges[map->normal][place.side];
  for (int side = 0; side < 2; ++side) {
    map->pole[side] = domain->pole[side];
    const int coordinate = side < map->normal ? side : side + 1;
    USLIP_TRY(unite_axes(context, domain, map, coordinate, &map->axes[side]));
  }
  return USLIP_OK;
}

/* An even net, somewhat finer than the grid would be if the sphere filled it. */
static uslip_status lay_out_sphere(uslip_context* context, const uslip_domain* domain,
                                   double radius, uslip_wall* map) {
  double samples = 0;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    samples += (double)uslip_grid_samples(&domain->grids[domain->first_local + n]);
  }
  samples = uslip_sum_of_all(&domain->processes, samples);
  const int64_t bands = uslip_clamp((int64_t)(2 * cbrt(samples)), 64, 512);
  double* angles = uslip_pool_take(context, &map->pool, 2 * bands, sizeof *angles);
  USLIP_NEED(angles);
  for (int64_t n = 0; n < 2 * bands; ++n) {
    angles[n] = USLIP_PI * (double)n / (double)bands;
  }
  map->geometry = USLIP_SPHERICAL;
  map->level = map->edge = radius;
  map->pole[0] = map->pole[1] = true;
  map->axes[0] = (uslip_photosphere_axis){1, bands + 1, angles, 0, {0, USLIP_PI}};
  map->axes[1] = (uslip_photosphere_axis){2, 2 * bands, angles, 2 * USLIP_PI, {0, 2 * USLIP_PI}};
  return USLIP_OK;
}

/* The first of the two samples around a value, and the weight of the second. */
static int64_t bracket(const uslip_axis* axis, double value, double* weight) {
  const int64_t i =
      uslip_clamp(uslip_count_before(axis->values, axis->size, value) - 1, 0, axis->size - 2);
  *weight = 0;
  if (axis->size > 1) {
    *weight = (value - axis->values[i]) / (axis->values[i + 1] - axis->values[i]);
    *weight = *weight < 1e-9 ? 0 : *weight > 1 - 1e-9 ? 1 : *weight;
  }
  return i;
}

static void interpolate(const uslip_grid* grid, uslip_input array, int components, vec3 at,
                        double* result) {
  int64_t first = 0;
  int64_t strides[3];
  double fractions[3];
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &grid->axes[a];
    strides[a] = axis->size > 1 ? uslip_grid_sample(grid, a == 0, a == 1, a == 2) : 0;
    first += strides[a] * bracket(axis, at.e[axis->coordinate], &fractions[a]);
  }
  const uslip_corner_weights corners = uslip_weigh_corners(first, strides, fractions);
  for (int c = 0; c < components; ++c) {
    result[c] = uslip_interpolate(&corners, array, components, c);
  }
}

/* A sample on the seam of a periodic wedge may have been found at its other side, and an
 * axisymmetric grid has all its samples on one meridian. */
static void turn_with_copy(const uslip_domain* domain, vec3 shift, int components, double* sample) {
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (azimuth >= 0 && shift.e[azimuth] != 0 &&
      (uslip_is_periodic_wedge(domain) || domain->symmetric[azimuth])) {
    const uslip_turn turn = uslip_turn_by(domain->frame, shift.e[azimuth]);
    uslip_turn_sample(turn, (uslip_output){sample, USLIP_FLOAT64}, components, 0);
  }
}

/* The domain's coordinates of a sample of the map. */
static vec3 place_of_sample(const gathering* job, int64_t row, int64_t column) {
  const uslip_domain* domain = job->domain;
  const uslip_wall* map = job->map;
  vec3 at =
      uslip_photosphere_coordinates(map, map->axes[0].values[row], map->axes[1].values[column]);
  if (job->place.radius == 0) {
    return at;
  }
  at = uslip_coordinates_in(domain->geometry, domain->frame, uslip_position_at(map->geometry, at));
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (azimuth >= 0) {
    const double middle = (domain->low[azimuth] + domain->high[azimuth]) / 2;
    at.e[azimuth] = middle + remainder(at.e[azimuth] - middle, 2 * USLIP_PI);
  }
  return at;
}

/* This process's block that has a sample, or -1. It moves the coordinates to where the block stores
 * it. */
static int64_t find_own(const gathering* job, vec3* at) {
  const uslip_domain* domain = job->domain;
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (job->place.radius > 0 && azimuth >= 0 && domain->symmetric[azimuth]) {
    at->e[azimuth] = domain->low[azimuth];
  }
  const bool is_own_sample = domain->block_count == 1 && job->place.radius == 0;
  const int64_t block = is_own_sample                    ? 0
                        : uslip_is_near_own(domain, *at) ? uslip_domain_find_block(domain, at)
                                                         : -1;
  return uslip_is_local(domain, block) ? block : -1;
}

static void take_row(gathering* job, int64_t row) {
  const uslip_domain* domain = job->domain;
  const uslip_wall* map = job->map;
  for (int64_t column = 0; column < map->axes[1].size; ++column) {
    const vec3 wanted = place_of_sample(job, row, column);
    vec3 at = wanted;
    const int64_t block = find_own(job, &at);
    if (block >= 0) {
      double* sample = job->samples.values + job->samples.count;
      *sample++ = (double)(row * map->axes[1].size + column);
      interpolate(&domain->grids[block], job->arrays[block - domain->first_local], map->components,
                  at, sample);
      turn_with_copy(domain, vec3_subtract(wanted, at), map->components, sample);
      job->samples.count += 1 + map->components;
    }
  }
}

/* A process with no blocks needs no arrays. */
static uslip_status choose_arrays(uslip_context* context, gathering* job) {
  const uslip_domain* domain = job->domain;
  const int components = job->map->components;
  if (components != 3 && (components != 1 || (!job->arrays && domain->local_count > 0))) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "A wall takes a scalar or a three-vector.");
  }
  if (!job->arrays && domain->local_count > 0) {
    USLIP_TRY(uslip_require_field(context, domain));
    job->arrays = domain->b;
  }
  for (int64_t n = 0; n < domain->local_count; ++n) {
    if (!job->arrays[n].data) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "Block %lld lacks the wall's array. Give it to every block.", (long long)n);
    }
  }
  return USLIP_OK;
}

static uslip_status take_own_samples(uslip_context* context, gathering* job) {
  uslip_wall* map = job->map;
  const int64_t samples = map->axes[0].size * map->axes[1].size;
  USLIP_NEED(map->values =
                 uslip_pool_take(context, &map->pool, samples, map->components * sizeof(double)));
  USLIP_NEED(job->samples.values = uslip_pool_take(context, &job->scratch, samples,
                                                   (1 + map->components) * sizeof(double)));
  for (int64_t row = 0; row < map->axes[0].size; ++row) {
    take_row(job, row);
  }
  return USLIP_OK;
}

/* Where no block covers the wall, the table has NaN. */
static void fill_table(uslip_wall* map, uslip_parcel samples) {
  for (int64_t n = 0; n < map->axes[0].size * map->axes[1].size * map->components; ++n) {
    map->values[n] = NAN;
  }
  for (int64_t n = 0; n < samples.count; n += 1 + map->components) {
    for (int c = 0; c < map->components; ++c) {
      map->values[(int64_t)samples.values[n] * map->components + c] = samples.values[n + 1 + c];
    }
  }
}

/* A process with no blocks takes part if the others have arrays besides the domain's B. */
static uslip_status unmask_arrays(uslip_context* context, gathering* job) {
  static const uslip_input none = {0};
  const uslip_domain* domain = job->domain;
  const bool are_given = domain->local_count > 0 && job->arrays != domain->b;
  if (!domain->masks || !uslip_any_process(&domain->processes, are_given)) {
    return USLIP_OK;
  }
  job->arrays = are_given ? job->arrays : &none;
  return uslip_unmask(context, &job->scratch, domain, job->map->components, &job->arrays);
}

static uslip_status gather(uslip_context* context, gathering* job) {
  const uslip_processes* processes = &job->domain->processes;
  USLIP_TRY(uslip_agree(context, processes,
                        job->map ? choose_arrays(context, job) : USLIP_OUT_OF_MEMORY));
  USLIP_NEED(job->map);
  USLIP_TRY(uslip_require_whole_turn(context, job->domain));
  USLIP_TRY(unmask_arrays(context, job));
  USLIP_TRY(job->place.radius > 0
                ? uslip_agree(context, processes,
                              lay_out_sphere(context, job->domain, job->place.radius, job->map))
                : lay_out(context, job->domain, job->place, job->map));
  USLIP_TRY(uslip_agree(context, processes, take_own_samples(context, job)));
  USLIP_TRY(uslip_unite(context, &job->scratch, processes, sizeof(double),
                        (void**)&job->samples.values, &job->samples.count));
  fill_table(job->map, job->samples);
  return USLIP_OK;
}

uslip_status uslip_wall_create(uslip_context* context, const uslip_domain* domain,
                               const uslip_input* arrays, int components, uslip_wall** wall) {
  *wall = NULL;
  if (domain->geometry == USLIP_CURVILINEAR) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A general curvilinear grid has no flat or spherical photosphere. Resample "
                      "it onto a Cartesian, spherical or cylindrical grid.");
  }
  const uslip_wall_place photosphere = {.normal = uslip_photosphere_coordinate(domain)};
  USLIP_TRY(uslip_map_wall(context, domain, photosphere, arrays, components, wall));
  if (components == 1) { /* a vector's fill values have been masked */
    uslip_blank_filled_pixels((*wall)->axes[0].size * (*wall)->axes[1].size, (*wall)->values);
  }
  return USLIP_OK;
}

uslip_status uslip_map_wall(uslip_context* context, const uslip_domain* domain,
                            uslip_wall_place place, const uslip_input* arrays, int components,
                            uslip_wall** wall) {
  *wall = NULL;
  uslip_pool pool = {0};
  gathering job = {.domain = domain,
                   .place = place,
                   .arrays = arrays,
                   .map = uslip_pool_take(context, &pool, 1, sizeof(uslip_wall))};
  if (job.map) {
    *job.map = (uslip_wall){.pool = pool, .components = components};
  }
  const uslip_status status = gather(context, &job);
  uslip_pool_release(&job.scratch);
  if (status == USLIP_OK) {
    *wall = job.map;
  } else {
    uslip_wall_destroy(job.map);
  }
  return status;
}

void uslip_wall_destroy(uslip_wall* map) {
  if (map) {
    uslip_wall_destroy(map->field);
    uslip_wall_destroy(map->points);
    uslip_pool_release(&map->pool);
  }
}
