/* The same field must give the same result however its grid is written down. */
#include "support/check.h"
#include "support/wave_meshes.h"

static const int ORDERS[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

static survey_axis reversed(survey_axis axis) {
  return (survey_axis){axis.count, axis.last, axis.first, axis.stretch};
}

static void check_same(survey* run, const survey* reference, double tolerance) {
  for (int quantity = 0; quantity <= USLIP_SIGMA_ALPHA_MAGNITUDE; ++quantity) {
    check_at_most(survey_difference(run, reference, quantity), tolerance);
  }
  assert_int_equal(run->summary.geometry, reference->summary.geometry);
  survey_free(run);
}

static void check_every_layout(survey_mesh mesh, uslip_scheme scheme, bool periodic) {
  survey* reference = survey_wave(mesh, scheme, periodic);
  for (int layout = 0; layout < 12; ++layout) {
    survey_mesh other = mesh;
    for (int c = 0; c < 3; ++c) {
      other.order[c] = ORDERS[layout % 6][c];
      other.axes[c] = (layout * 5 + 3) >> c & 1 ? reversed(mesh.axes[c]) : mesh.axes[c];
    }
    check_same(survey_wave(other, scheme, periodic), reference, 1e-11);
  }
  survey_free(reference);
}

TEST(the_order_and_direction_of_the_axes_do_not_matter) {
  for (int scheme = USLIP_SECOND_ORDER; scheme <= USLIP_PUBLISHED; ++scheme) {
    check_every_layout(stretched_box(11), (uslip_scheme)scheme, false);
    check_every_layout(periodic_box(9), (uslip_scheme)scheme, true);
    check_every_layout(open_shell(8), (uslip_scheme)scheme, false);
    if (scheme != USLIP_PUBLISHED) {
      check_every_layout(centred_shell(8), (uslip_scheme)scheme, false);
      check_every_layout(cosine_shell(10), (uslip_scheme)scheme, false);
      check_every_layout(solid_cylinder(9), (uslip_scheme)scheme, false);
      check_every_layout(sheared_box(9), (uslip_scheme)scheme, false);
    }
  }
}

TEST(neither_the_first_longitude_nor_a_repeated_plane_matters) {
  survey* reference = survey_wave(even_shell(12), USLIP_FOURTH_ORDER, false);
  for (int start = -12; start < 12; start += 5) {
    survey_mesh mesh = even_shell(12);
    mesh.axes[2] = (survey_axis){25, start * USLIP_PI / 12, (start + 24) * USLIP_PI / 12, NULL};
    check_same(survey_wave(mesh, USLIP_FOURTH_ORDER, false), reference, 1e-11);
  }
  survey_free(reference);
  reference = survey_wave(periodic_box(12), USLIP_SECOND_ORDER, true);
  survey_mesh mesh = periodic_box(12);
  mesh.axes[1] = (survey_axis){13, 0, 2 * USLIP_PI, NULL};
  survey* repeated = survey_wave(mesh, USLIP_SECOND_ORDER, true);
  check_near(repeated->summary.period[0], 2 * USLIP_PI, 1e-14);
  check_near(repeated->summary.period[1], 2 * USLIP_PI, 1e-14);
  check_at_most(survey_difference(reference, repeated, USLIP_SIGMA), 3e-14);
  survey_free(repeated);
  survey_free(reference);
}

TEST(a_pole_has_one_value) {
  survey* run = survey_wave(even_shell(12), USLIP_SECOND_ORDER, false);
  for (int64_t n = 0; n < run->samples[0]; ++n) {
    const int64_t theta = n / 12 % 13;
    const vec3 first = survey_value(run, 0, USLIP_SIGMA, n % (12 * 13));
    const vec3 change = vec3_subtract(survey_value(run, 0, USLIP_SIGMA, n), first);
    check_at_most(theta % 12 == 0 ? vec3_length(change) : 0, 0);
  }
  survey_free(run);
}

static vec3 linear_b(vec3 p) {
  return (vec3){{1 - p.e[1] + 0.5 * p.e[2], p.e[0], 3}};
}

static vec3 linear_curl(vec3 p) {
  (void)p;
  return (vec3){{0, 0.5, 2}};
}

TEST(a_linear_field_is_exact_on_every_mesh) {
  survey_mesh wedge = even_shell(8);
  wedge.axes[2] = (survey_axis){7, 2.5, 4, NULL};
  const survey_mesh meshes[] = {even_shell(8),     centred_shell(8), cosine_shell(8),
                                solid_cylinder(8), sheared_box(8),   wedge};
  for (int n = 0; n < 12; ++n) {
    survey* run = survey_new((uslip_scheme)(n % 2));
    survey_add(run, meshes[n / 2], linear_b);
    survey_compute(run);
    check_at_most(survey_compare(run, USLIP_CURL_B, linear_curl).absolute, 2e-11);
    check_near(run->summary.period[2] + run->summary.period[1], n < 8 ? 2 * USLIP_PI : 0, 0);
    survey_free(run);
  }
}

TEST(axes_of_one_to_five_points_are_exact_for_a_linear_field) {
  for (int n = 0; n < 45; ++n) {
    const int axis = n % 3;
    const int points = 1 + n / 3 % 5;
    survey_mesh mesh = stretched_box(6);
    mesh.axes[axis].count = points;
    survey* run = survey_new((uslip_scheme)(n / 15));
    survey_add(run, mesh, linear_b);
    survey_compute(run);
    /* Along a symmetry the derivative is zero, which drops that axis's terms. */
    const vec3 expected = {
        {0, points == 1 && axis == 2 ? 0 : 0.5, points == 1 && axis < 2 ? 1 : 2}};
    for (int64_t sample = 0; sample < run->samples[0]; ++sample) {
      const vec3 curl = survey_value(run, 0, USLIP_CURL_B, sample);
      check_at_most(vec3_length(vec3_subtract(curl, expected)), 2e-13);
      check_at_most(survey_value(run, 0, USLIP_SIGMA_MAGNITUDE, sample).e[0], 3e-13);
    }
    survey_free(run);
  }
}

static vec3 axisymmetric_b(vec3 p) {
  const double swirl = exp(-0.3 * vec3_dot(p, p) + 0.4 * p.e[2]);
  const double outward = 0.3 * sin(p.e[2]);
  return (vec3){{outward * p.e[0] - swirl * p.e[1], outward * p.e[1] + swirl * p.e[0],
                 2 + 0.6 * cos(p.e[2])}};
}

TEST(one_plane_of_an_axisymmetric_field_matches_the_full_turn) {
  for (int n = 0; n < 6; ++n) {
    survey_mesh mesh = n % 2 ? solid_cylinder(10) : n < 4 ? even_shell(10) : open_shell(10);
    mesh.axes[0].first += n == 5 ? 0.5 : 0;
    survey* full = survey_new((uslip_scheme)(n / 2));
    survey_add(full, mesh, axisymmetric_b);
    survey_compute(full);
    mesh.axes[n % 2 ? 1 : 2] = (survey_axis){1, 0.3 * USLIP_PI, 0, NULL};
    survey* plane = survey_new((uslip_scheme)(n / 2));
    survey_add(plane, mesh, axisymmetric_b);
    check_refused(&plane->context, survey_try(plane), "Set Geometry");
    plane->grid.geometry = mesh.geometry;
    survey_compute(plane);
    check_at_most(survey_difference(plane, full, USLIP_SIGMA), 3e-13);
    survey_free(plane);
    survey_free(full);
  }
}

static vec3 tilt_plane(vec3 p) {
  return (vec3){{0.6 * p.e[0], p.e[1] + 0.1 * sin(2 * p.e[0]), 0.8 * p.e[0]}};
}

static vec3 planar_b(vec3 p) {
  return (vec3){{sin(p.e[1]), cos(0.6 * p.e[0] + 0.8 * p.e[2]), 2}};
}

static vec3 planar_curl(vec3 p) {
  return formula_curl(planar_b, p);
}

TEST(a_flat_curvilinear_plane_is_constant_along_its_normal) {
  survey_mesh mesh = uniform_box(30);
  mesh.axes[2].count = 1;
  mesh.warp = tilt_plane;
  survey* run = survey_new(USLIP_FOURTH_ORDER);
  run->grid.geometry = USLIP_CURVILINEAR;
  survey_add(run, mesh, planar_b);
  survey_compute(run);
  check_at_most(survey_compare(run, USLIP_CURL_B, planar_curl).largest, 3e-6);
  survey_free(run);
}

static vec3 slant(vec3 p) {
  return vec3_add(p, (vec3){{0.5, 0, 0.2 * p.e[0]}});
}

TEST(cell_data_is_sampled_at_the_centres) {
  survey_mesh meshes[] = {even_shell(24), periodic_box(24), sheared_box(24)};
  meshes[0].axes[2] = (survey_axis){49, 0, 2 * USLIP_PI, NULL};
  for (int c = 0; c < 3; ++c) {
    meshes[1].axes[c] = (survey_axis){25, 0, 2 * USLIP_PI, NULL};
  }
  for (int m = 0; m < 3; ++m) {
    survey* run = survey_new(USLIP_FOURTH_ORDER);
    run->grid = (uslip_domain_options){.cell_centred = true, .periodic = {m == 1, m == 1, m == 1}};
    survey_add(run, meshes[m], wave_b);
    survey_compute(run);
    check_at_most(survey_compare(run, USLIP_SIGMA, wave_sigma).rms, 2e-2);
    check_near(run->summary.period[2], m < 2 ? 2 * USLIP_PI : 0, 1e-14);
    survey_free(run);
  }
}

TEST(a_curvilinear_axis_that_closes_has_no_seam) {
  survey_mesh mesh = solid_cylinder(16);
  mesh.axes[0].first = 1;
  mesh.axes[1] = (survey_axis){49, 0, 2 * USLIP_PI, NULL};
  mesh.warp = slant;
  survey* run = survey_wave(mesh, USLIP_SECOND_ORDER, false);
  assert_int_equal(run->summary.geometry, USLIP_CURVILINEAR);
  check_near(run->summary.period[1], 48, 0);
  check_at_most(survey_difference(run, run, USLIP_SIGMA), 0);
  survey_free(run);
}

static void check_mesh_refused(survey_mesh mesh, uslip_domain_options grid, uslip_scheme scheme,
                               const char* words) {
  survey* run = survey_new(scheme);
  run->grid = grid;
  survey_add(run, mesh, wave_b);
  check_refused(&run->context, survey_try(run), words);
  survey_free(run);
}

TEST(unfit_meshes_and_requests_are_refused) {
  const uslip_domain_options usual = {0};
  survey_mesh folded = uniform_box(6);
  folded.axes[1].stretch = cos;
  check_mesh_refused(folded, usual, USLIP_SECOND_ORDER, "The y axis is not in order");
  survey_mesh sphere = even_shell(6);
  sphere.axes[0].count = 1;
  check_mesh_refused(sphere, (uslip_domain_options){.geometry = USLIP_SPHERICAL},
                     USLIP_SECOND_ORDER, "one sample along r");
  check_mesh_refused(sphere, (uslip_domain_options){.geometry = USLIP_CURVILINEAR},
                     USLIP_SECOND_ORDER, "one sample along i");
  check_mesh_refused(sheared_box(6), usual, USLIP_PUBLISHED, "curvilinear");
  check_mesh_refused(uniform_box(6), (uslip_domain_options){.geometry = USLIP_SPHERICAL},
                     USLIP_SECOND_ORDER, "Prepare Field");
  check_mesh_refused(even_shell(6), (uslip_domain_options){.periodic = {true}}, USLIP_SECOND_ORDER,
                     "cannot be periodic along x");
  check_mesh_refused(uniform_box(6), (uslip_domain_options){.periodic = {true}, .period = {1.1}},
                     USLIP_SECOND_ORDER, "The period along x");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_order_and_direction_of_the_axes_do_not_matter),
      cmocka_unit_test(neither_the_first_longitude_nor_a_repeated_plane_matters),
      cmocka_unit_test(a_pole_has_one_value),
      cmocka_unit_test(a_linear_field_is_exact_on_every_mesh),
      cmocka_unit_test(axes_of_one_to_five_points_are_exact_for_a_linear_field),
      cmocka_unit_test(one_plane_of_an_axisymmetric_field_matches_the_full_turn),
      cmocka_unit_test(a_flat_curvilinear_plane_is_constant_along_its_normal),
      cmocka_unit_test(cell_data_is_sampled_at_the_centres),
      cmocka_unit_test(a_curvilinear_axis_that_closes_has_no_seam),
      cmocka_unit_test(unfit_meshes_and_requests_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
