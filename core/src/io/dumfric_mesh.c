#include "io/dumfric_mesh.h"

#include "geometry/coordinates.h"

/* A function on the mesh as a source of planes, whose index 0 is the function's `first`. */
typedef struct {
  uslip_faces* faces;
  uslip_mesh_function function;
  int64_t first[3];
} mesh_source;

static uslip_status evaluate_plane(uslip_context* context, void* data, const uslip_window* plane,
                                   double* values) {
  (void)context;
  const mesh_source* source = data;
  int64_t first[3];
  for (int axis = 0; axis < 3; ++axis) {
    first[axis] = source->first[axis] + plane->first[axis];
  }
  for (int64_t j = 0; j < plane->size[1]; ++j) {
    for (int64_t i = 0; i < plane->size[0]; ++i) {
      *values++ = source->function(source->faces, first[0] + i, first[1] + j, first[2]);
    }
  }
  return source->faces->status;
}

static void reverse(uslip_tap* taps, int64_t count) {
  for (int64_t low = 0, high = count - 1; low < high; ++low, --high) {
    const uslip_tap kept = taps[low];
    taps[low] = taps[high];
    taps[high] = kept;
  }
}

/* Makes the taps from one source to the nodes along one axis, and sets the source's `first`. */
typedef uslip_tap* (*tap_maker)(uslip_pool* pool, mesh_source* source, int component, int axis);

static uslip_status read_vector(uslip_context* context, uslip_dumfric_mesh* mesh,
                                const uslip_window_request* request,
                                const uslip_mesh_function* functions, tap_maker make_taps) {
  uslip_faces faces;
  USLIP_TRY(uslip_faces_start(context, mesh, request, &faces));
  mesh_source sources[3];
  uslip_component components[3];
  for (int c = 0; c < 3; ++c) {
    sources[c] = (mesh_source){&faces, functions[c], {0}};
    components[c] = (uslip_component){evaluate_plane, &sources[c], {0}};
    for (int axis = 0; axis < 3; ++axis) {
      uslip_tap* taps = make_taps(request->scratch, &sources[c], c, axis);
      USLIP_NEED(taps);
      if (axis == 1) {
        reverse(taps, mesh->nodes[1].size);
      }
      components[c].taps[axis] = taps;
    }
  }
  return uslip_resample(context, request->scratch, components, 3, &request->window,
                        request->values);
}

/* The factor that one axis contributes to the area of a face of a cell, which may be a ghost. */
static double area_factor(const uslip_faces* faces, int component, int axis, int64_t cell) {
  if (axis == 0) {
    return uslip_faces_ring(faces, cell);
  }
  if (axis == 1 && component == 2) {
    const double* theta = faces->mesh->nodes[1].values + uslip_clamp(cell, 0, faces->cells[1] - 1);
    return theta[0] - theta[1];
  }
  return 1;
}

/* As in DUMFRIC, a node takes the mean of the four faces round it, weighted by their areas. */
static uslip_tap* face_taps(uslip_pool* pool, mesh_source* source, int component, int axis) {
  const uslip_faces* faces = source->faces;
  const uslip_positions nodes = faces->mesh->nodes[axis];
  uslip_tap* taps = uslip_linear_taps(faces->context, pool, nodes, nodes, false);
  if (axis == component || !taps) {
    return taps;
  }
  source->first[axis] = -1;
  for (int64_t node = 0; node < nodes.size; ++node) {
    const double before = area_factor(faces, component, axis, node - 1);
    const double after = area_factor(faces, component, axis, node);
    taps[node] =
        (uslip_tap){{node, node + 1}, {before / (before + after), after / (before + after)}};
  }
  return taps;
}

uslip_status uslip_dumfric_read_field(uslip_context* context, uslip_dumfric_mesh* mesh,
                                      const uslip_window_request* request) {
  const uslip_mesh_function field[] = {uslip_face_r, uslip_face_theta, uslip_face_phi};
  return read_vector(context, mesh, request, field, face_taps);
}

/* The curl on an edge is the circulation through the four faces that meet there, over the area
 * that this path encloses. An edge has a cell's index along its own axis, and nodes' otherwise. */

static double curl_r(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const double eastward = faces->sin_theta[j] * uslip_face_phi(faces, i, j, k) -
                          faces->sin_theta[j - 1] * uslip_face_phi(faces, i, j - 1, k);
  const double southward = uslip_face_theta(faces, i, j, k) - uslip_face_theta(faces, i, j, k - 1);
  const double aspect = (faces->theta[j] - faces->theta[j - 1]) / (faces->phi[1] - faces->phi[0]);
  return (eastward - aspect * southward) /
         (faces->r[i] * (faces->cos_theta[j - 1] - faces->cos_theta[j]));
}

/* d(r B)/dr less the slope of B_r, over r, for a horizontal component B. */
static double horizontal_curl(uslip_faces* faces, uslip_mesh_function component, double slope,
                              int64_t i, int64_t j, int64_t k) {
  const double* r = faces->r;
  const double change = r[i] * component(faces, i, j, k) - r[i - 1] * component(faces, i - 1, j, k);
  return (change / (r[i] - r[i - 1]) - slope) * 2 / (r[i] + r[i - 1]);
}

static double curl_theta(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const double slope = uslip_faces_eastward_slope(faces, i, j, k);
  return -horizontal_curl(faces, uslip_face_phi, slope, i, j, k);
}

static double curl_phi(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const double slope = uslip_faces_southward_slope(faces, i, j, k);
  return horizontal_curl(faces, uslip_face_theta, slope, i, j, k);
}

/* Edges on a wall or a pole are left out, and the curl is extrapolated. Their currents come from
 * ghosts, so they are imposed, and beside a real current they would look like a sheet. */
static uslip_tap* edge_taps(uslip_pool* pool, mesh_source* source, int component, int axis) {
  const uslip_faces* faces = source->faces;
  const uslip_positions nodes = faces->mesh->nodes[axis];
  uslip_positions edges = nodes;
  if (axis == component && axis == 2) {
    source->first[axis] = -1;
    edges = (uslip_positions){faces->phi - 1, nodes.size + 1};
  } else if (axis == component) {
    edges = (uslip_positions){axis == 0 ? faces->r : faces->theta, nodes.size - 1};
  } else if (axis != 2) {
    source->first[axis] = 1;
    edges = (uslip_positions){nodes.values + 1, nodes.size - 2};
  }
  return uslip_linear_taps(faces->context, pool, edges, nodes, true);
}

static const uslip_mesh_function curl[] = {curl_r, curl_theta, curl_phi};

static uslip_basis basis_at(const uslip_dumfric_mesh* mesh, int64_t row, int64_t k) {
  const double theta = mesh->nodes[1].values[mesh->nodes[1].size - 1 - row];
  return uslip_basis_at(USLIP_SPHERICAL, (vec3){{1, theta, mesh->nodes[2].values[k]}});
}

/* Gives a pole one vector at each radius: the mean over the ring of nodes next to it. */
static uslip_status mend_pole(uslip_context* context, uslip_dumfric_mesh* mesh,
                              const uslip_window_request* request, int64_t row, int64_t next_row) {
  const uslip_window* window = &request->window;
  if (row < window->first[1] || row >= window->first[1] + window->size[1]) {
    return USLIP_OK;
  }
  const int64_t radii = window->size[0];
  const int64_t turn = mesh->nodes[2].size - 1;
  uslip_window_request ring = *request;
  ring.window = (uslip_window){{window->first[0], next_row, 0}, {radii, 1, turn}};
  ring.values = (uslip_output){uslip_pool_take(context, ring.scratch, radii * turn, sizeof(vec3)),
                               USLIP_FLOAT64};
  USLIP_NEED(ring.values.data);
  USLIP_TRY(read_vector(context, mesh, &ring, curl, edge_taps));
  for (int64_t i = 0; i < radii; ++i) {
    vec3 sum = {{0, 0, 0}};
    for (int64_t k = 0; k < turn; ++k) {
      const uslip_basis basis = basis_at(mesh, next_row, k);
      const vec3 components = vec3_get(uslip_as_input(ring.values), i + radii * k);
      sum = vec3_add(sum, uslip_from_basis(&basis, components));
    }
    for (int64_t k = 0; k < window->size[2]; ++k) {
      const uslip_basis basis = basis_at(mesh, row, window->first[2] + k);
      vec3_set(request->values, i + radii * (row - window->first[1] + window->size[1] * k),
               uslip_into_basis(&basis, vec3_scale(sum, 1.0 / turn)));
    }
  }
  return USLIP_OK;
}

uslip_status uslip_dumfric_read_curl(uslip_context* context, uslip_dumfric_mesh* mesh,
                                     const uslip_window_request* request) {
  const int64_t last = mesh->nodes[1].size - 1;
  USLIP_TRY(read_vector(context, mesh, request, curl, edge_taps));
  USLIP_TRY(mend_pole(context, mesh, request, 0, 1));
  return mend_pole(context, mesh, request, last, last - 1);
}
