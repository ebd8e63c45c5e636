/* Smoothing through its own interface. The result goes into the survey's array for curl B. */
#include "support/check.h"
#include "support/ranks.h"
#include "support/wave_meshes.h"
#include "uslip/smooth.h"

enum {
  SMOOTHED = USLIP_CURL_B,
  MOST_BLOCKS = 16
};

typedef struct {
  survey* run;
  double length;
} trial;

/* Each rank takes an equal share of the blocks, and the last one none if they do not go round. */
static uslip_status smooth(uslip_context* context, uslip_processes processes, void* data) {
  const trial* job = data;
  const survey* run = job->run;
  const int64_t share = (run->count - 1) / uslip_max(processes.count, 1) + 1;
  const int64_t first = uslip_min(share * processes.rank, run->count);
  const int64_t count = uslip_min(share, run->count - first);
  uslip_input given[MOST_BLOCKS];
  uslip_output smoothed[MOST_BLOCKS];
  for (int64_t n = 0; n < count; ++n) {
    given[n] = run->blocks[first + n].b;
    smoothed[n] = run->arrays[first + n].results[SMOOTHED];
  }
  uslip_domain_options options = run->grid;
  options.processes = processes;
  uslip_domain* domain = NULL;
  uslip_status status = uslip_domain_create_masked(context, run->blocks + first, run->masks + first,
                                                   count, &options, &domain);
  if (status == USLIP_OK) {
    status = uslip_smooth_vectors(context, domain, job->length, given, smoothed);
  }
  uslip_domain_destroy(domain);
  return status;
}

static survey* sampled(survey_mesh mesh, const int parts[3], bool on_cells, vector_field field) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->last_quantity = SMOOTHED;
  run->grid.cell_centred = on_cells;
  survey_add_cut(run, mesh, parts, field);
  return run;
}

static const int WHOLE[3] = {1, 1, 1};

static survey* smoothed(survey* run, double length) {
  check_ok(&run->context, smooth(&run->context, (uslip_processes){0}, &(trial){run, length}));
  return run;
}

static double largest_error(survey* run, vector_field exact) {
  const double error = survey_compare(run, SMOOTHED, exact).absolute;
  survey_free(run);
  return error;
}

static vec3 linear(vec3 p) {
  return (vec3){{1 + p.e[0] - 2 * p.e[1], 0.3 * p.e[2] + p.e[0], p.e[1] - p.e[2]}};
}

static vec3 wound_linear(vec3 p) {
  return (vec3){{p.e[0] - 2 * p.e[1], p.e[1] + 2 * p.e[0], 1 - 2 * p.e[2]}};
}

/* A field that turns with phi. A Gaussian adds length^2 / 2 times its Laplacian, and no more. */
static vec3 wound_cubic(vec3 p) {
  const double square = p.e[0] * p.e[0] + p.e[1] * p.e[1];
  return (vec3){{-p.e[1] * square, p.e[0] * square, square}};
}

static const double CUBIC_LENGTH = 0.1;

static vec3 smoothed_cubic(vec3 p) {
  const vec3 laplacian = {{-8 * p.e[1], 8 * p.e[0], 4}};
  return hypot(p.e[0], p.e[1]) > 0.55
             ? (vec3){{NAN}}
             : vec3_add(wound_cubic(p), vec3_scale(laplacian, CUBIC_LENGTH * CUBIC_LENGTH / 2));
}

static survey_mesh closed_shell(int n) {
  survey_mesh mesh = even_shell(n);
  mesh.axes[2] = (survey_axis){2 * n + 1, 0, 2 * USLIP_PI, NULL};
  return mesh;
}

TEST(a_linear_field_is_unchanged_on_every_grid_at_every_length) {
  survey_mesh turned = closed_shell(8);
  memcpy(turned.order, (int[]){2, 0, 1}, sizeof turned.order);
  survey_mesh ball = even_shell(8);
  ball.axes[0].first = 0;
  const survey_mesh meshes[] = {stretched_box(9), sheared_box(9), even_shell(8),
                                centred_shell(8), open_shell(8),  cosine_shell(8),
                                turned,           ball,           solid_cylinder(8)};
  const double lengths[] = {1e-30, 0.03, 0.12, 0.4, 1.5};
  for (size_t n = 0; n < sizeof meshes / sizeof *meshes; ++n) {
    for (size_t l = 0; l < sizeof lengths / sizeof *lengths; ++l) {
      survey* run = sampled(meshes[n], WHOLE, n % 3 == 0 && l % 2, linear);
      check_at_most(largest_error(smoothed(run, lengths[l]), linear), 1e-12);
    }
  }
}

static bool in_slab_or_ball(vec3 p) {
  return fabs(p.e[0] - 0.1) < 0.12 || vec3_length(vec3_subtract(p, (vec3){{-0.6, 0, 1}})) < 0.3;
}

static vec3 linear_on_each_side(vec3 p) {
  return in_slab_or_ball(p) ? (vec3){{NAN}} : vec3_scale(linear(p), p.e[0] > 0.1 ? 50 : -1);
}

TEST(nothing_crosses_a_mask_and_holes_keep_their_values) {
  const survey_mesh meshes[] = {uniform_box(13), sheared_box(13), solid_cylinder(33)};
  for (int n = 0; n < 3; ++n) {
    survey* run = sampled(meshes[n], WHOLE, false, linear_on_each_side);
    survey_mask(run, 0, in_slab_or_ball);
    smoothed(run, n < 2 ? 0.3 : 0.15);
    for (int64_t sample = 0; sample < run->samples[0]; ++sample) {
      assert_int_equal(survey_value(run, 0, SMOOTHED, sample).e[0] == -999, run->masks[0][sample]);
    }
    check_at_most(largest_error(run, linear_on_each_side), 1e-11);
  }
}

TEST(wedges_and_planes_of_axisymmetry_are_smoothed_as_the_whole_turn) {
  for (int planes = 1; planes <= 13; planes += 12) {
    const survey_mesh mesh = {
        .geometry = USLIP_CYLINDRICAL,
        .axes = {{41, 0, 1, NULL}, {planes, 0.3, 0.3 + USLIP_PI / 2, NULL}, {3, 0, 1, NULL}}};
    const vector_field fields[2][2] = {{wound_linear, wound_linear}, {wound_cubic, smoothed_cubic}};
    for (int n = 0; n < 2; ++n) {
      survey* run = sampled(mesh, WHOLE, false, fields[n][0]);
      run->grid.geometry = USLIP_CYLINDRICAL;
      run->grid.periodic[1] = planes > 1;
      check_at_most(largest_error(smoothed(run, CUBIC_LENGTH), fields[n][1]), n ? 3e-4 : 1e-13);
    }
  }
}

TEST(blocks_on_ranks_give_the_values_of_the_whole) {
  survey_mesh shell = closed_shell(8);
  shell.axes[0].count = 9;
  survey_mesh box = periodic_box(9);
  box.axes[0].last = 2 * USLIP_PI;
  const survey_mesh meshes[] = {box, shell, sheared_box(9)};
  for (int n = 0; n < 6; ++n) {
    survey* whole = sampled(meshes[n / 2], WHOLE, n % 2, wave_b);
    survey* cut =
        sampled(meshes[n / 2], n < 4 ? (int[]){4, 2, 2} : (int[]){2, 2, 1}, n % 2, wave_b);
    whole->grid.periodic[0] = cut->grid.periodic[0] = n < 2;
    for (int block = 0; block < cut->count && n >= 4; ++block) {
      memcpy(cut->blocks[block].first_index, (int64_t[]){block % 2 * 4, block / 2 * 4, 0},
             sizeof(int64_t[3]));
    }
    check_ok(&cut->context,
             run_on_ranks(&cut->context, n % 2 ? 3 : 16, smooth, &(trial){cut, 0.7}));
    check_at_most(survey_difference(cut, smoothed(whole, 0.7), SMOOTHED), 1e-12);
    survey_free(whole);
    survey_free(cut);
  }
}

TEST(every_instruction_set_gives_the_same_field) {
  survey* best = smoothed(sampled(even_shell(7), WHOLE, false, wave_b), 0.3);
  for (uslip_instructions set = USLIP_PLAIN_INSTRUCTIONS; set <= USLIP_AVX2; ++set) {
    survey* other = sampled(even_shell(7), WHOLE, false, wave_b);
    other->context.instructions = set;
    smoothed(other, 0.3);
    for (int64_t n = 0; n < best->samples[0]; ++n) {
      const vec3 value = survey_value(other, 0, SMOOTHED, n);
      check_at_most(vec3_length(vec3_subtract(value, survey_value(best, 0, SMOOTHED, n))), 1e-13);
    }
    survey_free(other);
  }
  survey_free(best);
}

TEST(unfit_lengths_and_mixed_resolution_are_refused) {
  uslip_context context = {0};
  survey* run = sampled(uniform_box(5), WHOLE, false, linear);
  const double lengths[] = {0, -1, NAN, 2.1};
  for (int n = 0; n < 4; ++n) {
    check_refused(&context, smooth(&context, (uslip_processes){0}, &(trial){run, lengths[n]}),
                  "Set Length");
  }
  survey_mesh finer = uniform_box(9);
  finer.axes[0] = (survey_axis){9, 1, 3, NULL};
  survey_add(run, finer, linear);
  check_refused(&context, run_on_ranks(&context, 2, smooth, &(trial){run, 0.3}), "resolution");
  survey_free(run);
}

TEST(smoothing_survives_faults) {
  survey* run = sampled(closed_shell(4), (int[]){1, 1, 2}, false, wave_b);
  check_ranks_survive_faults(2, smooth, &(trial){run, 0.3});
  survey_free(run);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_linear_field_is_unchanged_on_every_grid_at_every_length),
      cmocka_unit_test(nothing_crosses_a_mask_and_holes_keep_their_values),
      cmocka_unit_test(wedges_and_planes_of_axisymmetry_are_smoothed_as_the_whole_turn),
      cmocka_unit_test(blocks_on_ranks_give_the_values_of_the_whole),
      cmocka_unit_test(every_instruction_set_gives_the_same_field),
      cmocka_unit_test(unfit_lengths_and_mixed_resolution_are_refused),
      cmocka_unit_test(smoothing_survives_faults)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
