/* Errors on the wave field, every point counted. The limits are multiples of what a separate,
 * plain implementation of the same numerics gave at n = 32 and 64. */
#include "support/check.h"
#include "support/wave_meshes.h"

typedef survey_mesh (*mesh_maker)(int n);

typedef struct {
  survey_error sigma;
  survey_error sigma_alpha;
} errors;

static errors measure(mesh_maker mesh, int n, uslip_scheme scheme) {
  survey* run = survey_wave(mesh(n), scheme, mesh == periodic_box);
  const errors found = {survey_compare(run, USLIP_SIGMA, wave_sigma),
                        survey_compare(run, USLIP_SIGMA_ALPHA, wave_sigma_alpha)};
  print_message("order %d, n = %3d: Sigma %.2e (rms %.2e), Sigma_alpha %.2e\n", 2 + 2 * scheme, n,
                found.sigma.largest, found.sigma.rms, found.sigma_alpha.largest);
  assert_int_equal(run->undefined, 0);
  survey_free(run);
  return found;
}

/* The tables run: second order at 32 and 64, then fourth order at both. */
static void check_box(mesh_maker mesh, const double sigma[4], const double sigma_alpha[4]) {
  for (int scheme = USLIP_SECOND_ORDER; scheme <= USLIP_FOURTH_ORDER; ++scheme) {
    errors found[3];
    for (int size = 0; size < 3; ++size) {
      found[size] = measure(mesh, 32 << size, (uslip_scheme)scheme);
    }
    for (int size = 0; size < 2; ++size) {
      check_at_most(found[size].sigma.largest, 2 * sigma[2 * scheme + size]);
      check_at_most(found[size].sigma_alpha.largest, 2 * sigma_alpha[2 * scheme + size]);
    }
    const double order = 2 + 2 * scheme;
    check_near(log2(found[1].sigma.largest / found[2].sigma.largest), order, 0.3);
    const double alpha_order = log2(found[1].sigma_alpha.largest / found[2].sigma_alpha.largest);
    check_at_most(order - 0.3, alpha_order);
    /* This one falls faster still, while a fifth-order term at the walls dies away. */
    if (mesh != stretched_box || scheme != USLIP_FOURTH_ORDER) {
      check_at_most(alpha_order, order + 0.3);
    }
  }
}

TEST(a_uniform_box_keeps_the_order_up_to_its_walls) {
  check_box(uniform_box, (double[]){5.8e-3, 1.4e-3, 8.8e-5, 5.4e-6},
            (double[]){9.4e-3, 2.1e-3, 2.4e-4, 1.2e-5});
}

TEST(so_does_a_stretched_box) {
  check_box(stretched_box, (double[]){2.8e-2, 8.4e-3, 2.9e-3, 1.8e-4},
            (double[]){5.3e-2, 1.7e-2, 4.0e-3, 3.2e-4});
}

TEST(a_periodic_box_keeps_it_across_its_seams) {
  check_box(periodic_box, (double[]){4.3e-2, 1.1e-2, 1.3e-3, 8.1e-5},
            (double[]){6.7e-2, 1.7e-2, 8.7e-3, 6.3e-4});
}

/* Returns the default scheme's root-mean-square order. */
static double check_curved(mesh_maker mesh, const double sigma[4]) {
  errors found[4];
  for (int n = 0; n < 4; ++n) {
    found[n] = measure(mesh, 32 << n % 2, (uslip_scheme)(n / 2));
    check_at_most(found[n].sigma.largest, 1.5 * sigma[n]);
  }
  return log2(found[0].sigma.rms / found[1].sigma.rms);
}

TEST(shells_are_right_at_the_poles_and_the_seam) {
  check_at_most(1.8, check_curved(even_shell, (double[]){4.6e-2, 1.6e-2, 3.3e-3, 3.8e-4}));
  check_curved(centred_shell, (double[]){6.9e-2, 3.9e-2, 1.7e-2, 8.4e-4});
  check_curved(cosine_shell, (double[]){1.2e-1, 6.6e-2, 7.1e-2, 2.5e-2});
}

TEST(a_cylinder_is_right_on_its_axis) {
  const double order = check_curved(solid_cylinder, (double[]){1.8e-2, 4.7e-3, 1.0e-3, 6.6e-5});
  check_at_most(1.8, order);
}

TEST(a_sheared_grid_keeps_the_order) {
  for (int scheme = USLIP_SECOND_ORDER; scheme <= USLIP_FOURTH_ORDER; ++scheme) {
    const double coarse = measure(sheared_box, 24, (uslip_scheme)scheme).sigma.rms;
    const double fine = measure(sheared_box, 48, (uslip_scheme)scheme).sigma.rms;
    check_at_most(1.8 + 2 * scheme, log2(coarse / fine));
  }
}

/* Inside the shell and inside the cylinder, clear of the polar axis. */
static bool is_inside(vec3 p) {
  const double r = vec3_length(p);
  const double from_axis = hypot(p.e[0], p.e[1]);
  return r > 1.2 && r < 2.3 && from_axis > 0.6 && from_axis < 1.7 && p.e[2] > 0.3 && p.e[2] < 1.7;
}

static vec3 inner_sigma(vec3 p) {
  return is_inside(p) ? wave_sigma(p) : (vec3){{NAN}};
}

static vec3 inner_sigma_alpha(vec3 p) {
  return is_inside(p) ? wave_sigma_alpha(p) : (vec3){{NAN}};
}

TEST(the_published_scheme_is_second_order_inside_curved_grids) {
  const mesh_maker meshes[] = {even_shell, solid_cylinder};
  for (int m = 0; m < 2; ++m) {
    survey* coarse = survey_wave(meshes[m](24), USLIP_PUBLISHED, false);
    survey* fine = survey_wave(meshes[m](48), USLIP_PUBLISHED, false);
    for (int quantity = USLIP_SIGMA; quantity <= USLIP_SIGMA_ALPHA; ++quantity) {
      const vector_field exact = quantity == USLIP_SIGMA ? inner_sigma : inner_sigma_alpha;
      check_near(log2(survey_compare(coarse, quantity, exact).rms /
                      survey_compare(fine, quantity, exact).rms),
                 2, 0.2);
    }
    check_that(isnan(survey_value(fine, 0, USLIP_SIGMA, 0).e[0]), "a number on the polar axis");
    survey_free(coarse);
    survey_free(fine);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_uniform_box_keeps_the_order_up_to_its_walls),
      cmocka_unit_test(so_does_a_stretched_box),
      cmocka_unit_test(a_periodic_box_keeps_it_across_its_seams),
      cmocka_unit_test(shells_are_right_at_the_poles_and_the_seam),
      cmocka_unit_test(a_cylinder_is_right_on_its_axis),
      cmocka_unit_test(a_sheared_grid_keeps_the_order),
      cmocka_unit_test(the_published_scheme_is_second_order_inside_curved_grids),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
