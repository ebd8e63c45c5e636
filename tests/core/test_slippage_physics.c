/* Classic fields, units, resistivity and the decomposition. */
#include "support/check.h"
#include "support/wave_meshes.h"

/* The paper's Z-pinch, with C = 0.5 and B0 = 1. */
static double pinch_swirl(vec3 p) { /* B_phi / r */
  const double square = p.e[0] * p.e[0] + p.e[1] * p.e[1];
  return square == 0 ? 0.5 : -0.5 * expm1(-square) / square;
}

static vec3 pinch_b(vec3 p) {
  return (vec3){{-p.e[1] * pinch_swirl(p), p.e[0] * pinch_swirl(p), 1}};
}

static vec3 pinch_sigma(vec3 p) {
  const double square = p.e[0] * p.e[0] + p.e[1] * p.e[1];
  const double size = 2 * exp(-square) / pow(vec3_length(pinch_b(p)), 3);
  return vec3_scale((vec3){{p.e[1], -p.e[0], pinch_swirl(p) * square}}, size);
}

TEST(the_z_pinch_matches_its_closed_form_in_a_box_and_a_cylinder) {
  check_near(pinch_sigma((vec3){{1, 0, 0}}).e[1], -0.637836, 1e-6);
  check_near(pinch_sigma((vec3){{1, 0, 0}}).e[2], 0.201595, 1e-6);
  survey_mesh meshes[] = {uniform_box(97), solid_cylinder(49)};
  meshes[0].axes[0] = meshes[0].axes[1] = (survey_axis){97, -2, 2, NULL};
  for (int n = 0; n < 4; ++n) {
    meshes[n % 2].axes[2].count = 3;
    survey* run = survey_new((uslip_scheme)(n / 2));
    survey_add(run, meshes[n % 2], pinch_b);
    survey_compute(run);
    check_at_most(survey_compare(run, USLIP_SIGMA, pinch_sigma).largest, n < 2 ? 1e-2 : 1e-4);
    survey_free(run);
  }
}

static vec3 force_free_b(vec3 p) {
  return (vec3){{sin(p.e[2]) + cos(p.e[1]), sin(p.e[0]) + cos(p.e[2]), sin(p.e[1]) + cos(p.e[0])}};
}

static vec3 one(vec3 p) {
  (void)p;
  return (vec3){{1, 0, 0}};
}

static vec3 nothing(vec3 p) {
  return vec3_scale(p, 0);
}

TEST(a_linear_force_free_field_does_not_slip) {
  double errors[2];
  for (int n = 0; n < 2; ++n) {
    survey* run = survey_new(USLIP_SECOND_ORDER);
    survey_add(run, stretched_box(24 << n), force_free_b);
    survey_compute(run);
    errors[n] = survey_compare(run, USLIP_SIGMA, nothing).absolute;
    check_at_most(survey_compare(run, USLIP_ALPHA, one).largest, 1e-2);
    survey_free(run);
  }
  check_at_most(errors[1], fmin(errors[0] / 3, 1e-2));
}

static double slip_on_wedge(survey_mesh mesh, uslip_scheme scheme) {
  const bool is_sphere = mesh.geometry == USLIP_SPHERICAL;
  mesh.axes[is_sphere ? 2 : 1] = (survey_axis){mesh.axes[0].count, 0.3, 1.5, NULL};
  mesh.axes[is_sphere ? 1 : 0].last = 0.6;
  mesh.axes[is_sphere ? 0 : 2].last = mesh.axes[is_sphere ? 0 : 2].first + 0.6;
  survey* run = survey_new(scheme);
  survey_add(run, mesh, force_free_b);
  survey_compute(run);
  const double slip = survey_compare(run, USLIP_SIGMA, nothing).absolute;
  print_message("order %d, wedge of %d: %.2e\n", 2 + 2 * scheme, (int)mesh.axes[0].count, slip);
  survey_free(run);
  return slip;
}

/* On the first ring, the division by its radius costs one order. */
TEST(nor_does_it_slip_on_a_wedge_that_touches_the_polar_axis) {
  const double limits[2] = {2e-2, 1e-4}; /* for each scheme */
  for (int n = 0; n < 4; ++n) {
    survey_mesh (*mesh)(int) = n % 2 ? even_shell : solid_cylinder;
    const uslip_scheme scheme = (uslip_scheme)(n / 2);
    const double coarse = slip_on_wedge(mesh(12), scheme);
    const double fine = slip_on_wedge(mesh(24), scheme);
    check_at_most(fine, limits[scheme]);
    check_at_most(0.8 + 2 * scheme, log2(coarse / fine));
  }
}

static vec3 resistivity(vec3 p) {
  return (vec3){{1.5 + sin(p.e[0] + p.e[1] - p.e[2]), 0, 0}};
}

static vec3 resistive_term(vec3 p) {
  return vec3_scale(wave_curl_b(p), resistivity(p).e[0]);
}

static vec3 local_sigma(vec3 p) {
  return vec3_scale(wave_sigma(p), resistivity(p).e[0]);
}

static vec3 local_sigma_alpha(vec3 p) {
  return vec3_scale(wave_sigma_alpha(p), resistivity(p).e[0]);
}

static vec3 full_sigma(vec3 p) {
  return slippage_from(formula_curl(resistive_term, p), wave_b(p));
}

TEST(resistivity_may_vary_or_the_non_ideal_term_be_given) {
  for (int n = 0; n < 3; ++n) {
    survey* run = survey_new(n == 0 ? USLIP_PUBLISHED : USLIP_FOURTH_ORDER);
    run->grid = (uslip_domain_options){.periodic = {n == 0, n == 0, n == 0}};
    survey_add(run,
               n == 0   ? periodic_box(40)
               : n == 1 ? uniform_box(24)
                        : solid_cylinder(24),
               wave_b);
    const double limit = n == 0 ? 5e-2 : 5e-3;
    run->arrays[0].resistivity = survey_sample(run, 0, resistivity, 1);
    survey_compute(run);
    check_at_most(survey_compare(run, USLIP_SIGMA, local_sigma).rms, limit);
    check_at_most(survey_compare(run, USLIP_SIGMA_ALPHA, local_sigma_alpha).rms, 3 * limit);
    run->physics.include_resistivity_gradient = true;
    survey_compute(run);
    check_at_most(survey_compare(run, USLIP_SIGMA, full_sigma).rms, limit);
    run->arrays[0].resistivity.data = NULL;
    run->physics.include_resistivity_gradient = false;
    run->arrays[0].non_ideal = survey_sample(run, 0, resistive_term, 3);
    survey_compute(run);
    check_at_most(survey_compare(run, USLIP_SIGMA, full_sigma).rms, limit);
    survey_free(run);
  }
}

TEST(a_supplied_curl_replaces_the_first_pass) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  survey_add(run, even_shell(12), wave_b);
  run->arrays[0].curl_b = survey_sample(run, 0, nothing, 3);
  survey_compute(run);
  check_at_most(survey_compare(run, USLIP_SIGMA, nothing).absolute, 0);
  run->arrays[0].curl_b = survey_sample(run, 0, wave_curl_b, 3);
  survey_compute(run);
  check_at_most(survey_compare(run, USLIP_CURL_B, wave_curl_b).largest, 1e-14);
  survey_free(run);
}

static double ratio_of(const survey* run, int quantity, const survey* scaled, int scaled_quantity) {
  return survey_value(run, 0, quantity, 40).e[0] /
         survey_value(scaled, 0, scaled_quantity, 40).e[0];
}

TEST(physical_units_give_the_papers_factor_and_agree_with_each_other) {
  const uslip_units systems[] = {{USLIP_SI, 7.5e6, 2e-3, 11.9}, {USLIP_CGS, 7.5e8, 20, 11.9e11}};
  for (int n = 0; n < 4; ++n) {
    const uslip_scheme scheme = n < 2 ? USLIP_SECOND_ORDER : USLIP_PUBLISHED;
    survey* scaled = survey_wave(uniform_box(6), scheme, false);
    survey* run = survey_new(scheme);
    run->physics.units = systems[n % 2];
    run->last_quantity = USLIP_CURRENT_DENSITY;
    survey_add(run, uniform_box(6), wave_b);
    survey_compute(run);
    for (int quantity = 0; quantity <= USLIP_SIGMA_ALPHA_MAGNITUDE; ++quantity) {
      const double factor = quantity < USLIP_SIGMA ? 1 : 1.6835e-7;
      check_near(ratio_of(run, quantity, scaled, quantity) / factor, 1, 1e-5);
    }
    /* 1 A/m^2 is 1e-5 abA/cm^2, and 1 V/m is 1e6 abV/cm. */
    const double amperes = 2e-3 / (4e-7 * USLIP_PI * 7.5e6) * (n % 2 ? 1e-5 : 1);
    check_near(ratio_of(run, USLIP_CURRENT_DENSITY, scaled, USLIP_CURL_B) / amperes, 1, 2e-15);
    run->arrays[0].non_ideal = uslip_as_input(scaled->arrays[0].results[USLIP_CURL_B]);
    survey_compute(run);
    const double per_volt = n % 2 ? 1e6 : 1;
    check_near(ratio_of(run, USLIP_SIGMA, scaled, USLIP_SIGMA) * 7.5e6 * 2e-3 * per_volt, 1, 2e-15);
    survey_free(run);
    survey_free(scaled);
  }
}

/* The paper's definitions, differentiated as they stand. Where the Lorentz force nearly vanishes
 * that is ill-conditioned, and those places are left out. */
static vec3 force_direction(vec3 p) {
  const vec3 force = vec3_cross(wave_curl_b(p), wave_b(p));
  return vec3_scale(force, 1 / vec3_length(force));
}

static vec3 lambda(vec3 p) {
  const vec3 b = wave_b(p);
  const double value = vec3_length(vec3_cross(wave_curl_b(p), b)) / vec3_dot(b, b);
  return (vec3){{value < 0.15 ? NAN : value, 0, 0}};
}

static vec3 b_across(vec3 p) {
  return vec3_scale(vec3_cross(wave_b(p), force_direction(p)), isnan(lambda(p).e[0]) ? NAN : 1);
}

static vec3 gradient_of(vector_field scalar, vec3 p) {
  return (vec3){{formula_derivative(scalar, p, 0).e[0], formula_derivative(scalar, p, 1).e[0],
                 formula_derivative(scalar, p, 2).e[0]}};
}

static int term_wanted;

static vec3 exact_term(vec3 p) {
  const vec3 b = wave_b(p);
  const double size = lambda(p).e[0];
  const double alpha = vec3_dot(wave_curl_b(p), b) / vec3_dot(b, b);
  const double omega_1 = vec3_dot(formula_curl(b_across, p), force_direction(p));
  const double omega_2 = vec3_dot(formula_curl(b_across, p), b_across(p)) / vec3_dot(b, b);
  const double rate = -resistivity(p).e[0] / vec3_length(b);
  const vec3 grad_eta = vec3_scale(gradient_of(resistivity, p), -1 / vec3_length(b));
  const vec3 terms[USLIP_QUANTITY_COUNT] = {
      [USLIP_LAMBDA] = {{size}},
      [USLIP_OMEGA_1] = {{omega_1}},
      [USLIP_OMEGA_2] = {{omega_2}},
      [USLIP_SIGMA_OMEGA_1] = vec3_scale(force_direction(p), rate * size * omega_1),
      [USLIP_SIGMA_GRAD_LAMBDA] =
          vec3_scale(force_direction(p), -rate * vec3_dot(gradient_of(lambda, p), b)),
      [USLIP_SIGMA_LAMBDA_ALPHA] = vec3_scale(b_across(p), rate * size * alpha),
      [USLIP_SIGMA_OMEGA_2] = vec3_scale(b_across(p), rate * size * omega_2),
      [USLIP_SIGMA_DIFFERENCE_MAGNITUDE] = {{vec3_length(
          vec3_subtract(full_sigma(p), local_sigma_alpha(p)))}},
      [USLIP_SIGMA_ETA_ALPHA] = vec3_scale(vec3_cross(grad_eta, b), alpha),
      [USLIP_SIGMA_ETA_LAMBDA] = vec3_scale(force_direction(p), -size * vec3_dot(grad_eta, b))};
  return terms[term_wanted];
}

static void check_terms_sum_to_sigma(const survey* run) {
  for (int64_t n = 0; n < run->samples[0]; ++n) {
    vec3 rest = vec3_subtract(survey_value(run, 0, USLIP_SIGMA, n),
                              survey_value(run, 0, USLIP_SIGMA_ALPHA, n));
    for (int term = USLIP_SIGMA_OMEGA_1; term <= USLIP_SIGMA_ETA_LAMBDA; ++term) {
      if (term != USLIP_SIGMA_DIFFERENCE_MAGNITUDE) {
        rest = vec3_subtract(rest, survey_value(run, 0, term, n));
      }
    }
    check_at_most(vec3_length(rest), 2e-14);
  }
}

static survey* decompose(survey_mesh mesh, vector_field b) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->last_quantity = USLIP_SIGMA_ETA_LAMBDA;
  run->physics.include_resistivity_gradient = true;
  survey_add(run, mesh, b);
  run->arrays[0].resistivity = survey_sample(run, 0, resistivity, 1);
  survey_compute(run);
  check_terms_sum_to_sigma(run);
  return run;
}

TEST(each_term_of_the_decomposition_converges_and_they_sum_to_sigma) {
  survey_mesh meshes[2] = {uniform_box(10), uniform_box(10)};
  for (int n = 0; n < 6; ++n) { /* the same small box, at two spacings */
    meshes[n / 3].axes[n % 3] = (survey_axis){n < 3 ? 7 : 13, 0.2, 0.8, NULL};
  }
  survey* coarse = decompose(meshes[0], wave_b);
  survey* fine = decompose(meshes[1], wave_b);
  for (term_wanted = USLIP_LAMBDA; term_wanted <= USLIP_SIGMA_ETA_LAMBDA; ++term_wanted) {
    const double error = survey_compare(fine, term_wanted, exact_term).rms;
    check_at_most(error, fmin(5e-2, survey_compare(coarse, term_wanted, exact_term).rms / 3));
  }
  survey_free(coarse);
  survey_free(fine);
  survey_free(decompose(even_shell(8), wave_b));
  survey_free(decompose(uniform_box(5), one)); /* no Lorentz force at all */
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_z_pinch_matches_its_closed_form_in_a_box_and_a_cylinder),
      cmocka_unit_test(a_linear_force_free_field_does_not_slip),
      cmocka_unit_test(nor_does_it_slip_on_a_wedge_that_touches_the_polar_axis),
      cmocka_unit_test(resistivity_may_vary_or_the_non_ideal_term_be_given),
      cmocka_unit_test(a_supplied_curl_replaces_the_first_pass),
      cmocka_unit_test(physical_units_give_the_papers_factor_and_agree_with_each_other),
      cmocka_unit_test(each_term_of_the_decomposition_converges_and_they_sum_to_sigma),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
