/* B on the faces of a staggered spherical mesh, as DUMFRIC and Predictive Science's codes hold it.
 *
 * Indices are the file's, so theta may fall. Along each axis, cell m lies between faces m and m
 * + 1. A component has a face's index along its own axis, and cells' indices along the other two.
 */
#ifndef USLIP_IO_STAGGERED_FACES_H
#define USLIP_IO_STAGGERED_FACES_H

#include "io/resample.h"

typedef struct uslip_faces uslip_faces;
typedef double (*uslip_mesh_function)(uslip_faces* faces, int64_t i, int64_t j, int64_t k);

/* One of a file's three arrays. */
typedef struct {
  uslip_plane_reader read_plane;
  void* source;
  const int64_t* size;
} uslip_mesh_array;

typedef struct {
  uslip_positions nodes[3]; /* where results are wanted */
  int64_t cells[3];
  int ghosts;             /* 1 if there are also the cells -1 and n along each axis; otherwise 0 */
  int64_t turn;           /* the cells in a full turn of phi; 0 for a wedge */
  const double* faces[3]; /* their positions along their own axis */
  /* Cell centres. Those of r and phi include any ghosts'. */
  const double* r;
  const double* theta;
  const double* phi;
  const double* sin_theta;
  const double* cos_theta;
  const double* face_sin_theta;
  const double* phi_steps; /* across each face, from centre to centre */
  uslip_mesh_array arrays[3];
  const uslip_mesh_function* field; /* B_r, B_theta and B_phi, from the arrays */
} uslip_staggered_mesh;

enum {
  USLIP_HELD_PLANES = 8
};

/* The planes of constant phi that were last read from one array. */
typedef struct {
  uslip_window part;
  double* values[USLIP_HELD_PLANES];
  int64_t index[USLIP_HELD_PLANES];
} uslip_held_planes;

/* The faces near one window of the nodes. */
struct uslip_faces {
  uslip_context* context;
  uslip_status status; /* of the first read that failed; the values are then meaningless */
  uslip_staggered_mesh mesh;
  uslip_held_planes held[3];
};

static inline bool uslip_theta_falls(const uslip_staggered_mesh* mesh) {
  return mesh->nodes[1].values[1] < mesh->nodes[1].values[0];
}

/* Theta rises with the window's index. */
uslip_status uslip_faces_start(uslip_context* context, uslip_pool* pool,
                               const uslip_staggered_mesh* mesh, const uslip_window* window,
                               uslip_faces* faces);

/* An item of one of the file's arrays. A few neighbouring planes are in use at a time, and for the
 * poles also those half a turn away, so each half of the turn has slots of its own. */
static inline double uslip_stored(uslip_faces* faces, int array, int64_t i, int64_t j, int64_t k) {
  uslip_held_planes* held = &faces->held[array];
  const int slot = (int)(k & 3) + (2 * k >= faces->mesh.cells[2] ? 4 : 0);
  if (held->index[slot] != k && faces->status == USLIP_OK) {
    const uslip_mesh_array* from = &faces->mesh.arrays[array];
    held->index[slot] = held->part.first[2] = k;
    faces->status = from->read_plane(faces->context, from->source, &held->part, held->values[slot]);
  }
  return held
      ->values[slot][i - held->part.first[0] + (j - held->part.first[1]) * held->part.size[0]];
}

static inline int64_t uslip_within_turn(const uslip_faces* faces, int64_t k) {
  const int64_t turn = faces->mesh.turn;
  return k < 0 ? k + turn : k >= turn ? k - turn : k;
}

/* The `field` of a mesh whose arrays hold B itself. */
extern const uslip_mesh_function uslip_stored_field[3];

/* The slopes of B_r along theta, at face j, and along phi, at face k, per unit of arc. */
double uslip_southward_slope(uslip_faces* faces, int64_t i, int64_t j, int64_t k);
double uslip_eastward_slope(uslip_faces* faces, int64_t i, int64_t j, int64_t k);

#endif
