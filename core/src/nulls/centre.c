/* B is taken to be linear along each ray from the centre to the first shell of samples. */
#include "nulls/centre.h"

#include "base/status.h"
#include "nulls/axis_cells.h"
#include "nulls/cells.h"

enum {
  MERIDIANS = 4 /* that are averaged at each pole */
};

/* Of a Jacobian of size 1. A null with less is part of a line or a surface of them. */
static const double least_determinant = 1e-10;

bool uslip_is_first_shell(const uslip_domain* domain, const uslip_axis* axis, int64_t index) {
  const int inward = axis->values[axis->known.high - 1] < axis->values[axis->known.low] ? 1 : -1;
  const int64_t innermost = inward > 0 ? axis->known.high - 1 : axis->known.low;
  const int64_t shell = innermost - inward * uslip_is_at_centre(domain->geometry, axis, innermost);
  const bool is_own = innermost >= 0 && innermost < axis->size;
  return domain->is_ball && axis->coordinate == 0 && is_own && index == shell &&
         axis->edges[0] <= domain->low[0] + axis->rounding;
}

uslip_range uslip_without_centre(const uslip_domain* domain, const uslip_axis* axis,
                                 uslip_range indices) {
  if (domain->is_ball) {
    indices.low += uslip_is_at_centre(domain->geometry, axis, indices.low);
    indices.high -= uslip_is_at_centre(domain->geometry, axis, indices.high - 1);
  }
  return indices;
}

/* Adds a sample that lies beside a place. */
static uslip_status add_sample(uslip_context* context, const uslip_null_search* search, vec3 place,
                               uslip_centre* sum, int* count) {
  const int64_t block = uslip_domain_find_block(search->domain, &place);
  if (block < 0) {
    return USLIP_OK;
  }
  uslip_range window[3];
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &search->domain->grids[block].axes[a];
    const double earlier = uslip_axis_descends(axis) ? axis->rounding : -axis->rounding;
    const int64_t before =
        uslip_count_before(axis->values, axis->size, place.e[axis->coordinate] + earlier);
    const int64_t index = uslip_min(before, axis->size - 1);
    window[a] = (uslip_range){index, index + 1};
  }
  uslip_centre own;
  USLIP_TRY(uslip_read_samples(context, search, block, window, &own.b, &own.position));
  *sum = (uslip_centre){vec3_add(sum->b, own.b), vec3_add(sum->position, own.position)};
  ++*count;
  return USLIP_OK;
}

/* The copies of a wedge, or of a plane, cancel each other's parts across the axis. */
uslip_status uslip_sample_centre(uslip_context* context, const uslip_null_search* search,
                                 uslip_centre* centre) {
  const uslip_domain* domain = search->domain;
  *centre = (uslip_centre){{{0}}, {{0}}};
  int count = 0;
  for (int n = 0; n < 2 * MERIDIANS; ++n) {
    const int meridian = n / 2;
    const vec3 place = {{domain->low[0], n % 2 ? domain->high[1] : domain->low[1],
                         domain->low[2] + domain->period[2] * meridian / MERIDIANS}};
    USLIP_TRY(add_sample(context, search, place, centre, &count));
  }
  const bool has_copies = domain->symmetric[2] || uslip_is_periodic_wedge(domain);
  for (int c = 0; c < 3; ++c) {
    const double share = has_copies && c < 2 ? 0 : 1.0 / count;
    centre->b.e[c] *= share;
    centre->position.e[c] *= share;
  }
  return USLIP_OK;
}

/* A function of the base's two coordinates alone. */
static uslip_trilinear changes_from(vec3 apex, const vec3 base[4]) {
  uslip_trilinear changes;
  for (int n = 0; n < 8; ++n) {
    changes.corner[n] = vec3_subtract(base[n % 4], apex);
  }
  return changes;
}

/* Along the base and along the ray. The first two shrink towards the apex, but alike for B and for
 * the position, so the Jacobian is the same all along a ray. */
static mat3 slopes_on_base(const uslip_trilinear* changes, vec3 at) {
  mat3 slopes = uslip_trilinear_slopes(changes, at);
  slopes.column[2] = uslip_trilinear_value(changes, at);
  return slopes;
}

/* At a share t of the way to the base, B is B0 + t D. As a trilinear cell, that has a singular face
 * at the apex, which is just where a symmetric field has its null. So the zeros of D + B0 / t are
 * sought instead, from t = 1 until the second term is the larger. */
uslip_status uslip_search_pyramid(uslip_context* context, uslip_null_search* search, int64_t block,
                                  const uslip_centre* centre, const vec3 b[4],
                                  const vec3 positions[4], bool is_triangle) {
  const uslip_trilinear changes = changes_from(centre->b, b);
  const uslip_trilinear rays = changes_from(centre->position, positions);
  const double strength = vec3_length(centre->b);
  double farthest = strength;
  for (int n = 0; n < 4; ++n) {
    farthest = fmax(farthest, vec3_length(changes.corner[n]));
  }
  const vec3 axis = {{0, 0, 1}}; /* leads to a ray that every wedge has */
  const vec3 rise = vec3_scale(strength > 0 ? vec3_unit(centre->b) : axis, farthest);
  uslip_trilinear cell;
  for (int n = 0; n < 4; ++n) {
    cell.corner[n] = b[n];
    cell.corner[n + 4] = vec3_add(b[n], vec3_scale(rise, 2));
  }
  const uslip_zeros zeros = uslip_trilinear_zeros(&cell);
  search->degenerate_cells += zeros.degenerate;
  for (int n = 0; n < zeros.count; ++n) {
    const vec3 at = zeros.at[n];
    const double share = strength > 0 ? strength / (strength + 2 * farthest * at.e[2]) : 0;
    const mat3 b_slopes = slopes_on_base(&changes, at);
    const mat3 position_slopes = slopes_on_base(&rays, at);
    const vec3 position = vec3_add(centre->position, vec3_scale(position_slopes.column[2], share));
    if (is_triangle && at.e[0] + at.e[1] > 1 + 1e-6) {
      continue;
    }
    if (!(fabs(mat3_unit_determinant(&b_slopes)) > least_determinant)) {
      ++search->degenerate_cells;
      continue;
    }
    USLIP_TRY(uslip_record_sighting(context, search, block,
                                    uslip_coordinates_at(USLIP_SPHERICAL, position), position,
                                    &b_slopes, &position_slopes));
  }
  return USLIP_OK;
}

/* The base is a window of two samples along each angle that the field varies with. */
static uslip_status search_below(uslip_context* context, uslip_null_search* search, int64_t block,
                                 const uslip_centre* centre, const uslip_range base[3]) {
  vec3 b[4];
  vec3 positions[4];
  USLIP_TRY(uslip_read_samples(context, search, block, base, b, positions));
  if (!search->plane) {
    return uslip_search_pyramid(context, search, block, centre, b, positions, false);
  }
  return uslip_search_triangle(context, search, block, (vec3[]){centre->b, b[0], b[1]},
                               (vec3[]){centre->position, positions[0], positions[1]});
}

static uslip_status search_shell(uslip_context* context, uslip_null_search* search, int64_t block,
                                 const uslip_range samples[3], int64_t shell) {
  const uslip_grid* grid = &search->domain->grids[block];
  const int polar = uslip_grid_axis_of(grid, 1);
  const int around = uslip_grid_axis_of(grid, 2);
  const int meridians = search->plane ? 1 : 2;
  uslip_centre centre;
  USLIP_TRY(uslip_sample_centre(context, search, &centre));
  uslip_range base[3];
  base[uslip_grid_axis_of(grid, 0)] = (uslip_range){shell, shell + 1};
  for (int64_t j = samples[polar].low; j + 1 < samples[polar].high; ++j) {
    const bool is_wedge = uslip_is_on_polar_axis(grid->geometry, &grid->axes[polar], j) ||
                          uslip_is_on_polar_axis(grid->geometry, &grid->axes[polar], j + 1);
    base[polar] = (uslip_range){j, j + 2};
    for (int64_t k = samples[around].low; k + meridians <= samples[around].high && !is_wedge; ++k) {
      base[around] = (uslip_range){k, k + meridians};
      USLIP_TRY(search_below(context, search, block, &centre, base));
    }
  }
  return USLIP_OK;
}

uslip_status uslip_search_at_centre(uslip_context* context, uslip_null_search* search,
                                    int64_t block, const uslip_range samples[3]) {
  const uslip_grid* grid = &search->domain->grids[block];
  const int radial = uslip_grid_axis_of(grid, 0);
  for (int64_t i = samples[radial].low; i < samples[radial].high; ++i) {
    if (uslip_is_first_shell(search->domain, &grid->axes[radial], i)) {
      return search_shell(context, search, block, samples, i);
    }
  }
  return USLIP_OK;
}
