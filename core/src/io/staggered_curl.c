#include "io/staggered_curl.h"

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

uslip_status uslip_read_mesh_vector(uslip_context* context, const uslip_staggered_mesh* mesh,
                                    const uslip_window_request* request,
                                    const uslip_mesh_function* functions,
                                    uslip_tap_maker make_taps) {
  uslip_faces faces;
  USLIP_TRY(uslip_faces_start(context, request->scratch, mesh, &request->window, &faces));
  mesh_source sources[3];
  uslip_component components[3];
  for (int c = 0; c < 3; ++c) {
    sources[c] = (mesh_source){&faces, functions[c], {0}};
    components[c] = (uslip_component){evaluate_plane, &sources[c], {0}};
    for (int axis = 0; axis < 3; ++axis) {
      uslip_tap* taps = make_taps(request->scratch, &faces, c, axis, &sources[c].first[axis]);
      USLIP_NEED(taps);
      if (axis == 1 && uslip_theta_falls(mesh)) {
        reverse(taps, mesh->nodes[1].size);
      }
      components[c].taps[axis] = taps;
    }
  }
  return uslip_resample(context, request->scratch, components, 3, &request->window,
                        request->values);
}

/* The curl on an edge is the circulation through the four faces that meet there, over the area
 * that this path encloses. An edge has a cell's index along its own axis, and faces' otherwise. */

static double curl_r(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const uslip_staggered_mesh* mesh = &faces->mesh;
  const uslip_mesh_function b_theta = mesh->field[1];
  const uslip_mesh_function b_phi = mesh->field[2];
  const double eastward = mesh->sin_theta[j] * b_phi(faces, i, j, k) -
                          mesh->sin_theta[j - 1] * b_phi(faces, i, j - 1, k);
  const double southward = b_theta(faces, i, j, k) - b_theta(faces, i, j, k - 1);
  const double aspect = (mesh->theta[j] - mesh->theta[j - 1]) / mesh->phi_steps[k];
  return (eastward - aspect * southward) /
         (mesh->r[i] * (mesh->cos_theta[j - 1] - mesh->cos_theta[j]));
}

/* d(r B)/dr less the slope of B_r, over r, for a horizontal component B. */
static double horizontal_curl(uslip_faces* faces, uslip_mesh_function component, double slope,
                              int64_t i, int64_t j, int64_t k) {
  const double* r = faces->mesh.r;
  const double change = r[i] * component(faces, i, j, k) - r[i - 1] * component(faces, i - 1, j, k);
  return (change / (r[i] - r[i - 1]) - slope) * 2 / (r[i] + r[i - 1]);
}

static double curl_theta(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const double slope = uslip_eastward_slope(faces, i, j, k);
  return -horizontal_curl(faces, faces->mesh.field[2], slope, i, j, k);
}

static double curl_phi(uslip_faces* faces, int64_t i, int64_t j, int64_t k) {
  const double slope = uslip_southward_slope(faces, i, j, k);
  return horizontal_curl(faces, faces->mesh.field[1], slope, i, j, k);
}

static const uslip_mesh_function curl[] = {curl_r, curl_theta, curl_phi};

static bool is_pole(double theta) {
  return fabs(sin(theta)) < 1e-5; /* allows for pi as a float32 */
}

/* The cells that have an edge along this axis. A cell that is centred on a pole has none. */
static uslip_positions cells_with_edges(const uslip_staggered_mesh* mesh, int axis,
                                        int64_t* first) {
  const double* const centres[] = {mesh->r, mesh->theta, mesh->phi};
  int64_t end = mesh->cells[axis];
  *first = 0;
  if (axis == 1) {
    *first = is_pole(mesh->theta[0]);
    end -= is_pole(mesh->theta[end - 1]);
  } else if (axis == 2 && mesh->turn > 0) {
    *first -= mesh->ghosts;
    end += mesh->ghosts;
  }
  return (uslip_positions){centres[axis] + *first, end - *first};
}

/* Edges on a wall or a pole are left out, and the curl is extrapolated. Their currents come from
 * ghosts, so they are imposed, and beside a real current they would look like a sheet. */
static uslip_tap* edge_taps(uslip_pool* pool, const uslip_faces* faces, int component, int axis,
                            int64_t* first) {
  const uslip_staggered_mesh* mesh = &faces->mesh;
  uslip_positions edges;
  if (axis == component) {
    edges = cells_with_edges(mesh, axis, first);
  } else {
    const bool has_walls = axis != 2 || mesh->turn == 0;
    *first = has_walls;
    edges = (uslip_positions){mesh->faces[axis] + *first, mesh->cells[axis] + 1 - 2 * *first};
  }
  return uslip_linear_taps(faces->context, pool, edges, mesh->nodes[axis], true);
}

static double theta_of_row(const uslip_staggered_mesh* mesh, int64_t row) {
  return mesh->nodes[1].values[uslip_theta_falls(mesh) ? mesh->nodes[1].size - 1 - row : row];
}

static uslip_basis basis_at(const uslip_staggered_mesh* mesh, int64_t row, int64_t k) {
  const vec3 place = {{1, theta_of_row(mesh, row), mesh->nodes[2].values[k]}};
  return uslip_basis_at(USLIP_SPHERICAL, place);
}

/* The mean Cartesian vector at radius i of a ring that has been read. */
static vec3 mean_round(const uslip_staggered_mesh* mesh, const uslip_window_request* ring,
                       int64_t i) {
  vec3 sum = {{0, 0, 0}};
  double total = 0;
  for (int64_t k = 0; k < mesh->turn; ++k) {
    /* Nodes lie on faces if there are ghosts, and otherwise between them. */
    const double* steps = mesh->phi_steps + k;
    const double weight = (steps[0] + steps[1 - mesh->ghosts]) / (2 * mesh->phi_steps[0]);
    const uslip_basis basis = basis_at(mesh, ring->window.first[1], k);
    const vec3 components = vec3_get(uslip_as_input(ring->values), i + ring->window.size[0] * k);
    sum = vec3_add(sum, vec3_scale(uslip_from_basis(&basis, components), weight));
    total += weight;
  }
  return vec3_scale(sum, 1 / total);
}

/* Gives a pole one vector at each radius: the mean over the ring of nodes next to it. */
static uslip_status mend_pole(uslip_context* context, const uslip_staggered_mesh* mesh,
                              const uslip_window_request* request, int64_t row, int64_t next_row) {
  const uslip_window* window = &request->window;
  if (row < window->first[1] || row >= window->first[1] + window->size[1] || mesh->turn == 0 ||
      !is_pole(theta_of_row(mesh, row))) {
    return USLIP_OK;
  }
  const int64_t radii = window->size[0];
  uslip_window_request ring = *request;
  ring.window = (uslip_window){{window->first[0], next_row, 0}, {radii, 1, mesh->turn}};
  ring.values = (uslip_output){
      uslip_pool_take(context, ring.scratch, radii * mesh->turn, sizeof(vec3)), USLIP_FLOAT64};
  USLIP_NEED(ring.values.data);
  USLIP_TRY(uslip_read_mesh_vector(context, mesh, &ring, curl, edge_taps));
  for (int64_t i = 0; i < radii; ++i) {
    const vec3 mean = mean_round(mesh, &ring, i);
    for (int64_t k = 0; k < window->size[2]; ++k) {
      const uslip_basis basis = basis_at(mesh, row, window->first[2] + k);
      vec3_set(request->values, i + radii * (row - window->first[1] + window->size[1] * k),
               uslip_into_basis(&basis, mean));
    }
  }
  return USLIP_OK;
}

uslip_status uslip_read_staggered_curl(uslip_context* context, const uslip_staggered_mesh* mesh,
                                       const uslip_window_request* request) {
  const int64_t last = mesh->nodes[1].size - 1;
  USLIP_TRY(uslip_read_mesh_vector(context, mesh, request, curl, edge_taps));
  USLIP_TRY(mend_pole(context, mesh, request, 0, 1));
  return mend_pole(context, mesh, request, last, last - 1);
}
