/* The maps of the velocity, of B and, on a curvilinear grid, of the points, joined into one wall.
 */
#include "uslip/footpoints.h"

#include "base/processes.h"
#include "base/status.h"
#include "sample/photosphere_map.h"

static uslip_status find_place(uslip_context* context, const uslip_domain* domain,
                               uslip_line_end end, double inner_radius, uslip_wall_place* place) {
  const int number = (int)end - USLIP_FIRST_LOW_WALL;
  *place = (uslip_wall_place){.normal = number / 2, .side = number % 2};
  if (end == USLIP_INNER_SPHERE && domain->geometry == USLIP_CURVILINEAR) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Feet cannot be carried on an inner sphere within a general curvilinear "
                      "grid. Set Inner Radius to 0, or resample the grid.");
  }
  if (end == USLIP_INNER_SPHERE && inner_radius > 0 && isfinite(inner_radius)) {
    *place = (uslip_wall_place){.radius = inner_radius};
  } else if (number < 0 || end > USLIP_THIRD_HIGH_WALL ||
             !uslip_has_wall(domain, place->normal, place->side)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The grid has no wall %d. Give the end code of a line.", (int)end);
  }
  return USLIP_OK;
}

/* Across a grid that is one plane, and about a cell long. */
static vec3 direction_of_symmetry(const uslip_domain* domain) {
  const uslip_grid* grid = &domain->grids[domain->first_local];
  vec3 edges[3];
  int count = 0;
  for (int a = 0; a < 3 && domain->local_count > 0; ++a) {
    if (grid->axes[a].size > 1) {
      const int64_t next = uslip_grid_sample(grid, a == 0, a == 1, a == 2);
      edges[count++] = vec3_subtract(vec3_get(*domain->points, next), vec3_get(*domain->points, 0));
    }
  }
  vec3 across = {{0, 0, 0}};
  if (count == 2) {
    across = vec3_cross(edges[0], vec3_scale(edges[1], 1 / vec3_length(edges[1])));
  }
  uslip_share_first(&domain->processes, count == 2, &across, sizeof across);
  return across;
}

static uslip_status join_maps(uslip_context* context, const uslip_domain* domain,
                              uslip_wall_place place, uslip_wall* wall) {
  USLIP_TRY(uslip_map_wall(context, domain, place, NULL, 3, &wall->field));
  if (domain->geometry != USLIP_CURVILINEAR) {
    return USLIP_OK;
  }
  wall->symmetry = direction_of_symmetry(domain);
  return uslip_map_wall(context, domain, place, domain->points, 3, &wall->points);
}

uslip_status uslip_wall_create_for_feet(uslip_context* context, const uslip_domain* domain,
                                        uslip_line_end end, double inner_radius,
                                        const uslip_input* velocity, uslip_wall** wall) {
  *wall = NULL;
  uslip_wall_place place;
  USLIP_TRY(find_place(context, domain, end, inner_radius, &place));
  uslip_wall* made = NULL;
  USLIP_TRY(uslip_map_wall(context, domain, place, velocity, 3, &made));
  const uslip_status status = join_maps(context, domain, place, made);
  if (status == USLIP_OK) {
    *wall = made;
  } else {
    uslip_wall_destroy(made);
  }
  return status;
}
