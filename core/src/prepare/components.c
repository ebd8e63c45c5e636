/* Turning a domain's vectors from another code's components into Cartesian ones. */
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

/* Another basis than the mesh's own shares the centre and the axis of a sphere or a cylinder. */
static const uslip_frame* frame_of_basis(const uslip_grid* grid) {
  return uslip_azimuth_of(grid->geometry) >= 0 ? grid->frame : NULL;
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
  if (grid->geometry == USLIP_CARTESIAN) {
    return uslip_coordinates_at(basis, uslip_point_to_world(grid->frame, own));
  }
  vec3 coordinates = uslip_coordinates_at(basis, uslip_position_at(grid->geometry, own));
  coordinates.e[uslip_azimuth_of(basis)] = own.e[uslip_azimuth_of(grid->geometry)];
  return coordinates;
}

static uslip_status rotate_from_own(uslip_context* context, const uslip_grid* grid,
                                    uslip_output vectors) {
  uslip_lattice lattice = {.geometry = grid->geometry};
  for (int a = 0; a < 3; ++a) {
    lattice.size[a] = grid->axes[a].size;
    lattice.values[a] = grid->axes[a].values;
    lattice.coordinate[a] = grid->axes[a].coordinate;
  }
  USLIP_TRY(uslip_lattice_to_cartesian(context, &lattice, vectors));
  uslip_vectors_to_world(grid->frame, vectors, uslip_grid_samples(grid));
  return USLIP_OK;
}

static void rotate_from_other(const uslip_grid* grid, uslip_geometry basis, uslip_output vectors) {
  for (int64_t sample = 0; sample < uslip_grid_samples(grid) && basis != USLIP_CARTESIAN;
       ++sample) {
    const uslip_basis units =
        uslip_basis_in(basis, frame_of_basis(grid), coordinates_in(basis, grid, sample));
    vec3_set(vectors, sample, uslip_from_basis(&units, vec3_get(uslip_as_input(vectors), sample)));
  }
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
  /* On a turned box, "Cartesian" means the world's axes. Only numbered components are the box's. */
  const bool on_turned_box = basis == USLIP_CARTESIAN && domain->frame;
  const bool is_own =
      basis == domain->geometry && (!on_turned_box || components->basis == USLIP_AUTOMATIC);
  if (is_own && on_turned_box && components->order != USLIP_AXIS_ORDER) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The box is turned, so the components may be along x, y and z or along its "
                      "edges. Choose the Basis, or for the edges the Component Order of the axes.");
  }
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_grid* grid = &domain->grids[domain->first_local + n];
    const bool permuted = is_own && !has_standard_order(grid);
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
    if (is_own) {
      USLIP_TRY(rotate_from_own(context, grid, vectors[n]));
    } else {
      rotate_from_other(grid, basis, vectors[n]);
    }
  }
  return USLIP_OK;
}
