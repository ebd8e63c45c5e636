#include "io/dumfric_mesh.h"

#include "base/values.h"
#include "io/staggered_curl.h"

/* The factor that one axis contributes to the area of a face of a cell, which may be a ghost. */
static double area_factor(const uslip_staggered_mesh* mesh, int component, int axis, int64_t cell) {
  if (axis == 0) {
    return uslip_dumfric_ring(mesh, cell);
  }
  if (axis == 1 && component == 2) {
    const double* theta = mesh->faces[1] + uslip_clamp(cell, 0, mesh->cells[1] - 1);
    return theta[0] - theta[1];
  }
  return 1;
}

/* As in DUMFRIC, a node takes the mean of the four faces round it, weighted by their areas. */
static uslip_tap* face_taps(uslip_pool* pool, const uslip_faces* faces, int component, int axis,
                            int64_t* first) {
  const uslip_positions nodes = faces->mesh.nodes[axis];
  uslip_tap* taps = uslip_linear_taps(faces->context, pool, nodes, nodes, false);
  *first = axis == component ? 0 : -1;
  for (int64_t node = 0; taps && axis != component && node < nodes.size; ++node) {
    const double before = area_factor(&faces->mesh, component, axis, node - 1);
    const double after = area_factor(&faces->mesh, component, axis, node);
    taps[node] =
        (uslip_tap){{node, node + 1}, {before / (before + after), after / (before + after)}};
  }
  return taps;
}

uslip_status uslip_dumfric_read_field(uslip_context* context, uslip_dumfric_mesh* stored,
                                      const uslip_window_request* request) {
  uslip_staggered_mesh mesh;
  USLIP_TRY(uslip_dumfric_stagger(context, request->scratch, stored, &mesh));
  return uslip_read_mesh_vector(context, &mesh, request, mesh.field, face_taps);
}

uslip_status uslip_dumfric_read_curl(uslip_context* context, uslip_dumfric_mesh* stored,
                                     const uslip_window_request* request) {
  uslip_staggered_mesh mesh;
  USLIP_TRY(uslip_dumfric_stagger(context, request->scratch, stored, &mesh));
  return uslip_read_staggered_curl(context, &mesh, request);
}
