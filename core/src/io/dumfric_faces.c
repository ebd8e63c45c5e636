#include "io/dumfric_faces.h"

#include "base/vector.h"

enum {
  REACH = 4 /* of the widest chain: a wall's curl, from the edges inside it, from the potential */
};

static uslip_status find_centres(uslip_context* context, uslip_pool* pool, uslip_faces* faces) {
  const int64_t* cells = faces->cells;
  const uslip_positions* nodes = faces->mesh->nodes;
  double* r = uslip_pool_take(context, pool, cells[0] + cells[2] + 4 * cells[1] + 5, sizeof *r);
  USLIP_NEED(r);
  faces->r = ++r;
  for (int64_t i = 0; i < cells[0]; ++i) {
    r[i] = sqrt(nodes[0].values[i]) * sqrt(nodes[0].values[i + 1]);
  }
  r[-1] = r[0] * nodes[0].values[0] / nodes[0].values[1];
  r[cells[0]] = r[cells[0] - 1] * nodes[0].values[cells[0]] / nodes[0].values[cells[0] - 1];

  double* phi = r + cells[0] + 2;
  faces->phi = phi;
  for (int64_t k = -1; k <= cells[2]; ++k) {
    phi[k] = nodes[2].values[0] + 2 * USLIP_PI * (k + 0.5) / cells[2];
  }

  double* theta = phi + cells[2] + 1;
  double* sines = theta + cells[1];
  double* cosines = sines + cells[1];
  double* node_sines = cosines + cells[1];
  for (int64_t j = 0; j < cells[1]; ++j) {
    cosines[j] = (cos(nodes[1].values[j]) + cos(nodes[1].values[j + 1])) / 2;
    theta[j] = acos(cosines[j]);
    sines[j] = sin(theta[j]);
    node_sines[j] = sin(nodes[1].values[j]);
  }
  faces->theta = theta;
  faces->sin_theta = sines;
  faces->cos_theta = cosines;
  faces->node_sin_theta = node_sines;
  return USLIP_OK;
}

uslip_status uslip_faces_start(uslip_context* context, uslip_dumfric_mesh* mesh,
                               const uslip_window_request* request, uslip_faces* faces) {
  *faces = (uslip_faces){.context = context, .mesh = mesh};
  for (int axis = 0; axis < 3; ++axis) {
    faces->cells[axis] = mesh->nodes[axis].size - 1;
  }
  const uslip_window* window = &request->window;
  const int64_t first[2] = {window->first[0],
                            mesh->nodes[1].size - window->first[1] - window->size[1]};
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
          context, request->scratch, held->part.size[0] * held->part.size[1], sizeof(double));
      USLIP_NEED(held->values[slot]);
    }
  }
  return find_centres(context, request->scratch, faces);
}

/* An item of one of the file's arrays. A few neighbouring planes are in use at a time, and for the
 * poles also those half a turn away, so each half of the turn has slots of its own. */
static inline double stored(uslip_faces* faces, int array, int64_t i, int64_t j, int64_t k) {
  uslip_held_planes* held = &faces->held[array];
  const int slot = (int)(k & 3) + (2 * k >= faces->cells[2] ? 4 : 0);
  if (held->index[slot] != k && faces->status == USLIP_OK) {
    held->index[slot] = held->part.first[2] = k;
    faces->status = uslip_netcdf_read_plane(faces->context, &faces->mesh->arrays[array],
                                            &held->part, held->values[slot]);
  }
  return held
      ->values[slot][i - held->part.first[0] + (j - held->part.first[1]) * held->part.size[0]];
}

static int64_t wrap(const uslip_faces* faces, int64_t k) {
  return k < 0 ? k + faces->cells[2] : k >= faces->cells[2] ? k - faces->cells[2] : k;
}

static int64_t opposite(const uslip_faces* faces, int64_t k) {
  return wrap(faces, k + faces->cells[2] / 2);
}

static double phi_step(const uslip_faces* faces) {
  return faces->phi[1] - faces->phi[0];
}

double uslip_faces_ring(const uslip_faces* faces, int64_t i) {
  const int64_t inside = uslip_clamp(i, 0, faces->cells[0] - 1);
  const double* r = faces->mesh->nodes[0].values + inside;
  const double growth = faces->r[i] / faces->r[inside];
  return growth * growth * (r[1] - r[0]) * (r[1] + r[0]) / 2;
}

double uslip_faces_southward_slope(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  return (uslip_face_r(faces, i, j, k) - uslip_face_r(faces, i, j - 1, k)) /
         (faces->theta[j] - faces->theta[j - 1]);
}

double uslip_faces_eastward_slope(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  return (uslip_face_r(faces, i, j, k) - uslip_face_r(faces, i, j, k - 1)) /
         (faces->sin_theta[j] * phi_step(faces));
}

/* From the potential, B is the circulation round a face over its area. The ghosts are then filled
 * as DUMFRIC fills them: across a pole from the far side, and beyond a wall so that no horizontal
 * current flows on it. */

static double beyond_wall(uslip_faces* faces, uslip_mesh_function component,
                          uslip_mesh_function slope, int64_t i, int64_t j, int64_t k) {
  const int64_t inside = i < 0 ? 0 : i - 1;
  const double* r = faces->r;
  return (r[inside] * component(faces, inside, j, k) +
          (r[i] - r[inside]) * slope(faces, uslip_max(i, 0), j, k)) /
         r[i];
}

double uslip_face_r(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  k = wrap(faces, k);
  if (!faces->mesh->holds_potential) {
    return stored(faces, 0, i, j + 1, k + 1);
  }
  if (j < 0 || j == faces->cells[1]) {
    j = j < 0 ? 0 : j - 1;
    k = opposite(faces, k);
  }
  const double r = faces->mesh->nodes[0].values[i];
  return (stored(faces, 1, i, j, k + 1) - stored(faces, 1, i, j, k) -
          stored(faces, 2, i, j + 1, k) + stored(faces, 2, i, j, k)) /
         (r * r * (2.0 / faces->cells[1]) * phi_step(faces));
}

double uslip_face_theta(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  k = wrap(faces, k);
  if (!faces->mesh->holds_potential) {
    return stored(faces, 1, i + 1, j, k + 1);
  }
  if (j == 0 || j == faces->cells[1]) {
    const int64_t next = j == 0 ? 1 : j - 1;
    return (uslip_face_theta(faces, i, next, k) -
            uslip_face_theta(faces, i, next, opposite(faces, k))) /
           2;
  }
  if (i < 0 || i == faces->cells[0]) {
    return beyond_wall(faces, uslip_face_theta, uslip_faces_southward_slope, i, j, k);
  }
  return (stored(faces, 0, i, j, k + 1) - stored(faces, 0, i, j, k) -
          stored(faces, 2, i + 1, j, k) + stored(faces, 2, i, j, k)) /
         (uslip_faces_ring(faces, i) * faces->node_sin_theta[j] * phi_step(faces));
}

double uslip_face_phi(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  k = wrap(faces, k);
  if (!faces->mesh->holds_potential) {
    return stored(faces, 2, i + 1, j + 1, k);
  }
  if (j < 0 || j == faces->cells[1]) {
    return -uslip_face_phi(faces, i, j < 0 ? 0 : j - 1, opposite(faces, k));
  }
  if (i < 0 || i == faces->cells[0]) {
    return beyond_wall(faces, uslip_face_phi, uslip_faces_eastward_slope, i, j, k);
  }
  const double* theta = faces->mesh->nodes[1].values;
  return (stored(faces, 0, i, j + 1, k) - stored(faces, 0, i, j, k) -
          stored(faces, 1, i + 1, j, k) + stored(faces, 1, i, j, k)) /
         (uslip_faces_ring(faces, i) * (theta[j] - theta[j + 1]));
}
