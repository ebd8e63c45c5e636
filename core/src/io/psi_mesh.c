#include "io/psi_mesh.h"

#include "base/vector.h"

static double snapped(double angle, double mark) {
  return fabs(angle - mark) < USLIP_PSI_SLACK ? mark : angle;
}

/* The main mesh has the fewest points. */
static uslip_positions main_scale(const uslip_psi_file b[3], int axis) {
  uslip_positions best = b[axis].scales[axis];
  for (int c = 0; c < 3; ++c) {
    const uslip_positions scale = b[c].scales[axis];
    best = scale.size < best.size ? scale : best;
  }
  return best;
}

uslip_status uslip_psi_find_nodes(uslip_context* context, uslip_pool* pool,
                                  const uslip_psi_file b[3], uslip_lattice* nodes) {
  *nodes = (uslip_lattice){.geometry = USLIP_SPHERICAL};
  for (int axis = 0; axis < 3; ++axis) {
    const uslip_positions scale = main_scale(b, axis);
    double* values = uslip_ascending(context, pool, scale);
    USLIP_NEED(values);
    double* last = &values[scale.size - 1];
    if (axis == 1) {
      *values = snapped(*values, 0);
      *last = snapped(*last, USLIP_PI);
    } else if (axis == 2) {
      *last = snapped(*last, *values + 2 * USLIP_PI);
    }
    nodes->values[axis] = values;
    nodes->size[axis] = scale.size;
  }
  return uslip_check_lattice_ranges(context, nodes);
}

uslip_status uslip_psi_check_reach(uslip_context* context, const uslip_psi_file* psi,
                                   const uslip_psi_file* other) {
  const double steps = 1.5; /* one may end half a step inside a wall, and the other outside it */
  for (int axis = 0; axis < 3; ++axis) {
    const double* first = psi->scales[axis].values;
    const double* last = first + psi->scales[axis].size - 1;
    const double low = other->scales[axis].values[0];
    const double high = other->scales[axis].values[other->scales[axis].size - 1];
    if (fabs(*first - low) > steps * (first[1] - *first) ||
        fabs(*last - high) > steps * (*last - last[-1])) {
      return USLIP_REFUSE(context,
                          "Its dim%d runs from %g to %g, not from about %g to %g. Keep only "
                          "the files of one run in a folder.",
                          axis + 1, *first, *last, low, high);
    }
  }
  return USLIP_OK;
}

static bool same_scale(uslip_positions a, uslip_positions b) {
  bool same = a.size == b.size;
  for (int64_t n = 0; same && n < a.size; ++n) {
    same = fabs(a.values[n] - b.values[n]) <= 1e-6 * (1 + fabs(a.values[n]));
  }
  return same;
}

/* Whether one point of `inner` lies between each two neighbours of `outer`. */
static bool interleaves(uslip_positions inner, uslip_positions outer) {
  bool fits = outer.size == inner.size + 1;
  for (int64_t n = 0; fits && n < inner.size; ++n) {
    fits = outer.values[n] < inner.values[n] && inner.values[n] < outer.values[n + 1];
  }
  return fits;
}

static uslip_positions face_scale(const uslip_psi_file b[3], int axis) {
  return b[axis].scales[axis];
}

static uslip_positions cell_scale(const uslip_psi_file b[3], int axis) {
  return b[(axis + 1) % 3].scales[axis];
}

/* POT3D's cells have ghosts. MAS's are centred on the main mesh, and have none. */
static bool has_ghosts(const uslip_psi_file b[3]) {
  return cell_scale(b, 0).size > face_scale(b, 0).size;
}

bool uslip_psi_is_staggered(const uslip_psi_file b[3], const uslip_lattice* nodes) {
  bool fits = true;
  for (int axis = 0; axis < 3; ++axis) {
    const uslip_positions faces = face_scale(b, axis);
    const uslip_positions cells = cell_scale(b, axis);
    fits = fits && nodes->size[axis] > 2 && same_scale(cells, b[(axis + 2) % 3].scales[axis]) &&
           (has_ghosts(b) ? interleaves(faces, cells) : interleaves(cells, faces));
  }
  return fits;
}

static uslip_status tabulate_angles(uslip_context* context, uslip_pool* pool,
                                    uslip_staggered_mesh* mesh) {
  const int64_t rows = mesh->cells[1];
  const int64_t last = mesh->cells[2];
  double* sines = uslip_pool_take(context, pool, 2 * rows + last + 1, sizeof *sines);
  USLIP_NEED(sines);
  double* cosines = sines + rows;
  double* steps = cosines + rows;
  for (int64_t j = 0; j < rows; ++j) {
    sines[j] = sin(mesh->theta[j]);
    cosines[j] = cos(mesh->theta[j]);
  }
  for (int64_t k = 1 - mesh->ghosts; k < last + mesh->ghosts; ++k) {
    steps[k] = mesh->phi[k] - mesh->phi[k - 1];
  }
  if (!mesh->ghosts) { /* the outermost faces are then repeats from the far end */
    steps[0] = steps[last - 1];
    steps[last] = steps[1];
  }
  mesh->sin_theta = sines;
  mesh->cos_theta = cosines;
  mesh->phi_steps = steps;
  return USLIP_OK;
}

uslip_status uslip_psi_stagger(uslip_context* context, uslip_pool* pool, uslip_psi_file b[3],
                               const uslip_lattice* nodes, uslip_staggered_mesh* mesh) {
  const int ghosts = has_ghosts(b);
  const int64_t steps = nodes->size[2] - 1;
  const bool closes = nodes->values[2][steps] == nodes->values[2][0] + 2 * USLIP_PI;
  *mesh = (uslip_staggered_mesh){.ghosts = ghosts,
                                 .turn = closes ? steps : 0,
                                 .r = cell_scale(b, 0).values + ghosts,
                                 .theta = cell_scale(b, 1).values + ghosts,
                                 .phi = cell_scale(b, 2).values + ghosts,
                                 .field = uslip_stored_field};
  for (int axis = 0; axis < 3; ++axis) {
    mesh->nodes[axis] = (uslip_positions){nodes->values[axis], nodes->size[axis]};
    mesh->faces[axis] = face_scale(b, axis).values;
    mesh->cells[axis] = face_scale(b, axis).size - 1;
    mesh->arrays[axis] = (uslip_mesh_array){uslip_psi_read_plane, &b[axis], b[axis].data.size};
  }
  return tabulate_angles(context, pool, mesh);
}
