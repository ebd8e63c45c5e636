#include "io/dumfric_faces.h"

#include "base/vector.h"

double uslip_dumfric_ring(const uslip_staggered_mesh* mesh, int64_t i) {
  const int64_t inside = uslip_clamp(i, 0, mesh->cells[0] - 1);
  const double* r = mesh->faces[0] + inside;
  const double growth = mesh->r[i] / mesh->r[inside];
  return growth * growth * (r[1] - r[0]) * (r[1] + r[0]) / 2;
}

/* From the potential, B is the circulation round a face over its area. The ghosts are then filled
 * as DUMFRIC fills them: across a pole from the far side, and beyond a wall so that no horizontal
 * current flows on it. */

static int64_t opposite(const uslip_faces* faces, int64_t k) {
  return uslip_within_turn(faces, k + faces->mesh.turn / 2);
}

static double beyond_wall(uslip_faces* faces, uslip_mesh_function component,
                          uslip_mesh_function slope, int64_t i, int64_t j, int64_t k) {
  const int64_t inside = i < 0 ? 0 : i - 1;
  const double* r = faces->mesh.r;
  return (r[inside] * component(faces, inside, j, k) +
          (r[i] - r[inside]) * slope(faces, uslip_max(i, 0), j, k)) /
         r[i];
}

static double face_r(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const uslip_staggered_mesh* mesh = &faces->mesh;
  k = uslip_within_turn(faces, k);
  if (j < 0 || j == mesh->cells[1]) {
    j = j < 0 ? 0 : j - 1;
    k = opposite(faces, k);
  }
  const double r = mesh->faces[0][i];
  return (uslip_stored(faces, 1, i, j, k + 1) - uslip_stored(faces, 1, i, j, k) -
          uslip_stored(faces, 2, i, j + 1, k) + uslip_stored(faces, 2, i, j, k)) /
         (r * r * (2.0 / mesh->cells[1]) * mesh->phi_steps[0]);
}

static double face_theta(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const uslip_staggered_mesh* mesh = &faces->mesh;
  k = uslip_within_turn(faces, k);
  if (j == 0 || j == mesh->cells[1]) {
    const int64_t next = j == 0 ? 1 : j - 1;
    return (face_theta(faces, i, next, k) - face_theta(faces, i, next, opposite(faces, k))) / 2;
  }
  if (i < 0 || i == mesh->cells[0]) {
    return beyond_wall(faces, face_theta, uslip_southward_slope, i, j, k);
  }
  return (uslip_stored(faces, 0, i, j, k + 1) - uslip_stored(faces, 0, i, j, k) -
          uslip_stored(faces, 2, i + 1, j, k) + uslip_stored(faces, 2, i, j, k)) /
         (uslip_dumfric_ring(mesh, i) * mesh->face_sin_theta[j] * mesh->phi_steps[0]);
}

static double face_phi(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const uslip_staggered_mesh* mesh = &faces->mesh;
  k = uslip_within_turn(faces, k);
  if (j < 0 || j == mesh->cells[1]) {
    return -face_phi(faces, i, j < 0 ? 0 : j - 1, opposite(faces, k));
  }
  if (i < 0 || i == mesh->cells[0]) {
    return beyond_wall(faces, face_phi, uslip_eastward_slope, i, j, k);
  }
  const double* theta = mesh->faces[1];
  return (uslip_stored(faces, 0, i, j + 1, k) - uslip_stored(faces, 0, i, j, k) -
          uslip_stored(faces, 1, i + 1, j, k) + uslip_stored(faces, 1, i, j, k)) /
         (uslip_dumfric_ring(mesh, i) * (theta[j] - theta[j + 1]));
}

static const uslip_mesh_function field_from_potential[] = {face_r, face_theta, face_phi};

/* The cells are even in ln r, in cos theta and in phi. */

static uslip_status centre_r(uslip_context* context, uslip_pool* pool, uslip_staggered_mesh* mesh) {
  const int64_t cells = mesh->cells[0];
  const double* faces = mesh->faces[0];
  double* r = uslip_pool_take(context, pool, cells + 2, sizeof *r);
  USLIP_NEED(r);
  mesh->r = ++r;
  for (int64_t i = 0; i < cells; ++i) {
    r[i] = sqrt(faces[i]) * sqrt(faces[i + 1]);
  }
  r[-1] = r[0] * faces[0] / faces[1];
  r[cells] = r[cells - 1] * faces[cells] / faces[cells - 1];
  return USLIP_OK;
}

static uslip_status centre_theta(uslip_context* context, uslip_pool* pool,
                                 uslip_staggered_mesh* mesh) {
  const int64_t cells = mesh->cells[1];
  const double* faces = mesh->faces[1];
  double* theta = uslip_pool_take(context, pool, 4 * cells, sizeof *theta);
  USLIP_NEED(theta);
  double* sines = theta + cells;
  double* cosines = sines + cells;
  double* face_sines = cosines + cells;
  for (int64_t j = 0; j < cells; ++j) {
    cosines[j] = (cos(faces[j]) + cos(faces[j + 1])) / 2;
    theta[j] = acos(cosines[j]);
    sines[j] = sin(theta[j]);
    face_sines[j] = sin(faces[j]);
  }
  mesh->theta = theta;
  mesh->sin_theta = sines;
  mesh->cos_theta = cosines;
  mesh->face_sin_theta = face_sines;
  return USLIP_OK;
}

static uslip_status centre_phi(uslip_context* context, uslip_pool* pool,
                               uslip_staggered_mesh* mesh) {
  const int64_t cells = mesh->cells[2];
  double* phi = uslip_pool_take(context, pool, 2 * cells + 3, sizeof *phi);
  USLIP_NEED(phi);
  double* steps = phi + cells + 2;
  mesh->phi = ++phi;
  mesh->phi_steps = steps;
  for (int64_t k = -1; k <= cells; ++k) {
    phi[k] = mesh->faces[2][0] + 2 * USLIP_PI * (k + 0.5) / cells;
  }
  for (int64_t k = 0; k <= cells; ++k) {
    steps[k] = phi[1] - phi[0];
  }
  return USLIP_OK;
}

uslip_status uslip_dumfric_stagger(uslip_context* context, uslip_pool* pool,
                                   uslip_dumfric_mesh* stored, uslip_staggered_mesh* mesh) {
  *mesh = (uslip_staggered_mesh){.ghosts = 1,
                                 .turn = stored->nodes[2].size - 1,
                                 .field = stored->holds_potential ? field_from_potential
                                                                  : uslip_stored_field};
  for (int axis = 0; axis < 3; ++axis) {
    uslip_netcdf_variable* array = &stored->arrays[axis];
    mesh->nodes[axis] = stored->nodes[axis];
    mesh->faces[axis] = stored->nodes[axis].values;
    mesh->cells[axis] = stored->nodes[axis].size - 1;
    mesh->arrays[axis] = (uslip_mesh_array){uslip_netcdf_read_plane, array, array->size};
  }
  USLIP_TRY(centre_r(context, pool, mesh));
  USLIP_TRY(centre_theta(context, pool, mesh));
  return centre_phi(context, pool, mesh);
}
