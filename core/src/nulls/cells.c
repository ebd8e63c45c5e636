/* Position is interpolated with the same weights as B, which makes the method exact for a linear
 * field on any grid. The samples around the cell serve for a smoother Jacobian. */
#include "nulls/cells.h"

#include "base/status.h"
#include "domain/collapse.h"
#include "nulls/plane.h"

/* A cell and the layer of samples around it, as far as the domain goes. */
typedef struct {
  uslip_range window[3];
  const int64_t* first;
  vec3 b[64];
  vec3 positions[64];
} surroundings;

uslip_status uslip_read_samples(uslip_context* context, const uslip_null_search* search,
                                int64_t block, const uslip_range window[3], vec3* b,
                                vec3* positions) {
  const uslip_domain* domain = search->domain;
  USLIP_TRY(uslip_domain_read_window(context, domain, block, window, domain->b, 3, (double*)b));
  if (domain->geometry == USLIP_CURVILINEAR) {
    return uslip_domain_read_window(context, domain, block, window, domain->points, 3,
                                    (double*)positions);
  }
  int64_t at[3];
  for (at[2] = window[2].low; at[2] < window[2].high; ++at[2]) {
    for (at[1] = window[1].low; at[1] < window[1].high; ++at[1]) {
      for (at[0] = window[0].low; at[0] < window[0].high; ++at[0]) {
        *b = uslip_vector_to_frame(domain->frame, *b);
        ++b;
        *positions++ =
            uslip_position_at(domain->geometry, uslip_grid_coordinates(&domain->grids[block], at));
      }
    }
  }
  return USLIP_OK;
}

static vec3 nearest_value(const surroundings* around, const vec3* values, const int64_t index[3]) {
  int64_t sample = 0;
  for (int a = 2; a >= 0; --a) {
    const uslip_range window = around->window[a];
    sample = sample * uslip_range_length(window) +
             uslip_clamp(index[a], window.low, window.high - 1) - window.low;
  }
  return values[sample];
}

/* One step beyond the end of the domain, a parabola keeps the differences second-order. */
static vec3 continued_value(const surroundings* around, const vec3* values, int64_t index[3],
                            int axis) {
  const uslip_range window = around->window[axis];
  const int inward = (index[axis] < window.low) - (index[axis] >= window.high);
  if (inward == 0 || uslip_range_length(window) < 3) {
    return nearest_value(around, values, index);
  }
  static const double weights[3] = {3, -3, 1};
  vec3 sum = {{0, 0, 0}};
  for (int n = 0; n < 3; ++n) {
    index[axis] += inward;
    sum = vec3_add(sum, vec3_scale(nearest_value(around, values, index), weights[n]));
  }
  return sum;
}

/* The values on the cell's corners, after moving `step` along one axis. */
static uslip_trilinear corners_of(const surroundings* around, const vec3* values, int axis,
                                  int step) {
  uslip_trilinear cell;
  for (int n = 0; n < 8; ++n) {
    int64_t index[3];
    for (int a = 0; a < 3; ++a) {
      index[a] = around->first[a] + (n >> a & 1) + (a == axis ? step : 0);
    }
    cell.corner[n] = continued_value(around, values, index, axis);
  }
  return cell;
}

/* Central differences on the corners, interpolated. Unlike the trilinear function's own slopes,
 * they are second-order accurate and the same from both sides of a face. */
static mat3 smooth_slopes(const surroundings* around, const vec3* values, vec3 at) {
  mat3 slopes;
  for (int a = 0; a < 3; ++a) {
    const uslip_trilinear ahead = corners_of(around, values, a, 1);
    const uslip_trilinear behind = corners_of(around, values, a, -1);
    slopes.column[a] = vec3_scale(
        vec3_subtract(uslip_trilinear_value(&ahead, at), uslip_trilinear_value(&behind, at)), 0.5);
  }
  return slopes;
}

static bool is_across(const uslip_null_search* search, const uslip_grid* grid, int axis) {
  return search->domain->symmetric[grid->axes[axis].coordinate];
}

static vec3 coordinates_within(const uslip_null_search* search, const uslip_grid* grid,
                               const int64_t first[3], vec3 at) {
  vec3 coordinates = {{0, 0, 0}};
  for (int a = 0; a < 3; ++a) {
    const double* values = grid->axes[a].values + first[a];
    coordinates.e[grid->axes[a].coordinate] =
        values[0] + at.e[a] * (values[is_across(search, grid, a) ? 0 : 1] - values[0]);
  }
  return coordinates;
}

/* Whether B is radial on a cell's outer face and passes through zero there, as on a source surface.
 * That is a line of nulls, which interpolation would break into a string of false ones. */
static bool has_neutral_line(const uslip_trilinear* b, const uslip_trilinear* positions, int radial,
                             int face_corners) {
  const int across = 1 << radial;
  const int outer = vec3_length(positions->corner[across]) > vec3_length(positions->corner[0]);
  bool outward = false;
  bool inward = false;
  for (int n = 0; n < 8 && face_corners > 0; ++n) {
    if ((n >> radial & 1) == outer) {
      const vec3 up = vec3_scale(positions->corner[n], 1 / vec3_length(positions->corner[n]));
      const double rounding = 1e-5 * vec3_length(b->corner[n ^ across]);
      if (!(vec3_length(vec3_cross(up, b->corner[n])) <= rounding)) {
        return false;
      }
      outward = outward || vec3_dot(up, b->corner[n]) >= -rounding;
      inward = inward || vec3_dot(up, b->corner[n]) <= rounding;
      --face_corners;
    }
  }
  return outward && inward;
}

uslip_zeros uslip_cell_zeros(const uslip_null_search* search, int64_t block,
                             const uslip_trilinear* b, const uslip_trilinear* positions,
                             bool is_prism) {
  const uslip_grid* grid = &search->domain->grids[block];
  if (grid->geometry == USLIP_SPHERICAL && !search->plane &&
      has_neutral_line(b, positions, is_prism ? 2 : uslip_grid_axis_of(grid, 0),
                       is_prism ? 3 : 4)) {
    return (uslip_zeros){.degenerate = true};
  }
  return uslip_trilinear_zeros(b);
}

static void thicken(const uslip_plane* plane, const uslip_grid* grid, surroundings* around) {
  const int across = uslip_grid_axis_of(grid, plane->coordinate);
  int count = 1;
  int stride = 1;
  for (int a = 0; a < 3; ++a) {
    stride = a == across ? count : stride;
    count *= (int)uslip_range_length(around->window[a]);
  }
  uslip_thicken(plane, count, stride, around->b, around->positions);
  around->window[across].high = 2;
}

/* Whether the cells beside a plane are left to centre.h, or to wedges.h, which takes no curvilinear
 * plane. */
static bool is_singular(const uslip_null_search* search, const uslip_axis* axis, int64_t index) {
  const uslip_domain* domain = search->domain;
  return (domain->is_ball && uslip_is_at_centre(domain->geometry, axis, index)) ||
         (!(search->plane && domain->points) && uslip_plane_is_on_axis(domain, axis, index));
}

/* Searches the cell whose first corner has these indices. */
static uslip_status search_cell(uslip_context* context, uslip_null_search* search, int64_t block,
                                const int64_t first[3]) {
  const uslip_grid* grid = &search->domain->grids[block];
  surroundings around = {.first = first};
  bool owned = true;
  for (int a = 0; a < 3; ++a) {
    if (is_across(search, grid, a)) {
      around.window[a] = (uslip_range){0, 1};
      continue;
    }
    if (is_singular(search, &grid->axes[a], first[a]) ||
        is_singular(search, &grid->axes[a], first[a] + 1)) {
      return USLIP_OK;
    }
    around.window[a] =
        uslip_range_overlap((uslip_range){first[a] - 1, first[a] + 3}, grid->axes[a].known);
    owned = owned && first[a] >= 0 && first[a] < grid->axes[a].size - !search->domain->cell_centred;
  }
  USLIP_TRY(uslip_read_samples(context, search, block, around.window, around.b, around.positions));
  if (search->plane) {
    thicken(search->plane, grid, &around);
  }
  const uslip_trilinear b = corners_of(&around, around.b, 0, 0);
  const uslip_trilinear positions = corners_of(&around, around.positions, 0, 0);
  const uslip_zeros zeros = uslip_cell_zeros(search, block, &b, &positions, false);
  search->degenerate_cells += zeros.degenerate && owned;
  for (int n = 0; n < zeros.count; ++n) {
    const vec3 at = zeros.at[n];
    const mat3 own = uslip_trilinear_slopes(&b, at);
    const mat3 smooth = smooth_slopes(&around, around.b, at);
    /* A null's sign is that of the cell's own field, or close pairs would not be opposite. */
    const bool agree = mat3_unit_determinant(&own) * mat3_unit_determinant(&smooth) > 0;
    const mat3 position_slopes = agree ? smooth_slopes(&around, around.positions, at)
                                       : uslip_trilinear_slopes(&positions, at);
    USLIP_TRY(uslip_record_sighting(
        context, search, block, coordinates_within(search, grid, first, at),
        uslip_trilinear_value(&positions, at), agree ? &smooth : &own, &position_slopes));
  }
  return USLIP_OK;
}

static uslip_status search_plane(uslip_context* context, uslip_null_search* search, int64_t block,
                                 const uslip_range window[3], vec3* b) {
  const uslip_domain* domain = search->domain;
  const uslip_plane* plane = search->plane;
  USLIP_TRY(uslip_domain_read_window(context, domain, block, window, domain->b, 3, (double*)b));
  const int across = uslip_grid_axis_of(&domain->grids[block], plane->coordinate);
  const int fast = across == 0;
  const int slow = 3 - across - fast;
  const int64_t row = uslip_range_length(window[fast]);
  const int64_t rows = uslip_range_length(window[slow]);
  for (int64_t n = 0; n < row * rows; ++n) {
    b[n] = (vec3){{vec3_dot(b[n], plane->along[0]), vec3_dot(b[n], plane->along[1]), 0}};
  }
  for (int64_t j = 0; j + 1 < rows; ++j) {
    for (int64_t i = 0; i + 1 < row; ++i) {
      if (uslip_may_vanish(b + i + j * row, row, 0)) {
        int64_t first[3] = {0, 0, 0};
        first[fast] = window[fast].low + i;
        first[slow] = window[slow].low + j;
        USLIP_TRY(search_cell(context, search, block, first));
      }
    }
  }
  return USLIP_OK;
}

uslip_status uslip_search_cells(uslip_context* context, uslip_null_search* search, int64_t block,
                                const uslip_range window[3], vec3* b) {
  if (search->plane) {
    return search_plane(context, search, block, window, b);
  }
  USLIP_TRY(uslip_domain_read_window(context, search->domain, block, window, search->domain->b, 3,
                                     (double*)b));
  const int64_t row = uslip_range_length(window[0]);
  const int64_t plane = row * uslip_range_length(window[1]);
  for (int64_t k = 0; k + 1 < uslip_range_length(window[2]); ++k) {
    for (int64_t j = 0; j + 1 < uslip_range_length(window[1]); ++j) {
      for (int64_t i = 0; i + 1 < row; ++i) {
        if (uslip_may_vanish(b + i + j * row + k * plane, row, plane)) {
          const int64_t first[3] = {window[0].low + i, window[1].low + j, window[2].low + k};
          USLIP_TRY(search_cell(context, search, block, first));
        }
      }
    }
  }
  return USLIP_OK;
}
