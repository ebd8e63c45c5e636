/* The tracer's interface: what it writes, what it refuses, and how it fails. */
#include "base/status.h"
#include "support/check.h"
#include "support/faults.h"
#include "support/tracing.h"

enum {
  MOST_POINTS = 100 * SCENE_SEEDS
};

typedef struct {
  const traced_scene* scene;
  vec3 points[MOST_POINTS];
  vec3 sampled_points[MOST_POINTS];
  vec3 v_slip[MOST_POINTS];
  vec3 transported[MOST_POINTS];
  int64_t offsets[SCENE_SEEDS + 1];
  scene_map map;
} results;

static uslip_input seeds_of(const traced_scene* scene) {
  return (uslip_input){scene->seeds, USLIP_FLOAT64};
}

static uslip_status write_lines(uslip_context* context, const uslip_lines* lines, results* to) {
  check_at_most(uslip_lines_point_count(lines), MOST_POINTS);
  const uslip_input positions = {to->scene->points, USLIP_FLOAT64};
  const uslip_sampled_array sampled = {&positions, 3, {to->sampled_points, USLIP_FLOAT64}};
  const uslip_line_arrays arrays = {.points = {to->points, USLIP_FLOAT64},
                                    .v_slip = {to->v_slip, USLIP_FLOAT64},
                                    .v_slip_transported = {to->transported, USLIP_FLOAT64},
                                    .sampled = &sampled,
                                    .sampled_count = 1,
                                    .offsets = to->offsets};
  return uslip_lines_write(context, lines, &arrays);
}

static uslip_status trace_with(uslip_context* context, uslip_tracer* tracer, results* to) {
  uslip_line_options options = uslip_default_line_options();
  options.transported_slip = true;
  options.limits.tolerance = 1e-5;
  USLIP_TRY(scene_trace_map(context, tracer, 1e-5, to->scene->seeds, SCENE_SEEDS, &to->map));
  uslip_lines* lines = NULL;
  USLIP_TRY(uslip_trace_lines(context, tracer, &options, seeds_of(to->scene), SCENE_SEEDS, &lines));
  const uslip_status status = write_lines(context, lines, to);
  uslip_lines_destroy(lines);
  return status;
}

static uslip_status trace_afresh(uslip_context* context, void* data) {
  results* to = data;
  uslip_tracer* tracer = NULL;
  USLIP_TRY(scene_new_tracer(context, to->scene, &tracer));
  const uslip_status status = trace_with(context, tracer, to);
  uslip_tracer_destroy(tracer);
  return status;
}

static uslip_status trace_round_a_sphere(uslip_context* context, void* data) {
  results* to = data;
  uslip_tracer* tracer = NULL;
  USLIP_TRY(scene_new_tracer(context, to->scene, &tracer));
  uslip_status status = uslip_tracer_set_inner_radius(context, tracer, 1.2);
  if (status == USLIP_OK) {
    assert_true(uslip_tracer_has_inner_sphere(tracer));
    status = scene_trace_map(context, tracer, 1e-3, to->scene->seeds, SCENE_SEEDS, &to->map);
  }
  uslip_tracer_destroy(tracer);
  return status;
}

static uslip_status trace_again(uslip_context* context, void* data) {
  results* to = data;
  return trace_with(context, to->scene->tracer, to);
}

static void check_lines_match_map(const results* traced, double curvature) {
  for (int i = 0; i < SCENE_SEEDS; ++i) {
    const int64_t ends[2] = {traced->offsets[i], traced->offsets[i + 1] - 1};
    for (int way = 0; way < 2; ++way) {
      const vec3 foot = traced->map.feet[way][i];
      check_at_most(vec3_length(vec3_subtract(traced->points[ends[way]], foot)), 1e-3);
    }
    const vec3 slip = vec3_subtract(traced->v_slip[ends[1]], traced->v_slip[ends[0]]);
    check_near(vec3_length(slip), vec3_length(traced->map.v_slip[i]), 1e-3);
  }
  for (int64_t p = 0; p < traced->offsets[SCENE_SEEDS]; ++p) {
    check_at_most(vec3_length(vec3_subtract(traced->points[p], traced->sampled_points[p])),
                  curvature);
  }
}

TEST(lines_agree_with_the_map_and_sample_the_right_places) {
  static results traced;
  const scene_frame frame = same_frame();
  for (uslip_geometry geometry = USLIP_CARTESIAN; geometry <= USLIP_CURVILINEAR; ++geometry) {
    traced_scene* scene = scene_create(geometry, &frame);
    uslip_context context = {0};
    traced.scene = scene;
    check_ok(&context, trace_again(&context, &traced));
    /* Positions are interpolated exactly, except that arcs of 18 and 9 degrees become chords. */
    check_lines_match_map(&traced, uslip_azimuth_of(geometry) < 0 ? 1e-13 : 0.032);
    scene_destroy(scene);
  }
}

TEST(faults_are_survived_and_leave_a_tracer_fit_for_use) {
  static results traced;
  const scene_frame frame = same_frame();
  traced_scene* scene = scene_create(USLIP_CURVILINEAR, &frame);
  traced.scene = scene;
  check_survives_faults(trace_afresh, &traced);
  const scene_map fresh = traced.map;
  check_survives_faults(trace_again, &traced);
  assert_memory_equal(&fresh, &traced.map, sizeof fresh);
  scene_destroy(scene);
}

/* The field points upward, so a line starts on the sphere or on a wall outside it. */
TEST(an_inner_sphere_is_never_entered) {
  static results traced;
  const scene_frame frame = same_frame();
  traced_scene* scene = scene_create(USLIP_CARTESIAN, &frame);
  traced.scene = scene;
  check_survives_faults(trace_round_a_sphere, &traced);
  double lowest = INFINITY;
  for (int i = 0; i < SCENE_SEEDS; ++i) {
    lowest = fmin(lowest, vec3_length(traced.map.feet[0][i]));
  }
  check_near(lowest, 1.2, 1e-15);
  scene_destroy(scene);
}

TEST(bad_requests_are_refused) {
  const scene_frame frame = same_frame();
  traced_scene* scene = scene_create(USLIP_CARTESIAN, &frame);
  const uslip_input seeds = seeds_of(scene);
  uslip_context context = {0};
  uslip_tracer* bare = NULL;
  check_ok(&context, uslip_tracer_create(&context, scene->domain, NULL, NULL, &bare));
  scene_map map;
  check_refused(&context, scene_trace_map(&context, bare, 1e-3, scene->seeds, 1, &map),
                "needs the slippage rate");
  check_refused(&context, scene_trace_map(&context, bare, NAN, scene->seeds, 1, &map), "tolerance");
  check_refused(&context, scene_trace_map(&context, bare, 1e-3, NULL, 1, &map), "seeds");

  uslip_map_options on_no_wall = uslip_default_map_options();
  on_no_wall.photosphere = USLIP_AT_NULL;
  check_refused(&context,
                uslip_trace_map(&context, bare, &on_no_wall, seeds, 1, &(uslip_map_arrays){0}),
                "photosphere");
  uslip_lines* lines = NULL;
  uslip_line_options options = uslip_default_line_options();
  options.bytes_per_point = 1e17;
  check_refused(&context, uslip_trace_lines(&context, bare, &options, seeds, 1, &lines),
                "the limit is");
  options.direction = (uslip_direction)3;
  check_refused(&context, uslip_trace_lines(&context, bare, &options, seeds, 1, &lines),
                "direction");
  uslip_tracer_destroy(bare);
  scene_destroy(scene);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(lines_agree_with_the_map_and_sample_the_right_places),
      cmocka_unit_test(faults_are_survived_and_leave_a_tracer_fit_for_use),
      cmocka_unit_test(an_inner_sphere_is_never_entered),
      cmocka_unit_test(bad_requests_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
