/* The camera for the overview and the size of its nulls, as field data for the hints in its XML. */
#include "filters/overview_parts.h"
#include "scene/framing.h"
#include "trace/tracer.h"

/* The radius of the ball at a null, as a share of the domain's diagonal. */
static const double MARKER_SIZE = 0.008;

/* Round a star, the loops below this many of its radii belong in the picture. */
static const double CORONA = 2.5;

/* Beside an isosurface, lines may leave the picture. Whole open lines would leave the rest small.
 */
static bool may_leave(const uslip_overview* overview, vec3 point) {
  const uslip_domain* domain = overview->photosphere.domain;
  return overview->choices->level > 0 &&
         (domain->geometry != USLIP_SPHERICAL ||
          uslip_coordinates_in(domain->geometry, domain->frame, point).e[0] >
              CORONA * domain->low[0]);
}

static void frame_port(const uslip_overview* overview, int port, uslip_framing* framing) {
  const uslip_leaf* leaf = overview->run->outputs[port].leaves;
  const vec3* points = uslip_find_array(&leaf->arrays, "Points", USLIP_IN_MESH)->data;
  for (int64_t n = 0; n < leaf->point_count; ++n) {
    if (port != USLIP_LINES_PORT || !may_leave(overview, points[n])) {
      uslip_frame_point(framing, points[n]);
    }
  }
}

static uslip_status add_vector(uslip_run* run, const char* name, vec3 vector) {
  const uslip_named_array array = {
      .name = name, .location = USLIP_IN_FIELD_DATA, .components = 3, .data = vector.e};
  return uslip_add_copy(run, &run->outputs[USLIP_ISOSURFACE_PORT].fields, &array, 0, 1);
}

static uslip_status add_camera(const uslip_overview* overview) {
  uslip_run* run = overview->run;
  uslip_viewpoint viewpoint;
  USLIP_TRY(uslip_together(
      run, uslip_choose_viewpoint(run->context, &overview->photosphere, &viewpoint)));
  uslip_framing framing = uslip_start_framing(&viewpoint);
  for (int port = 0; port <= USLIP_NULLS_PORT; ++port) {
    if (run->outputs[port].leaf_count > 0) {
      frame_port(overview, port, &framing);
    }
  }
  for (int side = 0; side < USLIP_FRAMING_SIDES; ++side) {
    framing.reach[side] = uslip_largest_of_all(run->processes, framing.reach[side]);
  }
  uslip_camera camera;
  if (!uslip_place_camera(&framing, &camera)) {
    return USLIP_OK;
  }
  USLIP_TRY(add_vector(run, "CameraPosition", camera.position));
  USLIP_TRY(add_vector(run, "CameraFocalPoint", camera.focal_point));
  return add_vector(run, "CameraViewUp", camera.up);
}

uslip_status uslip_suggest_view(const uslip_overview* overview) {
  uslip_run* run = overview->run;
  const double radius = MARKER_SIZE * overview->tracing.tracer->sampler.size;
  USLIP_TRY(add_camera(overview));
  return uslip_add_field_numbers(run, &run->outputs[USLIP_NULLS_PORT], "MarkerRadius", &radius, 1);
}
