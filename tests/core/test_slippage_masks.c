/* Samples that are not data, and the cause of every result that is not finite. */
#include "support/check.h"
#include "support/faults.h"
#include "support/ranks.h"
#include "support/wave_meshes.h"

static survey* with_causes(uslip_scheme scheme) {
  survey* run = survey_new(scheme);
  run->wants_causes = true;
  return run;
}

static int64_t count_spoiled(const survey* run) {
  int64_t count = 0;
  for (int64_t block = 0; block < run->count; ++block) {
    for (int64_t n = 0; n < run->samples[block]; ++n) {
      bool spoiled = false;
      for (int quantity = 0; quantity <= run->last_quantity; ++quantity) {
        const vec3 value = survey_value(run, block, quantity, n);
        spoiled |= !isfinite(value.e[0] + value.e[1] + value.e[2]);
      }
      count += spoiled;
    }
  }
  return count;
}

/* Computes, compares the counts, and frees the run. */
static void check_causes(survey* run, const int64_t expected[USLIP_CAUSE_COUNT]) {
  survey_compute(run);
  int64_t total = 0;
  for (int cause = 0; cause < USLIP_CAUSE_COUNT; ++cause) {
    check_that(run->causes[cause] == expected[cause], "cause %d has %d samples, not %d", cause,
               (int)run->causes[cause], (int)expected[cause]);
    total += expected[cause];
  }
  assert_int_equal(count_spoiled(run), total);
  survey_free(run);
}

static bool is_centre(vec3 p) {
  return vec3_length(vec3_subtract(p, (vec3){{0, 0, 1}})) < 1e-9;
}

static vec3 one(vec3 p) {
  (void)p;
  return (vec3){{1, 0, 0}};
}

static vec3 nothing(vec3 p) {
  return vec3_scale(p, 0);
}

static vec3 zero_at_centre(vec3 p) {
  return is_centre(p) ? nothing(p) : wave_b(p);
}

static vec3 infinite_at_centre(vec3 p) {
  return vec3_scale(wave_b(p), is_centre(p) ? INFINITY : 1);
}

static vec3 huge_at_centre(vec3 p) {
  return vec3_scale(one(p), is_centre(p) ? 1e6 : 1);
}

/* Two passes of three points reach the 24 samples within two steps; one pass reaches 6. */
TEST(a_hole_spoils_the_stencils_that_reach_it_and_nothing_else) {
  survey* clean = survey_wave(uniform_box(13), USLIP_SECOND_ORDER, false);
  survey* run = with_causes(USLIP_SECOND_ORDER);
  survey_add(run, uniform_box(13), wave_b);
  run->arrays[0].resistivity = survey_sample(run, 0, huge_at_centre, 1);
  survey_mask(run, 0, is_centre);
  survey_compute(run);
  for (int64_t n = 0; n < run->samples[0]; ++n) {
    const double size = survey_value(run, 0, USLIP_SIGMA_MAGNITUDE, n).e[0];
    if (llabs(n % 13 - 6) + llabs(n / 13 % 13 - 6) + llabs(n / 169 - 6) > 2) {
      check_near(size, survey_value(clean, 0, USLIP_SIGMA_MAGNITUDE, n).e[0], 2e-15);
    }
  }
  check_causes(run,
               (int64_t[USLIP_CAUSE_COUNT]){[USLIP_CAUSE_HOLE] = 1, [USLIP_CAUSE_NEAR_GAP] = 24});
  survey_free(clean);
}

static survey* box_of(vector_field b, uslip_type type, int last_quantity) {
  survey* run = with_causes(USLIP_SECOND_ORDER);
  run->type = type;
  run->last_quantity = last_quantity;
  survey_add(run, uniform_box(13), b);
  return run;
}

TEST(every_result_that_is_not_finite_has_its_cause) {
  typedef int64_t counts[USLIP_CAUSE_COUNT];
  const int64_t all = 13 * 13 * 13;
  for (int type = USLIP_FLOAT64; type <= USLIP_FLOAT32; ++type) {
    check_causes(box_of(wave_b, type, USLIP_SIGMA_ETA_LAMBDA), (counts){0});
    check_causes(box_of(zero_at_centre, type, USLIP_SIGMA_ALPHA),
                 (counts){[USLIP_CAUSE_ZERO_FIELD] = 7});
    check_causes(box_of(zero_at_centre, type, USLIP_ALPHA), (counts){[USLIP_CAUSE_ZERO_FIELD] = 1});
    check_causes(box_of(infinite_at_centre, type, USLIP_SIGMA_ALPHA),
                 (counts){[USLIP_CAUSE_BAD_INPUT] = 1, [USLIP_CAUSE_NEAR_GAP] = 24});
    check_causes(box_of(one, type, USLIP_OMEGA_2), (counts){[USLIP_CAUSE_NO_FORCE] = all});
  }
  survey* run = box_of(wave_b, USLIP_FLOAT32, USLIP_SIGMA);
  run->physics.units.resistivity = 1e60;
  check_causes(run, (counts){[USLIP_CAUSE_OVERFLOW] = all});
}

TEST(the_published_scheme_gives_no_rate_on_the_two_rings_beside_a_pole) {
  for (int cells = 0; cells < 2; ++cells) {
    survey_mesh mesh = even_shell(8);
    mesh.axes[2] = (survey_axis){16 + cells, 0, 2 * USLIP_PI * (15 + cells) / 16, NULL};
    survey* run = with_causes(USLIP_PUBLISHED);
    run->grid.cell_centred = cells;
    survey_add(run, mesh, one);
    check_causes(run,
                 (int64_t[USLIP_CAUSE_COUNT]){[USLIP_CAUSE_POLAR_AXIS] = 4 * 16 * (8 - cells)});
  }
}

static int own_part;

/* Of four blocks around the line x = y = 0, each owns one quarter, and the higher owns a tie. */
static bool is_ghost(vec3 p) {
  return (p.e[0] > -1e-9) + 2 * (p.e[1] > -1e-9) != own_part;
}

static survey* with_ghost_layers(uslip_scheme scheme, bool cells) {
  survey* run = with_causes(scheme);
  run->grid.cell_centred = cells;
  for (own_part = 0; own_part < 4; ++own_part) {
    survey_mesh mesh = uniform_box(9);
    for (int c = 0; c < 2; ++c) {
      mesh.axes[c] =
          own_part >> c & 1 ? (survey_axis){7, -0.5, 1, NULL} : (survey_axis){7, -1, 0.5, NULL};
    }
    survey_add(run, mesh, wave_b);
    survey_mask(run, own_part, is_ghost);
  }
  return run;
}

TEST(ghost_layers_get_the_results_of_their_owners) {
  for (int n = 0; n < 6; ++n) {
    survey* whole = survey_new((uslip_scheme)(n / 2));
    whole->grid.cell_centred = n % 2;
    survey_add(whole, uniform_box(9), wave_b);
    survey_compute(whole);
    survey* run = with_ghost_layers((uslip_scheme)(n / 2), n % 2);
    survey_compute(run);
    check_at_most(survey_difference(run, whole, USLIP_SIGMA), 0);
    check_causes(run, (int64_t[USLIP_CAUSE_COUNT]){0});
    survey_free(whole);
  }
}

static double covered_width;

static bool is_covered(vec3 p) {
  return fmax(fmax(fabs(p.e[0]), fabs(p.e[1])), fabs(p.e[2] - 1)) < covered_width / 2;
}

/* Three nested boxes of cells, each half as wide as the last. */
static survey* nested_levels(vector_field b, int cells) {
  survey* run = with_causes(USLIP_FOURTH_ORDER);
  run->grid.cell_centred = true;
  covered_width = 2;
  for (int level = 0; level < 3; ++level) {
    const survey_axis across = {cells + 1, -covered_width / 2, covered_width / 2, NULL};
    const survey_axis up = {cells + 1, 1 + across.first, 1 + across.last, NULL};
    survey_add(run, (survey_mesh){.geometry = USLIP_CARTESIAN, .axes = {across, across, up}}, b);
    covered_width /= 2;
    if (level < 2) {
      survey_mask(run, level, is_covered);
    }
  }
  return run;
}

static vec3 quadratic_b(vec3 p) {
  return (vec3){{p.e[1] * p.e[2], p.e[0] * p.e[0], 3}};
}

static vec3 quadratic_curl(vec3 p) {
  return (vec3){{0, p.e[1], 2 * p.e[0] - p.e[2]}};
}

TEST(covered_cells_take_the_finest_level_through_any_number_of_levels) {
  survey* run = nested_levels(quadratic_b, 12);
  survey_compute(run);
  check_at_most(survey_compare(run, USLIP_CURL_B, quadratic_curl).absolute, 1e-12);
  check_causes(run, (int64_t[USLIP_CAUSE_COUNT]){0});
}

static bool is_on_last_plane(vec3 p) {
  return p.e[0] > 2 * USLIP_PI - 1e-9 && p.e[1] < 3;
}

TEST(masked_samples_have_no_say_in_the_period) {
  survey* whole = survey_wave(periodic_box(8), USLIP_SECOND_ORDER, true);
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->grid = whole->grid;
  survey_mesh mesh = periodic_box(8);
  mesh.axes[0] = (survey_axis){9, 0, 2 * USLIP_PI, NULL};
  survey_add(run, mesh, wave_b);
  assert_int_equal(survey_mask(run, 0, is_on_last_plane), 4 * 8);
  survey_compute(run);
  check_near(run->summary.period[0], 2 * USLIP_PI, 2e-15);
  check_at_most(survey_difference(whole, run, USLIP_SIGMA), 3e-14);
  assert_int_equal(count_spoiled(run), 0);
  survey_free(run);
  survey_free(whole);
}

/* Rank r has block r. */
static uslip_status compute_on_rank(uslip_context* context, uslip_processes processes, void* data) {
  survey* run = data;
  const int rank = processes.rank;
  uslip_domain_options options = run->grid;
  options.processes = processes;
  uslip_domain* domain = NULL;
  uslip_status status = uslip_domain_create_masked(context, run->blocks + rank, run->masks + rank,
                                                   1, &options, &domain);
  int64_t causes[USLIP_CAUSE_COUNT];
  if (status == USLIP_OK) {
    status = uslip_compute_slippage_with_causes(context, domain, &run->physics, run->arrays + rank,
                                                causes);
  }
  uslip_domain_destroy(domain);
  return status;
}

TEST(ranks_change_no_bit) {
  for (int n = 0; n < 2; ++n) {
    survey* runs[2];
    for (int copy = 0; copy < 2; ++copy) {
      runs[copy] = n ? nested_levels(wave_b, 8) : with_ghost_layers(USLIP_SECOND_ORDER, false);
    }
    survey_compute(runs[0]);
    check_ok(&runs[1]->context,
             run_on_ranks(&runs[1]->context, (int)runs[1]->count, compute_on_rank, runs[1]));
    check_at_most(survey_difference(runs[1], runs[0], USLIP_SIGMA), 0);
    survey_free(runs[0]);
    survey_free(runs[1]);
  }
}

TEST(faults_are_survived) {
  survey* run = nested_levels(wave_b, 4);
  run->last_quantity = USLIP_CURL_B;
  for (int64_t block = 0; block < run->count; ++block) {
    run->arrays[block] = (uslip_slippage_arrays){.resistivity = survey_sample(run, block, one, 1),
                                                 .results = {run->arrays[block].results[0]}};
  }
  check_survives_faults(survey_job, run);
  check_ranks_survive_faults(3, compute_on_rank, run);
  survey_free(run);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_hole_spoils_the_stencils_that_reach_it_and_nothing_else),
      cmocka_unit_test(every_result_that_is_not_finite_has_its_cause),
      cmocka_unit_test(the_published_scheme_gives_no_rate_on_the_two_rings_beside_a_pole),
      cmocka_unit_test(ghost_layers_get_the_results_of_their_owners),
      cmocka_unit_test(covered_cells_take_the_finest_level_through_any_number_of_levels),
      cmocka_unit_test(masked_samples_have_no_say_in_the_period),
      cmocka_unit_test(ranks_change_no_bit),
      cmocka_unit_test(faults_are_survived),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
