#include "io/staggered_faces.h"

#include "base/values.h"

enum {
  REACH = 4 /* of the widest chain: a wall's curl, from the edges inside it, from a potential */
};

uslip_status uslip_faces_start(uslip_context* context, uslip_pool* pool,
                               const uslip_staggered_mesh* mesh, const uslip_window* window,
                               uslip_faces* faces) {
  *faces = (uslip_faces){.context = context, .mesh = *mesh};
  const int64_t rows_after = mesh->nodes[1].size - window->first[1] - window->size[1];
  const int64_t first[2] = {window->first[0],
                            uslip_theta_falls(mesh) ? rows_after : window->first[1]};
  for (int c = 0; c < 3; ++c) {
    uslip_held_planes* held = &faces->held[c];
    for (int axis = 0; axis < 2; ++axis) {
      const int64_t end = first[axis] + window->size[axis] + REACH;
      held->part.first[axis] = uslip_max(0, first[axis] - REACH);
      held->part.size[axis] = uslip_min(end, mesh->arrays[c].size[axis]) - held->part.first[axis];
    }
    held->part.size[2] = 1;
    for (int slot = 0; slot < USLIP_HELD_PLANES; ++slot) {
      held->index[slot] = -1;
      held->values[slot] = uslip_pool_take_zeroed(
          context, pool, held->part.size[0] * held->part.size[1], sizeof(double));
      USLIP_NEED(held->values[slot]);
    }
  }
  return USLIP_OK;
}

static double stored_r(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const int ghosts = faces->mesh.ghosts;
  return uslip_stored(faces, 0, i, j + ghosts, uslip_within_turn(faces, k) + ghosts);
}

static double stored_theta(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const int ghosts = faces->mesh.ghosts;
  return uslip_stored(faces, 1, i + ghosts, j, uslip_within_turn(faces, k) + ghosts);
}

static double stored_phi(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const int ghosts = faces->mesh.ghosts;
  return uslip_stored(faces, 2, i + ghosts, j + ghosts, uslip_within_turn(faces, k));
}

const uslip_mesh_function uslip_stored_field[3] = {stored_r, stored_theta, stored_phi};

double uslip_southward_slope(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const uslip_staggered_mesh* mesh = &faces->mesh;
  return (mesh->field[0](faces, i, j, k) - mesh->field[0](faces, i, j - 1, k)) /
         (mesh->theta[j] - mesh->theta[j - 1]);
}

double uslip_eastward_slope(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const uslip_staggered_mesh* mesh = &faces->mesh;
  return (mesh->field[0](faces, i, j, k) - mesh->field[0](faces, i, j, k - 1)) /
         (mesh->sin_theta[j] * mesh->phi_steps[k]);
}
