/* What must hold for any field: symmetries, reproducibility, and how far bad values spread. */
#include "support/check.h"
#include "support/wave_meshes.h"

/* The wave field as seen after the map x -> length (rotation x) + shift, and scaled in strength. */
static struct {
  vec3 rows[3];
  vec3 shift;
  double length;
  double strength;
} motion;

static vec3 rotate(vec3 v) {
  return (vec3){
      {vec3_dot(motion.rows[0], v), vec3_dot(motion.rows[1], v), vec3_dot(motion.rows[2], v)}};
}

static vec3 move(vec3 p) {
  return vec3_scale(vec3_add(rotate(p), motion.shift), motion.length);
}

static vec3 moved_b(vec3 p) {
  const vec3 q = vec3_subtract(vec3_scale(p, 1 / motion.length), motion.shift);
  vec3 origin = {{0, 0, 0}};
  for (int c = 0; c < 3; ++c) {
    origin = vec3_add(origin, vec3_scale(motion.rows[c], q.e[c]));
  }
  return vec3_scale(rotate(wave_b(origin)), motion.strength);
}

static double next_random(uint64_t* seed) { /* from -1 to 1 */
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(*seed >> 11) / 0x1p52 - 1;
}

/* Reflections in `mirrors` random planes: none, a mirror image, or a rotation. */
static void choose_motion(uint64_t* seed, int mirrors) {
  for (int c = 0; c < 3; ++c) {
    motion.rows[c] = (vec3){{c == 0, c == 1, c == 2}};
    motion.shift.e[c] = mirrors > 0 ? 3 * next_random(seed) : 0;
  }
  for (int n = 0; n < mirrors; ++n) {
    const vec3 normal = {{next_random(seed), next_random(seed), next_random(seed)}};
    for (int c = 0; c < 3; ++c) {
      const double share = 2 * vec3_dot(motion.rows[c], normal) / vec3_dot(normal, normal);
      motion.rows[c] = vec3_subtract(motion.rows[c], vec3_scale(normal, share));
    }
  }
  motion.length = pow(10, 100 * next_random(seed));
  motion.strength = pow(10, 180 * next_random(seed));
}

static void check_moves_with_the_field(survey_mesh mesh, uslip_scheme scheme) {
  survey* still = survey_wave(mesh, scheme, false);
  survey* moved = survey_new(scheme);
  mesh.warp = move;
  survey_add(moved, mesh, moved_b);
  survey_compute(moved);
  for (int64_t n = 0; n < 2 * still->samples[0]; ++n) {
    const int quantity = n % 2 ? USLIP_SIGMA : USLIP_SIGMA_ALPHA;
    const vec3 found =
        vec3_scale(survey_value(moved, 0, quantity, n / 2), motion.length * motion.length);
    const vec3 expected = rotate(survey_value(still, 0, quantity, n / 2));
    check_at_most(vec3_length(vec3_subtract(found, expected)), 1e-9);
    const vec3 b = rotate(wave_b(still->places[0][n / 2]));
    check_near(vec3_dot(found, b), 0, 3e-14);
  }
  survey_free(still);
  survey_free(moved);
}

TEST(sigma_lies_across_b_and_follows_any_rotation_mirror_shift_or_rescaling) {
  uint64_t seed = 1;
  for (int trial = 0; trial < 30; ++trial) {
    choose_motion(&seed, trial % 3);
    check_moves_with_the_field(uniform_box(9), (uslip_scheme)(trial % 2));
    if (trial % 3 == 0) { /* turned, these would become curvilinear and get other stencils */
      check_moves_with_the_field(stretched_box(9), (uslip_scheme)(trial % 2));
      check_moves_with_the_field(even_shell(8), (uslip_scheme)(trial % 2));
      check_moves_with_the_field(solid_cylinder(8), (uslip_scheme)(trial % 2));
      check_moves_with_the_field(open_shell(8), USLIP_PUBLISHED);
    }
  }
}

static survey* run_with(survey_mesh mesh, uslip_scheme scheme, uslip_context context,
                        uslip_type type) {
  survey* run = survey_new(scheme);
  run->context = context;
  run->type = type;
  run->last_quantity = scheme == USLIP_PUBLISHED ? USLIP_CURRENT_DENSITY : USLIP_SIGMA_OMEGA_2;
  survey_add(run, mesh, wave_b);
  survey_compute(run);
  return run;
}

/* The largest difference between two runs on one mesh, relative to 1 plus the value. */
static double gap_between(survey* run, const survey* reference, int last_quantity) {
  double gap = 0;
  for (int quantity = 0; quantity <= last_quantity; ++quantity) {
    for (int64_t n = 0; n < run->samples[0]; ++n) {
      const vec3 expected = survey_value(reference, 0, quantity, n);
      const double miss = vec3_length(vec3_subtract(survey_value(run, 0, quantity, n), expected));
      gap = fmax(gap, isnan(miss) ? INFINITY : miss / (1 + vec3_length(expected)));
    }
  }
  survey_free(run);
  return gap;
}

static survey_mesh many_tiles(void) { /* also large enough for its results to be streamed */
  survey_mesh mesh = uniform_box(19);
  mesh.axes[0] = (survey_axis){261, -9, 9, NULL};
  mesh.axes[2] = (survey_axis){67, 0, 5, NULL};
  return mesh;
}

TEST(threads_change_no_bit_and_instruction_sets_only_rounding) {
  const survey_mesh meshes[] = {many_tiles(), even_shell(18), even_shell(18), open_shell(26)};
  const uslip_scheme schemes[] = {USLIP_FOURTH_ORDER, USLIP_SECOND_ORDER, USLIP_FOURTH_ORDER,
                                  USLIP_PUBLISHED};
  for (int m = 0; m < 4; ++m) {
    uslip_context context = {.threads = 1, .instructions = USLIP_PLAIN_INSTRUCTIONS};
    survey* plain = run_with(meshes[m], schemes[m], context, USLIP_FLOAT64);
    const int last = plain->last_quantity;
    context.threads = 3;
    check_at_most(gap_between(run_with(meshes[m], schemes[m], context, USLIP_FLOAT64), plain, last),
                  0);
    for (int set = USLIP_PLAIN_INSTRUCTIONS; set <= USLIP_AVX512; ++set) {
      context.instructions = (uslip_instructions)set;
      survey* single = run_with(meshes[m], schemes[m], context, USLIP_FLOAT32);
      check_at_most(gap_between(single, plain, USLIP_CURRENT_DENSITY), 2e-3);
      survey* wide = run_with(meshes[m], schemes[m], context, USLIP_FLOAT64);
      check_at_most(gap_between(wide, plain, last), 6e-10);
    }
    survey_free(plain);
  }
}

static void check_spread(uslip_scheme scheme, double bad_value) {
  const int64_t reach = scheme == USLIP_FOURTH_ORDER ? 2 : 1;
  survey* clean = survey_wave(uniform_box(21), scheme, false);
  survey* run = survey_wave(uniform_box(21), scheme, false);
  const int64_t centre = run->samples[0] / 2;
  vec3_set((uslip_output){(void*)run->blocks[0].b.data, USLIP_FLOAT64}, centre,
           (vec3){{bad_value, bad_value, bad_value}});
  survey_compute(run);
  int64_t undefined = 0;
  for (int64_t n = 0; n < run->samples[0]; ++n) {
    const double size = survey_value(run, 0, USLIP_SIGMA_MAGNITUDE, n).e[0];
    undefined += isnan(size + survey_value(run, 0, USLIP_SIGMA_ALPHA_MAGNITUDE, n).e[0]) != 0;
    check_that(!isinf(size), "an infinite result");
    if (llabs(n % 21 - 10) + llabs(n / 21 % 21 - 10) + llabs(n / 441 - 10) > 2 * reach) {
      check_near(size, survey_value(clean, 0, USLIP_SIGMA_MAGNITUDE, n).e[0], 0);
    }
  }
  check_that(isnan(survey_value(run, 0, USLIP_SIGMA, centre).e[0]), "a number where B is bad");
  assert_int_equal(run->undefined, undefined);
  survey_free(clean);
  survey_free(run);
}

TEST(a_zero_or_non_finite_value_spoils_only_the_stencils_that_reach_it) {
  for (int scheme = USLIP_SECOND_ORDER; scheme <= USLIP_PUBLISHED; ++scheme) {
    check_spread((uslip_scheme)scheme, 0);
    check_spread((uslip_scheme)scheme, NAN);
    check_spread((uslip_scheme)scheme, INFINITY);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(sigma_lies_across_b_and_follows_any_rotation_mirror_shift_or_rescaling),
      cmocka_unit_test(threads_change_no_bit_and_instruction_sets_only_rounding),
      cmocka_unit_test(a_zero_or_non_finite_value_spoils_only_the_stencils_that_reach_it),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
