/* Domains, slippage and walls whose blocks are shared among ranks, with threads as the ranks. */
#include "support/check.h"
#include "support/ranks.h"
#include "support/wave_meshes.h"
#include "uslip/footpoints.h"
#include "uslip/pfss.h"

enum {
  RANKS = 3,
  MANY_RANKS = 12,
  MODEL_NODES = 3 * 7 * 9
};

/* What a rank finds that must be the same on all. A wall shows only in what is made from it. */
typedef struct {
  uslip_domain_summary summary;
  uslip_footpoint footpoint;
  vec3 potential_field[MODEL_NODES];
} findings;

typedef struct {
  survey* run;
  int64_t first_block[MANY_RANKS + 1]; /* of each rank, and then the number of blocks */
  findings found[MANY_RANKS];
} shared_survey;

static uslip_status carry_footpoint(uslip_context* context, const uslip_wall* wall,
                                    findings* found) {
  const uslip_flow steady[2] = {{wall, 0}, {wall, 0}};
  found->footpoint = uslip_place_footpoint(wall, (double[]){-0.6, 0.5, 0.3});
  return uslip_advect_footpoints(context, steady, 0, 2, &found->footpoint, 1);
}

static uslip_status model_corona(uslip_context* context, const uslip_wall* wall, findings* found) {
  uslip_pfss* model = NULL;
  uslip_status status =
      uslip_pfss_create(context, wall, &(uslip_pfss_options){{2, 6, 8}, 2}, &model);
  if (status == USLIP_OK) {
    status = uslip_pfss_sample(context, model, (int64_t[]){0, 0, 0}, (int64_t[]){3, 7, 9},
                               (uslip_output){found->potential_field, USLIP_FLOAT64});
  }
  uslip_pfss_destroy(model);
  return status;
}

/* These calls are each rank's own, so they get no faults. */
static uslip_status use_wall(const uslip_wall* wall, findings* found) {
  uslip_context context = {.threads = 1};
  const bool is_whole_sphere =
      found->summary.geometry == USLIP_SPHERICAL && found->summary.period[2] == 2 * USLIP_PI;
  return is_whole_sphere ? model_corona(&context, wall, found)
                         : carry_footpoint(&context, wall, found);
}

/* A rank with no blocks passes null for each list of them. */
static uslip_status create_domain(uslip_context* context, uslip_processes processes,
                                  const shared_survey* job, uslip_domain** domain) {
  const int64_t first = job->first_block[processes.rank];
  const int64_t count = job->first_block[processes.rank + 1] - first;
  uslip_domain_options options = job->run->grid;
  options.processes = processes;
  return uslip_domain_create(context, count ? job->run->blocks + first : NULL, count, &options,
                             domain);
}

static bool has_blocks(const shared_survey* job, int rank) {
  return job->first_block[rank + 1] > job->first_block[rank];
}

/* Every collective call. */
static uslip_status compute(uslip_context* context, uslip_processes processes, shared_survey* job,
                            uslip_wall** wall) {
  const int rank = processes.rank;
  const uslip_slippage_arrays* arrays =
      has_blocks(job, rank) ? job->run->arrays + job->first_block[rank] : NULL;
  uslip_domain* domain = NULL;
  uslip_status status = create_domain(context, processes, job, &domain);
  if (status == USLIP_OK) {
    job->found[rank].summary = uslip_domain_summarise(domain);
    status = uslip_compute_slippage(context, domain, &job->run->physics, arrays, NULL);
  }
  if (status == USLIP_OK && job->found[rank].summary.geometry != USLIP_CURVILINEAR) {
    status = uslip_wall_create(context, domain, NULL, 3, wall);
  }
  uslip_domain_destroy(domain);
  return status;
}

static uslip_status compute_only(uslip_context* context, uslip_processes processes, void* job) {
  uslip_wall* wall = NULL;
  const uslip_status status = compute(context, processes, job, &wall);
  uslip_wall_destroy(wall);
  return status;
}

static uslip_status compute_and_use(uslip_context* context, uslip_processes processes, void* data) {
  shared_survey* job = data;
  uslip_wall* wall = NULL;
  uslip_status status = compute(context, processes, job, &wall);
  if (wall) {
    status = use_wall(wall, &job->found[processes.rank]);
  }
  uslip_wall_destroy(wall);
  return status;
}

typedef void (*scene)(survey* run);

static void periodic_blocks(survey* run) {
  const survey_axis turn = {9, 0, 2 * USLIP_PI, NULL};
  run->grid.periodic[0] = run->grid.periodic[1] = true;
  survey_add_cut(run, (survey_mesh){USLIP_CARTESIAN, .axes = {turn, turn, {7, 0, 2, NULL}}},
                 (int[]){2, 2, 1}, wave_b);
}

static void float_cells(survey* run) {
  run->type = USLIP_FLOAT32;
  run->grid.cell_centred = true;
  survey_add_cut(run, stretched_box(9), (int[]){2, 1, 2}, wave_b);
}

static void two_resolutions(survey* run) {
  for (int part = 0; part < 4; ++part) {
    survey_add(run, survey_part(uniform_box(part % 3 ? 9 : 17), (int[]){2, 2, 1}, part), wave_b);
  }
}

static void shell_with_poles(survey* run) {
  survey_mesh mesh = even_shell(6);
  mesh.axes[2] = (survey_axis){13, 0, 2 * USLIP_PI, NULL};
  survey_add_cut(run, mesh, (int[]){1, 2, 2}, wave_b);
}

static vec3 tilted(vec3 p) {
  return (vec3){{p.e[0] + 1, 0.8 * p.e[1] - 0.6 * p.e[2], 0.6 * p.e[1] + 0.8 * p.e[2]}};
}

static void tilted_periodic_wedge(survey* run) {
  survey_mesh mesh = even_shell(6);
  mesh.axes[2] = (survey_axis){7, 0, USLIP_PI, NULL};
  mesh.warp = tilted;
  run->grid.periodic[2] = true;
  run->grid.period[2] = USLIP_PI;
  survey_add_cut(run, mesh, (int[]){1, 2, 2}, wave_b);
}

static void curvilinear_blocks(survey* run) {
  survey_add_cut(run, sheared_box(9), (int[]){2, 2, 1}, wave_b);
}

/* Each has four blocks. */
static const scene scenes[] = {periodic_blocks,  float_cells,           two_resolutions,
                               shell_with_poles, tilted_periodic_wedge, curvilinear_blocks};
enum {
  SCENES = sizeof scenes / sizeof *scenes
};

/* The first rank gets the blocks before `second`, and the last gets those from `third` on. */
static shared_survey share(scene fill, uslip_scheme scheme, int64_t second, int64_t third) {
  shared_survey job = {.run = survey_new(scheme), .first_block = {0, second, third, 4}};
  fill(job.run);
  return job;
}

static void check_same_slippage(const survey* run, const survey* alone) {
  for (int64_t block = 0; block < alone->count; ++block) {
    for (int quantity = 0; quantity <= alone->last_quantity; ++quantity) {
      for (int64_t n = 0; n < alone->samples[block]; ++n) {
        const vec3 difference = vec3_subtract(survey_value(run, block, quantity, n),
                                              survey_value(alone, block, quantity, n));
        check_at_most(vec3_length(difference), 0);
      }
    }
  }
}

static void check_same_findings(const findings* found, const findings* alone) {
  assert_int_equal(found->summary.geometry, alone->summary.geometry);
  assert_int_equal(found->footpoint.state, alone->footpoint.state);
  for (int c = 0; c < 3; ++c) {
    check_near(found->summary.period[c], alone->summary.period[c], 0);
    check_near(found->summary.low[c], alone->summary.low[c], 0);
    check_near(found->summary.high[c], alone->summary.high[c], 0);
    check_near(found->footpoint.position[c], alone->footpoint.position[c], 0);
    for (int n = 0; n < MODEL_NODES; ++n) {
      check_near(found->potential_field[n].e[c], alone->potential_field[n].e[c], 0);
    }
  }
}

/* Frees both surveys. */
static void check_as_alone(shared_survey* job, int ranks, shared_survey* alone) {
  uslip_context context = {.threads = 1};
  check_ok(&context, compute_and_use(&context, (uslip_processes){0}, alone));
  check_ok(&context, run_on_ranks(&context, ranks, compute_and_use, job));
  check_same_slippage(job->run, alone->run);
  for (int rank = 0; rank < ranks; ++rank) {
    check_same_findings(&job->found[rank], &alone->found[0]);
  }
  survey_free(alone->run);
  survey_free(job->run);
}

static void check_as_one_process(int64_t second, int64_t third) {
  for (int n = 0; n < SCENES; ++n) {
    for (uslip_scheme scheme = USLIP_SECOND_ORDER; scheme <= USLIP_FOURTH_ORDER; ++scheme) {
      shared_survey alone = share(scenes[n], scheme, 4, 4);
      shared_survey job = share(scenes[n], scheme, second, third);
      check_as_alone(&job, RANKS, &alone);
    }
  }
}

TEST(ranks_give_the_bits_of_one_process) {
  check_as_one_process(1, 3);
}

TEST(any_rank_may_have_no_blocks) {
  check_as_one_process(0, 1);
  check_as_one_process(2, 2);
  check_as_one_process(4, 4);
}

/* Each is one cell thick, so its stencils and the search for the period reach through several. */
static void thin_slabs(survey* run) {
  const survey_axis turn = {MANY_RANKS + 1, 0, 2 * USLIP_PI, NULL};
  run->grid.periodic[0] = true;
  survey_add_cut(run, (survey_mesh){USLIP_CARTESIAN, .axes = {turn, turn, {7, 0, 2, NULL}}},
                 (int[]){MANY_RANKS, 1, 1}, wave_b);
}

/* Each polar cap needs every rank, though the margins of a block need only the next. */
static void sectors_of_shell(survey* run) {
  survey_mesh mesh = even_shell(6);
  mesh.axes[2] = (survey_axis){9 * MANY_RANKS + 1, -2, 2 * USLIP_PI - 2, NULL};
  survey_add_cut(run, mesh, (int[]){1, 1, MANY_RANKS}, wave_b);
}

static void wedge_across_zero(survey* run) {
  survey_mesh mesh = even_shell(6);
  mesh.axes[2] = (survey_axis){2 * MANY_RANKS + 1, -2, 3, NULL};
  survey_add_cut(run, mesh, (int[]){1, 1, MANY_RANKS}, wave_b);
}

/* All extents start at 0, which no rank can see from its one block. */
static void curvilinear_row(survey* run) {
  survey_mesh mesh = sheared_box(7);
  mesh.axes[0].count = 2 * MANY_RANKS + 1;
  survey_add_cut(run, mesh, (int[]){MANY_RANKS, 1, 1}, wave_b);
}

TEST(ranks_that_do_not_touch_give_the_bits_of_one_process) {
  const scene rows[] = {thin_slabs, sectors_of_shell, wedge_across_zero, curvilinear_row};
  for (int n = 0; n < 4; ++n) {
    shared_survey alone = share(rows[n], USLIP_FOURTH_ORDER, MANY_RANKS, MANY_RANKS);
    shared_survey job = share(rows[n], USLIP_FOURTH_ORDER, 0, 0);
    for (int rank = 0; rank <= MANY_RANKS; ++rank) {
      job.first_block[rank] = rank;
    }
    check_as_alone(&job, MANY_RANKS, &alone);
  }
}

static uslip_status make_scalar_wall(uslip_context* context, uslip_processes processes,
                                     void* data) {
  const shared_survey* job = data;
  uslip_input scalars[4];
  for (int64_t block = job->first_block[processes.rank], n = 0; block < 4; ++block) {
    scalars[n++] = job->run->blocks[block].b; /* any numbers will do */
  }
  uslip_domain* domain = NULL;
  uslip_wall* wall = NULL;
  uslip_status status = create_domain(context, processes, job, &domain);
  if (status == USLIP_OK) {
    status = uslip_wall_create(context, domain, has_blocks(job, processes.rank) ? scalars : NULL, 1,
                               &wall);
  }
  uslip_wall_destroy(wall);
  uslip_domain_destroy(domain);
  return status;
}

TEST(a_rank_with_no_blocks_needs_no_scalars_for_a_wall) {
  uslip_context context = {0};
  shared_survey job = share(shell_with_poles, USLIP_SECOND_ORDER, 2, 2);
  check_ok(&context, run_on_ranks(&context, RANKS, make_scalar_wall, &job));
  survey_free(job.run);
}

/* Frees the job's survey. */
static void check_all_refuse(shared_survey* job, const char* words) {
  uslip_context context = {0};
  check_refused(&context, run_on_ranks(&context, RANKS, compute_only, job), words);
  survey_free(job->run);
}

TEST(bad_input_on_one_rank_is_refused_on_all) {
  for (int block = 0; block < 4; ++block) {
    shared_survey job = share(periodic_blocks, USLIP_SECOND_ORDER, 1, 3);
    job.run->blocks[block].axes[0] = (double[]){0, 2, 1, 3, 4};
    check_all_refuse(&job, "not in order");

    job = share(periodic_blocks, USLIP_SECOND_ORDER, 1, 3);
    job.run->arrays[block].curl_b = job.run->blocks[block].b;
    check_all_refuse(&job, "lacks an array");
  }
}

TEST(ranks_that_all_have_no_blocks_are_refused) {
  shared_survey job = {.run = survey_new(USLIP_SECOND_ORDER)};
  check_all_refuse(&job, "is empty");
}

TEST(a_fault_on_one_rank_is_reported_on_all) {
  for (int n = 0; n < SCENES; ++n) {
    shared_survey job = share(scenes[n], USLIP_SECOND_ORDER, 3, 3);
    check_ranks_survive_faults(RANKS, compute_only, &job);
    survey_free(job.run);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(ranks_give_the_bits_of_one_process),
      cmocka_unit_test(any_rank_may_have_no_blocks),
      cmocka_unit_test(ranks_that_do_not_touch_give_the_bits_of_one_process),
      cmocka_unit_test(a_rank_with_no_blocks_needs_no_scalars_for_a_wall),
      cmocka_unit_test(bad_input_on_one_rank_is_refused_on_all),
      cmocka_unit_test(ranks_that_all_have_no_blocks_are_refused),
      cmocka_unit_test(a_fault_on_one_rank_is_reported_on_all),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
