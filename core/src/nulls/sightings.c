/* A null on a face, a seam or a block boundary is seen from several cells. The sightings are sorted
 * along a line, which brings those of one null together. */
#include "nulls/sightings.h"

#include "base/list.h"
#include "base/status.h"

#include <stdlib.h>
#include <string.h>

static const double same_place = 1e-4; /* in cell widths */

static mat3 jacobian_from(const mat3* b_slopes, const mat3* position_slopes) {
  const mat3 inverse = mat3_inverse(position_slopes);
  mat3 jacobian;
  for (int j = 0; j < 3; ++j) {
    jacobian.column[j] = mat3_apply(b_slopes, inverse.column[j]);
  }
  return jacobian;
}

uslip_status uslip_record_sighting(uslip_context* context, uslip_null_search* search, int64_t block,
                                   vec3 place, vec3 position, const mat3* b_slopes,
                                   const mat3* position_slopes) {
  const mat3 jacobian = jacobian_from(b_slopes, position_slopes);
  if (!isfinite(mat3_unit_determinant(&jacobian))) {
    return USLIP_OK;
  }
  uslip_sighting* sightings = uslip_with_room(context, &search->pool, search->sightings,
                                              search->count, 1, &search->room, sizeof *sightings);
  USLIP_NEED(sightings);
  search->sightings = sightings;
  search->sightings[search->count++] =
      (uslip_sighting){position, jacobian, mat3_size(position_slopes), 0, place, block};
  return USLIP_OK;
}

/* `start` is where the mesh's own period begins. A sighting on the seam goes to its low side. */
static void wrap_along(double start, double period, int coordinate, uslip_sighting* sighting) {
  double* value = &sighting->position.e[coordinate];
  *value -= period * floor((*value - start + same_place * sighting->cell_size) / period);
}

static void wrap_around(double start, double period, uslip_sighting* sighting) {
  const vec3 position = sighting->position;
  const double margin =
      fmin(same_place * sighting->cell_size / hypot(position.e[0], position.e[1]), period / 4);
  const double past_middle =
      remainder(atan2(position.e[1], position.e[0]) - (start + period / 2), 2 * USLIP_PI);
  const uslip_turn back = uslip_turn_by(NULL, -period * round((past_middle + margin) / period));
  sighting->position = uslip_turn_vector(back, position);
  uslip_turn_sample(back, (uslip_output){sighting->jacobian.column, USLIP_FLOAT64}, 9, 0);
}

/* Moves each sighting into the mesh's own period. */
static void wrap_sightings(const uslip_domain* domain, uslip_sighting* sightings, int64_t count) {
  for (int c = 0; c < 3; ++c) {
    const double start = domain->edges[c][0];
    for (int64_t n = 0; n < count && domain->period[c] > 0; ++n) {
      if (uslip_period_is_distance(domain, c)) {
        wrap_along(start, domain->period[c], c, &sightings[n]);
      } else if (uslip_is_periodic_wedge(domain)) {
        wrap_around(start, domain->period[c], &sightings[n]);
      }
    }
  }
}

/* Ties are broken by content, so that the order does not depend on the threads. */
static int by_order(const void* first, const void* second) {
  const uslip_sighting* a = first;
  const uslip_sighting* b = second;
  if (a->order != b->order) {
    return a->order < b->order ? -1 : 1;
  }
  return memcmp(first, second, sizeof *a);
}

/* Averages the sightings of each null into one, and returns how many are left. */
static int64_t merge(uslip_sighting* sightings, int64_t count) {
  const vec3 line = {{0.9, 0.3821, 0.1379}}; /* along no row of any grid, and shorter than 1 */
  for (int64_t n = 0; n < count; ++n) {
    sightings[n].order = vec3_dot(sightings[n].position, line);
  }
  qsort(sightings, count, sizeof *sightings, by_order);
  int64_t kept = 0;
  for (int64_t n = 0; n < count; ++n) {
    uslip_sighting null = sightings[n];
    const double reach = same_place * null.cell_size;
    int seen = 1;
    for (int64_t m = n + 1; m < count && sightings[m].order <= null.order + reach; ++m) {
      if (sightings[m].cell_size > 0 &&
          vec3_length(vec3_subtract(sightings[m].position, null.position)) < reach) {
        null.jacobian = mat3_add(null.jacobian, sightings[m].jacobian);
        sightings[m].cell_size = 0; /* merged */
        ++seen;
      }
    }
    null.jacobian = mat3_scale(null.jacobian, 1.0 / seen);
    if (null.cell_size > 0) {
      sightings[kept++] = null;
    }
  }
  return kept;
}

int64_t uslip_merge_sightings(const uslip_domain* domain, uslip_sighting* sightings,
                              int64_t count) {
  wrap_sightings(domain, sightings, count);
  return merge(sightings, count);
}
