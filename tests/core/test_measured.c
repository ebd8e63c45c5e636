/* The measured rate through its own interface, on B = (0, x^2 + 2 eta t, 1) carried along x. */
#include "support/check.h"
#include "support/faults.h"
#include "uslip/measured.h"

enum {
  SIDE = 7,
  POINTS = SIDE * SIDE * SIDE
};

static const double AXIS[SIDE] = {0, 0.2, 0.5, 0.75, 1, 1.3, 1.5};
static const double TIMES[3] = {0, -0.1, 0.25};
static const double eta = 0.03;
static const double speed = 0.4;

typedef struct {
  uslip_measure_options options;
  double sigma[POINTS][3];
  uslip_measurement found;
} trial;

static uslip_status measure(uslip_context* context, void* data) {
  trial* job = data;
  double b[3][POINTS][3] = {0};
  double v[POINTS][3] = {0};
  for (int n = 0; n < POINTS; ++n) {
    v[n][0] = speed;
    for (int step = 0; step < 3; ++step) {
      b[step][n][1] = pow(AXIS[n % SIDE] - speed * TIMES[step], 2) + 2 * eta * TIMES[step];
      b[step][n][2] = 1;
    }
  }
  const uslip_block block = {.size = {SIDE, SIDE, SIDE}, .axes = {AXIS, AXIS, AXIS}, .b = {b[0]}};
  const uslip_measure_arrays arrays = {
      .other_b = {{b[1]}, {b[2]}}, .velocity = {v}, .sigma = {job->sigma}};
  uslip_domain* domain = NULL;
  uslip_status status =
      uslip_domain_create(context, &block, 1, &(uslip_domain_options){0}, &domain);
  if (status == USLIP_OK) {
    status = uslip_measure_slippage(context, domain, &job->options, &arrays, &job->found);
  }
  uslip_domain_destroy(domain);
  return status;
}

static trial with_others(int count) {
  trial job = {.options = uslip_default_measure_options()};
  job.options.other_count = count;
  memcpy(job.options.intervals, TIMES + 1, sizeof job.options.intervals);
  return job;
}

TEST(a_field_that_is_quadratic_in_space_and_time_is_measured_exactly) {
  uslip_context context = {0};
  trial job = with_others(2);
  check_ok(&context, measure(&context, &job));
  check_near(job.found.resistivity, eta, 1e-13);
  check_at_most(job.found.residual, 1e-7);
  /* At x = 1, B = (0, 1, 1) and Sigma is (0, 2 eta, 0)_perp / |B|. */
  check_near(job.sigma[4][1], eta / sqrt(2), 1e-13);
  check_near(job.sigma[4][2], -eta / sqrt(2), 1e-13);
}

TEST(bad_options_are_refused) {
  uslip_context context = {0};
  trial job = with_others(0);
  check_refused(&context, measure(&context, &job), "snapshots");
  job = with_others(2);
  job.options.intervals[1] = job.options.intervals[0];
  check_refused(&context, measure(&context, &job), "same time");
  job = with_others(1);
  job.options.scheme = USLIP_PUBLISHED;
  check_refused(&context, measure(&context, &job), "scheme");
  job = with_others(1);
  job.options.units.system = USLIP_SI;
  job.options.time_scale = -1;
  check_refused(&context, measure(&context, &job), "time scale");
}

TEST(measuring_survives_faults) {
  for (int others = 1; others <= 2; ++others) {
    trial job = with_others(others);
    check_survives_faults(measure, &job);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_field_that_is_quadratic_in_space_and_time_is_measured_exactly),
      cmocka_unit_test(bad_options_are_refused), cmocka_unit_test(measuring_survives_faults)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
