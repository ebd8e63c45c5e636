/* The nulls of the cells that meet on the polar axis. Each is a prism with one edge on the axis,
 * which is half of a six-sided cell: the trilinear method then has no singular face. */
#include "nulls/wedges.h"

#include "base/status.h"
#include "nulls/axis_cells.h"
#include "nulls/axis_jacobian.h"
#include "nulls/cells.h"
#include "nulls/centre.h"
#include "nulls/plane_axis.h"

enum {
  MERIDIANS = 4 /* that are averaged for the axis */
};

typedef uslip_field_sample sample;

/* An end of a coordinate at which the polar axis may lie. */
typedef struct {
  int polar;
  int end;
  int around;  /* the coordinate that goes round the axis */
  double turn; /* its change in one turn */
} pole_site;

/* The mean of the domain's last ring. All wedges share it, so there is no crack between them even
 * if the ring is off the axis, or is on it but has several values. */
static uslip_status sample_axis(uslip_context* context, const uslip_null_search* search, vec3 place,
                                const pole_site* pole, sample* mean) {
  const uslip_domain* domain = search->domain;
  place.e[pole->polar] = (pole->end ? domain->high : domain->low)[pole->polar];
  sample sum = {{{0}}, {{0}}};
  int count = 0;
  for (int n = 0; n < MERIDIANS; ++n) {
    place.e[pole->around] = domain->low[pole->around] + pole->turn * n / MERIDIANS;
    sample next = {{{0}}, {{0}}};
    bool found = false;
    USLIP_TRY(uslip_sample_place(context, search, place, &next, &found));
    sum = (sample){vec3_add(sum.b, next.b), vec3_add(sum.position, next.position)};
    count += found;
  }
  *mean = (sample){vec3_scale(sum.b, 1.0 / count), vec3_scale(sum.position, 1.0 / count)};
  return USLIP_OK;
}

/* The first two coordinates lead from the axis to the ring's two samples; the third runs along it.
 * `ring` is in the order of a window that is one sample thick. */
static uslip_trilinear prism(vec3 low_apex, vec3 high_apex, const vec3 ring[4], bool phi_first) {
  uslip_trilinear cell;
  for (int end = 0; end < 2; ++end) {
    vec3* corner = cell.corner + 4 * end;
    corner[0] = end ? high_apex : low_apex;
    corner[1] = ring[phi_first ? 2 * end : end];
    corner[2] = ring[phi_first ? 2 * end + 1 : end + 2];
    corner[3] = vec3_subtract(vec3_add(corner[1], corner[2]), corner[0]);
  }
  return cell;
}

static uslip_status search_wedge(uslip_context* context, uslip_null_search* search, int64_t block,
                                 const uslip_range window[3], const sample apex[2],
                                 bool phi_first) {
  vec3 ring_b[4];
  vec3 ring_positions[4];
  USLIP_TRY(uslip_read_samples(context, search, block, window, ring_b, ring_positions));
  const uslip_trilinear b = prism(apex[0].b, apex[1].b, ring_b, phi_first);
  const uslip_trilinear positions =
      prism(apex[0].position, apex[1].position, ring_positions, phi_first);
  const int64_t first = search->count;
  USLIP_TRY(uslip_search_axis_cell(context, search, block, &b, &positions, true));
  /* A position does not tell curvilinear coordinates, so the middle of the window stands in. */
  for (int64_t n = first; n < search->count && search->domain->points; ++n) {
    for (int a = 0; a < 3; ++a) {
      const uslip_axis* axis = &search->domain->grids[block].axes[a];
      search->sightings[n].place.e[axis->coordinate] =
          (axis->values[window[a].low] + axis->values[window[a].high - 1]) / 2;
    }
  }
  return USLIP_OK;
}

/* The window is two samples of the first shell of a ball. */
static uslip_status search_down_to_centre(uslip_context* context, uslip_null_search* search,
                                          int64_t block, const uslip_range window[3],
                                          const sample* on_axis) {
  uslip_centre centre;
  USLIP_TRY(uslip_sample_centre(context, search, &centre));
  vec3 b[3] = {on_axis->b};
  vec3 at[3] = {on_axis->position};
  USLIP_TRY(uslip_read_samples(context, search, block, window, b + 1, at + 1));
  return uslip_search_pyramid(context, search, block, &centre, uslip_parallelogram(b).corner,
                              uslip_parallelogram(at).corner, true);
}

static uslip_status search_at_pole(uslip_context* context, uslip_null_search* search, int64_t block,
                                   const uslip_range samples[3], const pole_site* pole) {
  const uslip_grid* grid = &search->domain->grids[block];
  const int polar = uslip_grid_axis_of(grid, pole->polar);
  const int around = uslip_grid_axis_of(grid, pole->around);
  const int along = 3 - polar - around;
  int64_t at[3] = {0, 0, 0};
  int64_t nearest = 0;
  if (!uslip_find_ring(search->domain, grid, polar, pole->end, &nearest, &at[polar]) ||
      at[polar] < samples[polar].low || at[polar] >= samples[polar].high) {
    return USLIP_OK;
  }
  const uslip_range levels =
      uslip_without_centre(search->domain, &grid->axes[along], samples[along]);
  const uslip_range meridians = samples[around];
  uslip_range window[3];
  window[polar] = (uslip_range){at[polar], at[polar] + 1};
  sample apex[2] = {{{{0}}, {{0}}}};
  for (at[along] = levels.low; at[along] < levels.high; ++at[along]) {
    apex[0] = apex[1];
    USLIP_TRY(sample_axis(context, search, uslip_grid_coordinates(grid, at), pole, &apex[1]));
    const bool is_first = uslip_is_first_shell(search->domain, &grid->axes[along], at[along]);
    for (int64_t k = meridians.low; k + 1 < meridians.high; ++k) {
      window[around] = (uslip_range){k, k + 2};
      window[along] = (uslip_range){at[along], at[along] + 1};
      USLIP_TRY(is_first ? search_down_to_centre(context, search, block, window, &apex[1])
                         : USLIP_OK);
      if (--window[along].low >= levels.low) {
        USLIP_TRY(search_wedge(context, search, block, window, apex, around < along));
      }
    }
  }
  return USLIP_OK;
}

static uslip_status search_at_sides(uslip_context* context, uslip_null_search* search,
                                    int64_t block, const uslip_range samples[3]) {
  for (int n = 0; n < 6; ++n) {
    const uslip_side* side = &search->domain->sides[n / 2][n % 2];
    const pole_site pole = {n / 2, n % 2, side->around, search->domain->period[side->around]};
    USLIP_TRY(side->is_axis ? search_at_pole(context, search, block, samples, &pole) : USLIP_OK);
  }
  return USLIP_OK;
}

uslip_status uslip_search_wedges(uslip_context* context, uslip_null_search* search, int64_t block,
                                 const uslip_range samples[3]) {
  const uslip_geometry geometry = search->domain->geometry;
  const int poles = geometry == USLIP_SPHERICAL ? 2 : geometry == USLIP_CYLINDRICAL ? 1 : 0;
  const int64_t first = search->count;
  for (int end = 0; end < poles; ++end) {
    const pole_site pole = {uslip_polar_coordinate_of(geometry), end, uslip_azimuth_of(geometry),
                            2 * USLIP_PI};
    USLIP_TRY(search->plane ? uslip_search_plane_at_pole(context, search, block, samples, end)
                            : search_at_pole(context, search, block, samples, &pole));
  }
  USLIP_TRY(search->domain->is_ball ? uslip_search_at_centre(context, search, block, samples)
                                    : USLIP_OK);
  USLIP_TRY(search->plane ? USLIP_OK : search_at_sides(context, search, block, samples));
  for (int64_t n = first; n < search->count; ++n) {
    USLIP_TRY(uslip_fit_axis_jacobian(context, search, &search->sightings[n]));
  }
  return USLIP_OK;
}
