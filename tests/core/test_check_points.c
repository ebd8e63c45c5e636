/* Points are checked several at a time. One that is out of place must be noticed wherever it is. */
#include "support/check.h"
#include "support/wave_meshes.h"

static uslip_geometry geometry_of(survey* run) {
  uslip_domain* domain = NULL;
  check_ok(&run->context, uslip_domain_create(&run->context, run->blocks, 1, NULL, &domain));
  const uslip_geometry geometry = uslip_domain_summarise(domain).geometry;
  uslip_domain_destroy(domain);
  return geometry;
}

static void check_each_column(int width, uslip_instructions instructions) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->context.instructions = instructions;
  survey_mesh mesh = open_shell(8);
  mesh.axes[0].count = width;
  survey_add(run, mesh, wave_b);
  assert_int_equal(geometry_of(run), USLIP_SPHERICAL);
  for (int i = 0; i < width; ++i) {
    double* moved = &run->places[0][i + width * (1 + 8 * 3)].e[i % 3];
    const double before = *moved;
    *moved += 0.04;
    assert_int_equal(geometry_of(run), USLIP_CURVILINEAR);
    *moved = before;
  }
  survey_free(run);
}

TEST(one_moved_point_makes_a_shell_curvilinear) {
  for (int set = USLIP_PLAIN_INSTRUCTIONS; set <= USLIP_AVX512; ++set) {
    for (int width = 3; width <= 18; width += 5) {
      check_each_column(width, (uslip_instructions)set);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(one_moved_point_makes_a_shell_curvilinear),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
