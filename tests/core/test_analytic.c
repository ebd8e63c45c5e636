#include "base/vector.h"
#include "support/check.h"
#include "support/faults.h"
#include "uslip/analytic.h"

static vec3 field_at(uslip_analytic_field field, vec3 p) {
  uslip_context context = {0};
  const uslip_lattice point = {USLIP_CARTESIAN, {1, 1, 1}, {&p.e[0], &p.e[1], &p.e[2]}, {0}};
  vec3 b;
  check_ok(&context, uslip_sample_analytic_field(&context, &field, &point,
                                                 (uslip_output){&b, USLIP_FLOAT64}));
  return b;
}

TEST(every_field_is_free_of_divergence) {
  const double step = 1e-5;
  for (int kind = 0; kind < USLIP_ANALYTIC_KIND_COUNT; ++kind) {
    const uslip_analytic_field field = {kind, 1.7, 20};
    double divergence = 0;
    for (int c = 0; c < 3; ++c) {
      vec3 ahead = {{0.3, -0.7, 1.1}};
      vec3 behind = ahead;
      ahead.e[c] += step;
      behind.e[c] -= step;
      divergence += (field_at(field, ahead).e[c] - field_at(field, behind).e[c]) / (2 * step);
    }
    check_near(divergence, 0, 2e-9);
  }
}

TEST(the_z_pinch_is_regular_on_its_axis) {
  const uslip_analytic_field pinch = {USLIP_Z_PINCH, 0.5, 0};
  check_near(field_at(pinch, (vec3){{0, 0, 1}}).e[1], 0, 0);
  check_near(field_at(pinch, (vec3){{1e-9, 0, 1}}).e[1], 0.5e-9, 1e-22);
}

TEST(unfit_regions_are_refused) {
  uslip_context context = {0};
  const int64_t size[3] = {2, 2, 2};
  double values[6];
  uslip_lattice lattice;
  const struct {
    uslip_region region;
    const char* words;
  } cases[] = {{{USLIP_CARTESIAN, {0, 1, 1, 1, 0, 1}}, "of y are 1 and 1"},
               {{USLIP_CARTESIAN, {0, NAN, 0, 1, 0, 1}}, "finite"},
               {{USLIP_SPHERICAL, {1, 2, -90, 90, 0, 1}}, "between 0 and 180"},
               {{USLIP_CYLINDRICAL, {-1, 1, 0, 1, 0, 1}}, "negative"},
               {{USLIP_CYLINDRICAL, {0, 1, -1, 360, 0, 1}}, "at most 360"}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; ++i) {
    check_refused(&context,
                  uslip_region_lattice(&context, &cases[i].region, size, values, &lattice),
                  cases[i].words);
  }
}

static uslip_status sample_dipole(uslip_context* context, void* b) {
  const uslip_analytic_field field = {USLIP_PFSS_DIPOLE, 2.5, 30};
  uslip_region region;
  double values[9];
  uslip_lattice lattice;
  check_ok(context, uslip_analytic_region(context, &field, USLIP_AUTOMATIC, &region));
  check_ok(context, uslip_region_lattice(context, &region, (int64_t[]){2, 3, 4}, values, &lattice));
  return uslip_sample_analytic_field(context, &field, &lattice, (uslip_output){b, USLIP_FLOAT32});
}

TEST(faults_are_survived) {
  float b[24][3];
  check_survives_faults(sample_dipole, b);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_field_is_free_of_divergence),
      cmocka_unit_test(the_z_pinch_is_regular_on_its_axis),
      cmocka_unit_test(unfit_regions_are_refused),
      cmocka_unit_test(faults_are_survived),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
