#include "support/tracing.h"

#include "support/check.h"
#include "uslip/slippage.h"

static uslip_output doubles(void* values) {
  return (uslip_output){values, USLIP_FLOAT64};
}

scene_frame same_frame(void) {
  return (scene_frame){.turn = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}}, .length = 1, .field = 1};
}

vec3 into_frame(const scene_frame* frame, vec3 point) {
  return vec3_scale(vec3_add(uslip_from_basis(&frame->turn, point), frame->shift), frame->length);
}

static vec3 wavy_field(vec3 p) {
  return (vec3){{0.3 + 0.3 * cos(p.e[1] - p.e[2]), -0.2 + 0.3 * sin(p.e[0] + p.e[2]),
                 1.5 + 0.3 * cos(p.e[0] + p.e[1])}};
}

/* Each of u, v and w runs from 0 to 1. */
static vec3 place(uslip_geometry geometry, double u, double v, double w) {
  const double nearly_a_turn = 2 * USLIP_PI * (SCENE_SIDE - 1) / SCENE_SIDE;
  switch (geometry) {
  case USLIP_SPHERICAL:
    return uslip_position_at(geometry, (vec3){{1 + u, USLIP_PI * v, nearly_a_turn * w}});
  case USLIP_CYLINDRICAL:
    return uslip_position_at(geometry, (vec3){{2 * u, nearly_a_turn * v, 2 * w}});
  case USLIP_CURVILINEAR:
    return (vec3){{2 * u + 0.1 * sin(3 * w), 2 * v + 0.1 * sin(3 * u), 2 * w + 0.1 * cos(3 * v)}};
  default:
    return (vec3){{2 * u, v + v * v, 2 * w}};
  }
}

/* Evenly scattered between 0.1 and 0.9. */
static double scatter(int i, double irrational) {
  return 0.1 + 0.8 * fmod((i + 1) * irrational, 1);
}

static void fill(traced_scene* scene, const scene_frame* frame) {
  const double last = SCENE_SIDE - 1;
  for (int n = 0; n < SCENE_SAMPLES; ++n) {
    const int index[3] = {n % SCENE_SIDE, n / SCENE_SIDE % SCENE_SIDE, n / SCENE_SIDE / SCENE_SIDE};
    const vec3 point = place(scene->geometry, index[0] / last, index[1] / last, index[2] / last);
    scene->points[n] = into_frame(frame, point);
    scene->b[n] = vec3_scale(uslip_from_basis(&frame->turn, wavy_field(point)), frame->field);
  }
  for (int i = 0; i < SCENE_SEEDS; ++i) {
    scene->seeds[i] = into_frame(frame, place(scene->geometry, scatter(i, sqrt(2)),
                                              scatter(i, sqrt(3)), scatter(i, sqrt(5))));
  }
}

traced_scene* scene_create(uslip_geometry geometry, const scene_frame* frame) {
  traced_scene* scene = calloc(1, sizeof *scene);
  check_that(scene, "no memory for a scene");
  scene->geometry = geometry;
  fill(scene, frame);
  uslip_context context = {0};
  const uslip_block block = {.size = {SCENE_SIDE, SCENE_SIDE, SCENE_SIDE},
                             .points = {scene->points, USLIP_FLOAT64},
                             .b = {scene->b, USLIP_FLOAT64}};
  const uslip_domain_options options = {.geometry = geometry};
  check_ok(&context, uslip_domain_create(&context, &block, 1, &options, &scene->domain));
  const uslip_slippage_options scheme = uslip_default_slippage_options();
  const uslip_slippage_arrays arrays = {
      .results = {[USLIP_SIGMA] = doubles(scene->sigma),
                  [USLIP_SIGMA_ALPHA] = doubles(scene->sigma_alpha)}};
  check_ok(&context, uslip_compute_slippage(&context, scene->domain, &scheme, &arrays, NULL));
  check_ok(&context, scene_new_tracer(&context, scene, &scene->tracer));
  return scene;
}

void scene_destroy(traced_scene* scene) {
  uslip_tracer_destroy(scene->tracer);
  uslip_domain_destroy(scene->domain);
  free(scene);
}

uslip_status scene_new_tracer(uslip_context* context, const traced_scene* scene,
                              uslip_tracer** tracer) {
  const uslip_tracer_arrays arrays = {.sigma = {scene->sigma, USLIP_FLOAT64},
                                      .sigma_alpha = {scene->sigma_alpha, USLIP_FLOAT64}};
  return uslip_tracer_create(context, scene->domain, &arrays, NULL, tracer);
}

uslip_status scene_trace_map(uslip_context* context, uslip_tracer* tracer, double tolerance,
                             const vec3* seeds, int count, scene_map* map) {
  uslip_map_options options = uslip_default_map_options();
  options.limits.tolerance = tolerance;
  const uslip_map_arrays arrays = {.q = doubles(map->q),
                                   .q_perp = doubles(map->q_perp),
                                   .twist = doubles(map->twist),
                                   .voltage = doubles(map->voltage),
                                   .length = doubles(map->length),
                                   .v_slip = doubles(map->v_slip),
                                   .v_slip_transported = doubles(map->v_slip_transported),
                                   .backward_foot = doubles(map->feet[0]),
                                   .forward_foot = doubles(map->feet[1])};
  return uslip_trace_map(context, tracer, &options, (uslip_input){seeds, USLIP_FLOAT64}, count,
                         &arrays);
}
