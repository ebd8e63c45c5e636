/* The error of Sigma through its own interface, on one block and on blocks shared among ranks. */
#include "support/check.h"
#include "support/ranks.h"
#include "support/wave_meshes.h"
#include "uslip/error.h"

enum {
  RANKS = 2
};

/* The wave field on a shell. Its errors go into two of the survey's arrays that are not used. */
typedef struct {
  survey* run;
  uslip_error_arrays errors[RANKS];
} trial;

static const int ERROR = USLIP_ALPHA;
static const int SIGNIFICANT = USLIP_SIGMA_ALPHA_MAGNITUDE;

static trial on_blocks(int count, int cells) {
  trial job = {.run = survey_new(USLIP_SECOND_ORDER)};
  survey_add_cut(job.run, even_shell(cells), (int[]){1, count, 1}, wave_b);
  for (int block = 0; block < count; ++block) {
    const uslip_output* results = job.run->arrays[block].results;
    job.errors[block] = (uslip_error_arrays){results[ERROR], results[SIGNIFICANT]};
  }
  return job;
}

static uslip_status estimate(uslip_context* context, uslip_processes processes, void* data) {
  const trial* job = data;
  const survey* run = job->run;
  const int own = processes.rank;
  const uslip_slippage_arrays arrays = {
      .results = {[USLIP_SIGMA] = run->arrays[own].results[USLIP_SIGMA]}};
  uslip_domain* domain = NULL;
  uslip_status status = uslip_domain_create(
      context, &run->blocks[own], 1, &(uslip_domain_options){.processes = processes}, &domain);
  if (status == USLIP_OK) {
    status = uslip_compute_slippage(context, domain, &run->physics, &arrays, NULL);
  }
  if (status == USLIP_OK) {
    status = uslip_estimate_slippage_error(context, domain, &run->physics, &arrays,
                                           &job->errors[own], NULL);
  }
  uslip_domain_destroy(domain);
  return status;
}

TEST(ranks_give_the_error_of_the_whole) {
  uslip_context context = {0};
  trial whole = on_blocks(1, 16);
  trial shared = on_blocks(RANKS, 16);
  check_ok(&context, run_on_ranks(&context, 1, estimate, &whole));
  check_ok(&context, run_on_ranks(&context, RANKS, estimate, &shared));
  check_at_most(survey_difference(shared.run, whole.run, SIGNIFICANT), 1e-10);
  check_at_most(survey_difference(shared.run, whole.run, ERROR), 1e-10);
  survey_free(whole.run);
  survey_free(shared.run);
}

TEST(every_instruction_set_gives_the_same_error) {
  trial best = on_blocks(1, 10);
  trial other = on_blocks(1, 10);
  uslip_context context = {0};
  check_ok(&context, estimate(&context, (uslip_processes){0}, &best));
  for (context.instructions = USLIP_PLAIN_INSTRUCTIONS; context.instructions <= USLIP_AVX2;
       ++context.instructions) {
    check_ok(&context, estimate(&context, (uslip_processes){0}, &other));
    check_at_most(survey_difference(other.run, best.run, ERROR), 1e-9);
  }
  survey_free(best.run);
  survey_free(other.run);
}

TEST(a_missing_array_is_refused) {
  uslip_context context = {0};
  trial job = on_blocks(1, 6);
  job.errors[0].significant_magnitude.data = NULL;
  check_refused(&context, estimate(&context, (uslip_processes){0}, &job), "both");
  survey_free(job.run);
}

TEST(estimating_survives_faults) {
  trial job = on_blocks(RANKS, 6);
  check_ranks_survive_faults(RANKS, estimate, &job);
  survey_free(job.run);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(ranks_give_the_error_of_the_whole),
                                     cmocka_unit_test(every_instruction_set_gives_the_same_error),
                                     cmocka_unit_test(a_missing_array_is_refused),
                                     cmocka_unit_test(estimating_survives_faults)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
