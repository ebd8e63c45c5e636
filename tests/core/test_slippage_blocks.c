/* Many blocks as one domain. */
#include "support/check.h"
#include "support/faults.h"
#include "support/wave_meshes.h"

static survey_axis full_turn(int cells) {
  return (survey_axis){cells + 1, 0, 2 * USLIP_PI, NULL};
}

static survey_mesh closed_box(int cells) {
  return (survey_mesh){.geometry = USLIP_CARTESIAN,
                       .axes = {full_turn(cells), full_turn(cells), full_turn(cells)}};
}

static survey_mesh closed_shell(int cells) {
  survey_mesh mesh = even_shell(cells);
  mesh.axes[0] = (survey_axis){cells + 1, 0, 0.9, exp};
  mesh.axes[2] = full_turn(2 * cells);
  return mesh;
}

static void check_cut(survey_mesh mesh, const int parts[3], uslip_domain_options grid) {
  for (int scheme = 0; scheme < (mesh.warp || mesh.geometry != USLIP_CARTESIAN ? 2 : 3); ++scheme) {
    survey* whole = survey_new((uslip_scheme)scheme);
    survey* cut = survey_new((uslip_scheme)scheme);
    whole->grid = cut->grid = grid;
    survey_add(whole, mesh, wave_b);
    survey_add_cut(cut, mesh, parts, wave_b);
    survey_compute(whole);
    survey_compute(cut);
    for (int quantity = 0; quantity <= USLIP_SIGMA_ALPHA_MAGNITUDE; ++quantity) {
      check_at_most(survey_difference(cut, whole, quantity), 1e-9);
    }
    survey_free(whole);
    survey_free(cut);
  }
}

TEST(equal_blocks_give_the_single_grid_to_rounding) {
  survey_mesh cylinder = solid_cylinder(13);
  cylinder.axes[1] = full_turn(24);
  const int cuts[3][3] = {{2, 2, 2}, {1, 3, 4}, {12, 6, 1}};
  for (int n = 0; n < 6; ++n) {
    const uslip_domain_options walls = {.cell_centred = n % 2};
    const uslip_domain_options seams = {.cell_centred = n % 2, .periodic = {true, true, true}};
    check_cut(stretched_box(13), cuts[n / 2], walls);
    check_cut(closed_box(12), cuts[n / 2], seams);
    check_cut(closed_shell(12), cuts[n / 2], walls);
    check_cut(cylinder, cuts[n / 2], walls);
    check_cut(sheared_box(13), cuts[n / 2], walls); /* joined by their corners */
  }
}

TEST(blocks_that_share_no_nodes_are_neighbours_too) {
  survey* whole = survey_wave(periodic_box(12), USLIP_FOURTH_ORDER, true);
  survey* cut = survey_new(USLIP_FOURTH_ORDER);
  cut->grid = whole->grid;
  for (int half = 0; half < 2; ++half) {
    survey_mesh mesh = periodic_box(12);
    mesh.axes[1] = (survey_axis){6, half * USLIP_PI, (half + 5.0 / 6) * USLIP_PI, NULL};
    survey_add(cut, mesh, wave_b);
  }
  survey_compute(cut);
  check_at_most(survey_difference(cut, whole, USLIP_SIGMA), 7e-14);
  survey_free(whole);
  survey_free(cut);
}

/* Roots of 8^3 cells, every fifth of which is replaced by eight children. */
static survey* tree(survey_mesh mesh, uslip_scheme scheme, uslip_domain_options grid,
                    bool refined) {
  survey* run = survey_new(scheme);
  run->grid = grid;
  int roots[3];
  for (int c = 0; c < 3; ++c) {
    roots[c] = (int)(mesh.axes[c].count - 1) / 8;
  }
  for (int root = 0; root < roots[0] * roots[1] * roots[2]; ++root) {
    survey_mesh part = survey_part(mesh, roots, root);
    const int parts = refined && root % 5 == 0 ? 2 : 1;
    for (int c = 0; c < 3; ++c) {
      part.axes[c].count = 8 * parts + 1;
    }
    survey_add_cut(run, part, (int[]){parts, parts, parts}, wave_b);
  }
  survey_compute(run);
  return run;
}

/* Across a jump in resolution a shared node's result is copied. Blocks of one level save that pass:
 * each computes it from the same samples. That gives the same bits if both have the same
 * coordinates for those samples. Multiples of pi, and angles found from points, differ in their
 * last bit from block to block, and two derivatives magnify that. */
static double gap_at_shared_nodes(const survey* run) {
  return run->summary.geometry == USLIP_SPHERICAL ? 1e-10 : run->grid.periodic[0] ? 1e-13 : 0;
}

static double tree_error(survey_mesh mesh, uslip_scheme scheme, uslip_domain_options grid,
                         bool refined) {
  survey* run = tree(mesh, scheme, grid, refined);
  const double error = survey_compare(run, USLIP_SIGMA, wave_sigma).largest;
  print_message("order %d, %3d blocks: %.2e\n", 2 + 2 * scheme, (int)run->count, error);
  if (refined) {
    check_at_most(survey_difference(run, run, USLIP_SIGMA), gap_at_shared_nodes(run));
  }
  survey_free(run);
  return error;
}

static survey_mesh nodes_box(int cells) {
  return uniform_box(cells + 1);
}

static void check_refinement(survey_mesh (*mesh)(int), uslip_domain_options grid) {
  for (int scheme = USLIP_SECOND_ORDER; scheme <= USLIP_FOURTH_ORDER; ++scheme) {
    const double coarse = tree_error(mesh(16), (uslip_scheme)scheme, grid, true);
    const double fine = tree_error(mesh(32), (uslip_scheme)scheme, grid, true);
    check_at_most(fine, coarse / 2);
    check_at_most(fine, 3 * tree_error(mesh(32), (uslip_scheme)scheme, grid, false));
  }
}

TEST(refinement_jumps_cost_little_accuracy) {
  check_refinement(nodes_box, (uslip_domain_options){0});
  check_refinement(closed_box, (uslip_domain_options){.periodic = {true, true, true}});
  check_refinement(nodes_box, (uslip_domain_options){.cell_centred = true});
  check_refinement(closed_shell, (uslip_domain_options){0});
}

/* A monopole is steep at the inner wall, but carries no current. */
static vec3 steep_b(vec3 p) {
  return vec3_add(wave_b(p), vec3_scale(p, 10 / pow(vec3_length(p), 3)));
}

static vec3 steep_sigma(vec3 p) {
  return slippage_from(formula_curl(wave_curl_b, p), steep_b(p));
}

/* Four roots of cells, the first of which may be replaced by eight children. */
static double error_with_one_root(survey_mesh mesh, const int roots[3], int parts) {
  const bool is_steep = mesh.axes[0].first > 0;
  const vector_field b = is_steep ? steep_b : wave_b;
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->grid.cell_centred = true;
  survey_mesh first = survey_part(mesh, roots, 0);
  for (int c = 0; c < 3; ++c) {
    first.axes[c].count = (first.axes[c].count - 1) * parts + 1;
  }
  survey_add_cut(run, first, (int[]){parts, parts, parts}, b);
  for (int root = 1; root < 4; ++root) {
    survey_add(run, survey_part(mesh, roots, root), b);
  }
  survey_compute(run);
  const double error =
      survey_compare(run, USLIP_SIGMA, is_steep ? steep_sigma : wave_sigma).largest;
  print_message("%2d blocks: %.2e\n", (int)run->count, error);
  survey_free(run);
  return error;
}

TEST(a_jump_costs_little_at_a_curved_wall_or_beside_the_axis) {
  const survey_mesh wedge = {
      .geometry = USLIP_SPHERICAL,
      .axes = {{17, 1, 2, NULL}, {33, 0.5, 2, NULL}, {33, 0, USLIP_PI / 2, NULL}}};
  const survey_mesh cylinder = {.geometry = USLIP_CYLINDRICAL,
                                .axes = {{13, 0, 1, NULL}, full_turn(48), {13, 0, 1, NULL}}};
  const int quarters[2][3] = {{1, 2, 2}, {1, 4, 1}};
  for (int n = 0; n < 2; ++n) {
    const survey_mesh mesh = n == 0 ? wedge : cylinder;
    check_at_most(error_with_one_root(mesh, quarters[n], 2),
                  1.5 * error_with_one_root(mesh, quarters[n], 1));
  }
}

/* The patch has eight cells in two of the mesh's, and ends at 2 pi along the second coordinate. */
static double error_with_patch(survey_mesh mesh, double seam) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->grid.cell_centred = true;
  run->grid.periodic[1] = mesh.geometry == USLIP_CARTESIAN;
  survey_mesh patch = mesh;
  for (int c = 0; c < 3; ++c) {
    const survey_axis axis = mesh.axes[c];
    const double cell = (axis.last - axis.first) / (double)(axis.count - 1);
    const double end = c == 1 ? axis.last : axis.first + 5 * cell;
    patch.axes[c] = (survey_axis){9, end - 2 * cell, end, NULL};
  }
  mesh.axes[1].first += seam;
  mesh.axes[1].last += seam;
  survey_add(run, mesh, wave_b);
  survey_add(run, patch, wave_b);
  survey_compute(run);
  double error = 0;
  for (int64_t n = 0; n < run->samples[1]; ++n) {
    const vec3 miss =
        vec3_subtract(survey_value(run, 1, USLIP_SIGMA, n), wave_sigma(run->places[1][n]));
    check_at_most(vec3_length(miss), INFINITY);
    error = fmax(error, vec3_length(miss));
  }
  print_message("seam at %.2f: %.6e\n", seam, error);
  survey_free(run);
  return error;
}

TEST(a_patch_is_as_accurate_at_a_seam_as_away_from_it) {
  const survey_mesh cylinder = {.geometry = USLIP_CYLINDRICAL,
                                .axes = {{9, 1, 1.8, NULL}, full_turn(32), {9, 0, 0.8, NULL}}};
  for (int n = 0; n < 2; ++n) {
    const survey_mesh mesh = n == 0 ? closed_box(16) : cylinder;
    check_at_most(fabs(error_with_patch(mesh, 0) - error_with_patch(mesh, USLIP_PI)), 1e-11);
  }
}

static vec3 sheared_b(vec3 p) {
  return (vec3){{0, p.e[0], 1}};
}

static vec3 nothing(vec3 p) {
  return vec3_scale(p, 0);
}

TEST(a_shear_has_no_slippage_across_overlapping_levels_or_a_missing_corner) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  for (int part = 0; part < 3; ++part) {
    survey_add(run, survey_part(nodes_box(16), (int[]){2, 2, 1}, part), sheared_b);
  }
  survey_add(run, survey_part(nodes_box(32), (int[]){4, 4, 4}, 21), sheared_b);
  survey_compute(run);
  check_at_most(survey_compare(run, USLIP_SIGMA, nothing).absolute, 8e-14);
  survey_free(run);
}

TEST(curvilinear_blocks_that_do_not_join_are_refused) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  survey_add(run, survey_part(sheared_box(13), (int[]){3, 1, 1}, 0), wave_b);
  survey_add(run, survey_part(sheared_box(13), (int[]){3, 1, 1}, 2), wave_b);
  check_refused(&run->context, survey_try(run), "does not join");
  survey_free(run);
}

TEST(faults_are_survived) {
  survey_mesh plane = even_shell(6);
  plane.axes[2].count = 1;
  survey* runs[] = {survey_wave(even_shell(6), USLIP_SECOND_ORDER, false),
                    survey_wave(periodic_box(6), USLIP_PUBLISHED, true),
                    tree(closed_shell(8), USLIP_SECOND_ORDER, (uslip_domain_options){0}, true),
                    survey_new(USLIP_SECOND_ORDER), survey_new(USLIP_SECOND_ORDER)};
  survey_add_cut(runs[3], sheared_box(5), (int[]){2, 1, 1}, wave_b);
  runs[4]->grid.geometry = USLIP_SPHERICAL;
  survey_add(runs[4], plane, wave_b);
  for (int n = 0; n < 5; ++n) {
    check_survives_faults(survey_job, runs[n]);
    survey_free(runs[n]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(equal_blocks_give_the_single_grid_to_rounding),
      cmocka_unit_test(blocks_that_share_no_nodes_are_neighbours_too),
      cmocka_unit_test(refinement_jumps_cost_little_accuracy),
      cmocka_unit_test(a_jump_costs_little_at_a_curved_wall_or_beside_the_axis),
      cmocka_unit_test(a_patch_is_as_accurate_at_a_seam_as_away_from_it),
      cmocka_unit_test(a_shear_has_no_slippage_across_overlapping_levels_or_a_missing_corner),
      cmocka_unit_test(curvilinear_blocks_that_do_not_join_are_refused),
      cmocka_unit_test(faults_are_survived),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
