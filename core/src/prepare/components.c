#include "base/status.h"
#include "domain/domain.h"
#include "uslip/prepare.h"

static bool has_standard_order(const uslip_grid* grid) {
  return grid->axes[0].coordinate == 0 && grid->axes[1].coordinate == 1;
}

/* Into the standard order, with theta southward. */
static void arrange(const uslip_grid* grid, bool follow_axes, bool northward,
                    uslip_output vectors) {
  for (int64_t sample = 0; sample < uslip_grid_samples(grid); ++sample) {
    const vec3 given = vec3_get(uslip_as_input(vectors), sample);
    vec3 arranged = given;
    for (int a = 0; a < 3 && follow_axes; ++a) {
      arranged.e[grid->axes[a].coordinate] = given.e[a];
    }
    arranged.e[1] *= northward ? -1 : 1;
    vec3_set(vectors, sample, arranged);
  }
}

/* The mesh's own phi is kept where it has one, since a point on the axis has no other. */
static vec3 coordinates_in(uslip_geometry basis, const uslip_grid* grid, int64_t sample) {
  if (grid->geometry == USLIP_CURVILINEAR) {
    return uslip_coordinates_at(basis, vec3_get(grid->points, sample));
  }
  const int64_t row = sample / grid->axes[0].size;
  const int64_t index[3] = {sample % grid->axes[0].size, row % grid->axes[1].size,
                            row / grid->axes[1].size};
  const vec3 own = uslip_grid_coordinates(grid, index);
  vec3 coordinates = uslip_coordinates_at(basis, uslip_position_at(grid->geometry, own));
  if (grid->geometry != USLIP_CARTESIAN) {
    coordinates.e[uslip_azimuth_of(basis)] = own.e[uslip_azimuth_of(grid->geometry)];
  }
  return coordinates;
}

static uslip_status rotate(uslip_context* context, const uslip_grid* grid, uslip_geometry basis,
                           uslip_output vectors) {
  if (basis == grid->geometry) {
    uslip_lattice lattice = {.geometry = basis};
    for (int a = 0; a < 3; ++a) {
      lattice.size[a] = grid->axes[a].size;
      lattice.values[a] = grid->axes[a].values;
      lattice.coordinate[a] = grid->axes[a].coordinate;
    }
    return uslip_lattice_to_cartesian(context, &lattice, vectors);
  }
  for (int64_t sample = 0; sample < uslip_grid_samples(grid) && basis != USLIP_CARTESIAN;
       ++sample) {
    const uslip_basis units = uslip_basis_at(basis, coordinates_in(basis, grid, sample));
    vec3_set(vectors, sample, uslip_from_basis(&units, vec3_get(uslip_as_input(vectors), sample)));
  }
  return USLIP_OK;
}

uslip_status uslip_domain_to_cartesian(uslip_context* context, const uslip_domain* domain,
                                       const uslip_components* components,
                                       const uslip_output* vectors) {
  const uslip_geometry basis =
      components->basis == USLIP_AUTOMATIC ? domain->geometry : components->basis;
  if (basis < USLIP_CARTESIAN || basis > USLIP_CYLINDRICAL) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The mesh is neither Cartesian, spherical nor cylindrical, so it does not "
                      "show which basis the components use. Choose the Basis.");
  }
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_grid* grid = &domain->grids[domain->first_local + n];
    const bool permuted = basis == grid->geometry && !has_standard_order(grid);
    if (permuted && components->order == USLIP_UNKNOWN_ORDER) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "The mesh's axes are in the order %s, %s, %s, and the components may be in "
                        "that order or the standard one. Choose the Component Order.",
                        uslip_coordinate_name(basis, grid->axes[0].coordinate),
                        uslip_coordinate_name(basis, grid->axes[1].coordinate),
                        uslip_coordinate_name(basis, grid->axes[2].coordinate));
    }
    arrange(grid, permuted && components->order == USLIP_AXIS_ORDER,
            components->northward && basis == USLIP_SPHERICAL, vectors[n]);
    USLIP_TRY(rotate(context, grid, basis, vectors[n]));
  }
  return USLIP_OK;
}
