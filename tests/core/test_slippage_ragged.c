/* Blocks that do not fill a box. Each row of cells is a block, so none can extrapolate alone. */
#include "stencil/gradient.h"
#include "support/check.h"
#include "support/faults.h"
#include "support/ranks.h"
#include "support/wave_meshes.h"
#include "uslip/smooth.h"

enum {
  CELLS = 16
};

typedef bool (*shape)(int i, int j, int k);

static double from_middle(int i, int j, int k) {
  return vec3_length((vec3){{i - 7.3, j - 7.6, k - 7.4}});
}

static bool around_ball(int i, int j, int k) {
  return from_middle(i, j, k) > 3.7;
}

/* It leaves six cells or more along each axis, which the fourth order needs. */
static bool around_corner(int i, int j, int k) {
  return vec3_length((vec3){{i, j, k}}) > 9.5;
}

static bool ball(int i, int j, int k) {
  return from_middle(i, j, k) < 7;
}

/* A sheet, one cell thick, that stands out from a wall. */
static bool fin(int i, int j, int k) {
  return j < 6 || (k == 8 && i > 1);
}

/* A third of the cells are missing, with no pattern. */
static bool sponge(int i, int j, int k) {
  return j < 8 && k < 8 && fmod(fabs(1e3 * sin(i + 17.3 * j + 291.7 * k)), 1) > 0.33;
}

static survey_mesh cut_out(survey_mesh mesh, int c, int first, int end) {
  const survey_axis whole = mesh.axes[c];
  const double step = (whole.last - whole.first) / (double)(whole.count - 1);
  mesh.axes[c] = (survey_axis){end - first + 1, whole.first + first * step,
                               whole.first + end * step, whole.stretch};
  return mesh;
}

static survey* in_rows(survey_mesh mesh, shape has, uslip_scheme scheme, bool on_cells) {
  survey* run = survey_new(scheme);
  run->grid.cell_centred = on_cells;
  run->wants_causes = true;
  for (int row = 0; row < CELLS * CELLS; ++row) {
    const int j = row % CELLS;
    const int k = row / CELLS;
    const survey_mesh line = cut_out(cut_out(mesh, 1, j, j + 1), 2, k, k + 1);
    for (int first = 0, end = 0; first < CELLS; first = ++end) {
      for (; end < CELLS && has(end, j, k); ++end) {
      }
      if (end > first) {
        survey_add(run, cut_out(line, 0, first, end), wave_b);
      }
    }
  }
  survey_compute(run);
  return run;
}

typedef struct {
  double error; /* the largest where Sigma is not NaN, over the peak */
  double share_of_nan;
} verdict;

/* Also checks that each NaN was counted. */
static verdict judge(survey* run) {
  double worst = 0, peak = 0;
  int64_t samples = 0, spoiled = 0;
  for (int64_t block = 0; block < run->count; ++block) {
    for (int64_t n = 0; n < run->samples[block]; ++n, ++samples) {
      const vec3 exact = wave_sigma(run->places[block][n]);
      const vec3 miss = vec3_subtract(survey_value(run, block, USLIP_SIGMA, n), exact);
      worst = fmax(worst, vec3_length(miss));
      peak = fmax(peak, vec3_length(exact));
      spoiled += isnan(miss.e[0] + survey_value(run, block, USLIP_SIGMA_ALPHA, n).e[0]) != 0;
    }
  }
  assert_int_equal(run->causes[USLIP_CAUSE_SINGULAR], spoiled);
  print_message("error %.2e, NaN at %d of %d\n", worst / peak, (int)spoiled, (int)samples);
  survey_free(run);
  return (verdict){worst / peak, (double)spoiled / (double)samples};
}

static void check_shape(survey_mesh mesh, shape has, const double bounds[2], double share_of_nan) {
  for (int n = 0; n < 4; ++n) {
    const verdict found = judge(in_rows(mesh, has, (uslip_scheme)(n / 2), n % 2));
    check_at_most(found.error, bounds[n / 2]);
    check_at_most(found.share_of_nan, share_of_nan);
  }
}

static survey_mesh shell_sector(void) {
  return (survey_mesh){
      .geometry = USLIP_SPHERICAL,
      .axes = {{CELLS + 1, 0, 0.7, exp}, {CELLS + 1, 1, 2, NULL}, {CELLS + 1, 0, 1, NULL}}};
}

/* Around the ball, four cells are left along each axis, which allows only the second order. */
TEST(a_staircase_is_nearly_as_good_as_a_wall) {
  check_shape(uniform_box(CELLS + 1), around_ball, (double[]){0.05, 0.04}, 0);
  check_shape(shell_sector(), around_ball, (double[]){0.05, 0.04}, 0);
  check_shape(stretched_box(CELLS + 1), around_corner, (double[]){0.12, 0.025}, 0);
}

TEST(what_is_too_thin_is_nan_and_counted) {
  check_shape(uniform_box(CELLS + 1), ball, (double[]){0.12, 0.05}, 0.02);
  check_shape(uniform_box(CELLS + 1), fin, (double[]){0.04, 0.005}, 0.1);
  check_shape(uniform_box(CELLS + 1), sponge, (double[]){0.3, 0.7}, 1);
}

/* Beside the polar axis a step along phi is far shorter than the others, as is z in a flat box. */
TEST(a_staircase_of_slivers_is_extrapolated_along_their_short_side) {
  const survey_mesh cap = {
      .geometry = USLIP_SPHERICAL,
      .axes = {{CELLS + 1, 0, 0.7, exp}, {CELLS + 1, 0.02, 1.2, NULL}, {CELLS + 1, 0, 1, NULL}}};
  check_shape(cap, around_corner, (double[]){0.2, 0.03}, 0.002);
  survey_mesh flat = uniform_box(CELLS + 1);
  flat.axes[2].last = flat.axes[2].first + 0.1;
  check_shape(flat, around_ball, (double[]){0.12, 0.04}, 0.005);
}

/* The upper half is twice as fine. Sheets of a given thickness lie on both sides of the jump. */
static survey* layered(int thickness, uslip_scheme scheme, bool on_cells) {
  const survey_mesh coarse = uniform_box(CELLS + 1);
  const survey_mesh fine = uniform_box(2 * CELLS + 1);
  survey* run = survey_new(scheme);
  run->grid.cell_centred = on_cells;
  run->wants_causes = true;
  survey_add(run, cut_out(coarse, 2, 0, CELLS / 2 - thickness), wave_b);
  survey_add(run, cut_out(coarse, 2, CELLS / 2 - thickness, CELLS / 2), wave_b);
  survey_add(run, cut_out(fine, 2, CELLS, CELLS + thickness), wave_b);
  survey_add(run, cut_out(fine, 2, CELLS + thickness, 2 * CELLS), wave_b);
  survey_compute(run);
  return run;
}

TEST(a_thin_block_is_not_interpolated_at_a_jump) {
  for (int n = 0; n < 12; ++n) {
    const verdict found = judge(layered(1 + n / 4, (uslip_scheme)(n / 2 % 2), n % 2));
    check_at_most(found.error, n / 2 % 2 == USLIP_FOURTH_ORDER ? 0.005 : 0.03);
    check_at_most(found.share_of_nan, 0);
  }
}

/* A sheet, with a post along one edge only. */
static survey* sheet_and_post(void) {
  const survey_mesh box = uniform_box(CELLS + 1);
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->grid.cell_centred = run->wants_causes = true;
  survey_add(run, cut_out(box, 2, 0, 1), wave_b);
  survey_add(run, cut_out(cut_out(cut_out(box, 0, 0, 2), 1, 0, CELLS), 2, 1, CELLS), wave_b);
  return run;
}

static bool is_beside_post(vec3 place) {
  return place.e[0] > -0.75 && place.e[2] > 0.125;
}

static void smooth(survey* run) {
  const uslip_input given[2] = {run->blocks[0].b, run->blocks[1].b};
  const uslip_output smoothed[2] = {run->arrays[0].results[USLIP_CURL_B],
                                    run->arrays[1].results[USLIP_CURL_B]};
  uslip_domain* domain = NULL;
  check_ok(&run->context, uslip_domain_create_masked(&run->context, run->blocks, run->masks,
                                                     run->count, &run->grid, &domain));
  check_ok(&run->context, uslip_smooth_vectors(&run->context, domain, 0.15, given, smoothed));
  uslip_domain_destroy(domain);
}

TEST(smoothing_takes_what_no_block_covers_for_a_hole) {
  survey* blocks = sheet_and_post();
  survey* masked = survey_new(USLIP_SECOND_ORDER);
  masked->grid = blocks->grid;
  survey_add(masked, uniform_box(CELLS + 1), wave_b);
  survey_mask(masked, 0, is_beside_post);
  smooth(blocks);
  smooth(masked);
  check_at_most(survey_difference(blocks, masked, USLIP_CURL_B), 1e-13);
  survey_free(blocks);
  survey_free(masked);
}

/* Field lines take Q from this table. It holds the gradient of B, over |B|. */
TEST(the_gradient_for_tracing_is_right_on_a_staircase) {
  survey* run = in_rows(uniform_box(CELLS + 1), around_corner, USLIP_SECOND_ORDER, true);
  static uslip_output tables[SURVEY_MOST_BLOCKS];
  for (int64_t block = 0; block < run->count; ++block) {
    tables[block] = (uslip_output){
        uslip_pool_take(&run->context, &run->pool, run->samples[block], 9 * sizeof(double)),
        USLIP_FLOAT64};
  }
  uslip_domain* domain = NULL;
  check_ok(&run->context,
           uslip_domain_create(&run->context, run->blocks, run->count, &run->grid, &domain));
  check_ok(&run->context, uslip_compute_relative_gradient(&run->context, domain, 1, 1, tables));
  for (int64_t block = 0; block < run->count; ++block) {
    for (int64_t n = 0; n < 9 * run->samples[block]; ++n) {
      const vec3 place = run->places[block][n / 9];
      const double slope = formula_derivative(wave_b, place, (int)(n % 3)).e[n % 9 / 3];
      check_near(uslip_get(uslip_as_input(tables[block]), n), slope / vec3_length(wave_b(place)),
                 1e-3);
    }
  }
  uslip_domain_destroy(domain);
  survey_free(run);
}

static uslip_status compute_share(uslip_context* context, uslip_processes processes, void* data) {
  const survey* run = data;
  const int64_t first = run->count * processes.rank / processes.count;
  const int64_t end = run->count * (processes.rank + 1) / processes.count;
  uslip_domain_options options = run->grid;
  options.processes = processes;
  uslip_domain* domain = NULL;
  uslip_status status =
      uslip_domain_create(context, run->blocks + first, end - first, &options, &domain);
  if (status == USLIP_OK) {
    status = uslip_compute_slippage(context, domain, &run->physics, run->arrays + first, NULL);
  }
  uslip_domain_destroy(domain);
  return status;
}

TEST(ranks_do_not_change_a_staircase) {
  survey* alone = in_rows(shell_sector(), around_ball, USLIP_SECOND_ORDER, true);
  survey* shared = in_rows(shell_sector(), around_ball, USLIP_FOURTH_ORDER, true);
  shared->physics = alone->physics;
  check_ok(&shared->context, run_on_ranks(&shared->context, 3, compute_share, shared));
  check_at_most(survey_difference(shared, alone, USLIP_SIGMA), 1e-10);
  survey_free(alone);
  survey_free(shared);
}

/* The rings around the axis are whole below, and a quarter of a turn above. */
TEST(a_pole_uses_no_ring_that_is_not_there) {
  survey_mesh mesh = solid_cylinder(CELLS + 1);
  mesh.axes[1] = (survey_axis){2 * CELLS + 1, 0, 2 * USLIP_PI, NULL};
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->wants_causes = true;
  survey_add(run, cut_out(mesh, 1, 0, 8), wave_b);
  survey_add(run, cut_out(cut_out(mesh, 1, 8, 2 * CELLS), 2, 0, 10), wave_b);
  survey_compute(run);
  const verdict found = judge(run);
  check_at_most(found.error, 0.25);
  check_at_most(found.share_of_nan, 0.02);
}

TEST(faults_are_survived) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  survey_add(run, cut_out(uniform_box(7), 2, 0, 5), wave_b);
  survey_add(run, cut_out(cut_out(uniform_box(7), 2, 5, 6), 0, 0, 4), wave_b);
  check_survives_faults(survey_job, run);
  survey_free(run);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_staircase_is_nearly_as_good_as_a_wall),
      cmocka_unit_test(what_is_too_thin_is_nan_and_counted),
      cmocka_unit_test(a_staircase_of_slivers_is_extrapolated_along_their_short_side),
      cmocka_unit_test(a_thin_block_is_not_interpolated_at_a_jump),
      cmocka_unit_test(smoothing_takes_what_no_block_covers_for_a_hole),
      cmocka_unit_test(the_gradient_for_tracing_is_right_on_a_staircase),
      cmocka_unit_test(ranks_do_not_change_a_staircase),
      cmocka_unit_test(a_pole_uses_no_ring_that_is_not_there),
      cmocka_unit_test(faults_are_survived),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
