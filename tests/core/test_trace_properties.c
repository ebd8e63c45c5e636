/* What must hold of any line, on each kind of grid. */
#include "support/check.h"
#include "support/tracing.h"

#define FOR_EACH_GEOMETRY(geometry)                                                                \
  for (uslip_geometry geometry = USLIP_CARTESIAN; (geometry) <= USLIP_CURVILINEAR; ++(geometry))

static const double tight = 1e-7; /* a tolerance at which the choice of steps hardly shows */

static scene_map map_of(uslip_context context, const traced_scene* scene, double tolerance) {
  scene_map map;
  check_ok(&context,
           scene_trace_map(&context, scene->tracer, tolerance, scene->seeds, SCENE_SEEDS, &map));
  return map;
}

static void check_vector(vec3 actual, vec3 expected, double tolerance) {
  check_at_most(vec3_length(vec3_subtract(actual, expected)), tolerance);
}

static double handedness(const uslip_basis* turn) {
  return vec3_dot(turn->unit[0], vec3_cross(turn->unit[1], turn->unit[2]));
}

/* `after` is the map of the same field as `before`, seen in another frame. */
static void check_maps(const scene_map* before, const scene_map* after, const scene_frame* frame,
                       double tolerance) {
  const double sense = handedness(&frame->turn);
  for (int i = 0; i < SCENE_SEEDS; ++i) {
    check_near(after->q[i] / before->q[i], 1, tolerance);
    check_near(after->q_perp[i] / before->q_perp[i], 1, tolerance);
    check_near(after->length[i] / frame->length, before->length[i], tolerance);
    check_near(after->twist[i] * sense, before->twist[i], tolerance);
    check_near(after->voltage[i] * sense / frame->field, before->voltage[i], tolerance);
    check_vector(vec3_scale(after->v_slip[i], frame->length),
                 uslip_from_basis(&frame->turn, before->v_slip[i]), tolerance);
    check_vector(vec3_scale(after->v_slip_transported[i], frame->length),
                 uslip_from_basis(&frame->turn, before->v_slip_transported[i]), tolerance);
    for (int way = 0; way < 2; ++way) {
      check_vector(after->feet[way][i], into_frame(frame, before->feet[way][i]),
                   tolerance * frame->length);
    }
  }
}

static void check_frame(uslip_geometry geometry, const scene_frame* frame) {
  const scene_frame same = same_frame();
  traced_scene* plain = scene_create(geometry, &same);
  traced_scene* changed = scene_create(geometry, frame);
  const scene_map before = map_of((uslip_context){0}, plain, tight);
  const scene_map after = map_of((uslip_context){0}, changed, tight);
  check_maps(&before, &after, frame, 1e-4);
  scene_destroy(plain);
  scene_destroy(changed);
}

TEST(units_of_any_size_only_rescale_the_results) {
  FOR_EACH_GEOMETRY(geometry) {
    scene_frame frame = same_frame();
    for (int sign = -1; sign <= 1; sign += 2) {
      frame.length = pow(10, 60 * sign);
      frame.field = pow(10, -170 * sign);
      check_frame(geometry, &frame);
    }
  }
}

TEST(results_turn_and_move_with_the_field) {
  FOR_EACH_GEOMETRY(geometry) {
    scene_frame frame = same_frame();
    const double angle = geometry == USLIP_CARTESIAN ? USLIP_PI / 2 : 1.3;
    frame.turn = uslip_basis_at(USLIP_CYLINDRICAL, (vec3){{1, angle, 0}});
    if (geometry == USLIP_CURVILINEAR) {
      frame.turn = uslip_basis_at(USLIP_SPHERICAL, (vec3){{1, 0.4, 2}});
    }
    if (uslip_azimuth_of(geometry) < 0) {
      frame.shift = (vec3){{30, -7, 11}};
    }
    check_frame(geometry, &frame);
  }
}

TEST(a_mirror_reverses_twist_and_voltage) {
  FOR_EACH_GEOMETRY(geometry) {
    scene_frame frame = same_frame();
    frame.turn.unit[1].e[1] = -1;
    check_frame(geometry, &frame);
  }
}

TEST(a_line_traced_back_returns_to_where_it_began) {
  const scene_frame same = same_frame();
  FOR_EACH_GEOMETRY(geometry) {
    traced_scene* scene = scene_create(geometry, &same);
    uslip_context context = {0};
    const scene_map there = map_of(context, scene, tight);
    scene_map back;
    check_ok(&context,
             scene_trace_map(&context, scene->tracer, tight, there.feet[1], SCENE_SEEDS, &back));
    for (int i = 0; i < SCENE_SEEDS; ++i) {
      check_vector(back.feet[0][i], there.feet[0][i], 1e-4);
      check_near(back.q[i] / there.q[i], 1, 1e-3);
    }
    scene_destroy(scene);
  }
}

TEST(every_instruction_set_agrees_with_the_plain_one) {
  const scene_frame same = same_frame();
  FOR_EACH_GEOMETRY(geometry) {
    traced_scene* scene = scene_create(geometry, &same);
    const scene_map plain =
        map_of((uslip_context){.instructions = USLIP_PLAIN_INSTRUCTIONS}, scene, 1e-3);
    for (uslip_instructions set = USLIP_AVX2; set <= USLIP_AVX512; ++set) {
      const scene_map wide = map_of((uslip_context){.instructions = set}, scene, 1e-3);
      check_maps(&plain, &wide, &same, 1e-6);
    }
    scene_destroy(scene);
  }
}

TEST(no_bit_depends_on_the_threads_or_on_the_other_seeds) {
  const scene_frame same = same_frame();
  FOR_EACH_GEOMETRY(geometry) {
    traced_scene* scene = scene_create(geometry, &same);
    const scene_map several = map_of((uslip_context){.threads = 3}, scene, 1e-3);
    uslip_context context = {.threads = 1};
    const scene_map one = map_of(context, scene, 1e-3);
    assert_memory_equal(&one, &several, sizeof one);
    for (int i = 0; i < SCENE_SEEDS; ++i) {
      scene_map alone;
      check_ok(&context,
               scene_trace_map(&context, scene->tracer, 1e-3, &scene->seeds[i], 1, &alone));
      check_near(alone.q[0], one.q[i], 0);
      check_vector(alone.v_slip_transported[0], one.v_slip_transported[i], 0);
    }
    scene_destroy(scene);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(units_of_any_size_only_rescale_the_results),
      cmocka_unit_test(results_turn_and_move_with_the_field),
      cmocka_unit_test(a_mirror_reverses_twist_and_voltage),
      cmocka_unit_test(a_line_traced_back_returns_to_where_it_began),
      cmocka_unit_test(every_instruction_set_agrees_with_the_plain_one),
      cmocka_unit_test(no_bit_depends_on_the_threads_or_on_the_other_seeds),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
