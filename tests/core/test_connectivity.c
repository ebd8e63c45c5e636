/* Finding, carrying and comparing feet, in B = (s, 0, 1) with a uniform upflow. The field tilts
 * from s = 0.2 to 0.5 in a unit of time, which no uniform flow could cause. */
#include "support/check.h"
#include "support/faults.h"
#include "uslip/connectivity.h"

enum {
  SIDE = 5,
  POINTS = SIDE * SIDE * SIDE
};

static const double AXIS[SIDE] = {0, 0.5, 1, 1.5, 2};
static const double SEED[3] = {0.6, 1, 1}; /* half way up its line */

typedef struct {
  double b[POINTS][3];
  double v[POINTS][3];
  uslip_domain* domain;
  uslip_tracer* tracer;
  uslip_wall* walls[2];
} snapshot;

typedef struct {
  uslip_line_end walls[2];
  uslip_line_feet line;
  double slip[3];
  int32_t change;
} trial;

static uslip_status make_snapshot(uslip_context* context, const trial* job, double tilt,
                                  snapshot* made) {
  for (int n = 0; n < POINTS; ++n) {
    made->b[n][0] = tilt;
    made->b[n][2] = 1;
    made->v[n][2] = 0.4;
  }
  const uslip_block block = {
      .size = {SIDE, SIDE, SIDE}, .axes = {AXIS, AXIS, AXIS}, .b = {made->b}};
  uslip_status status =
      uslip_domain_create(context, &block, 1, &(uslip_domain_options){0}, &made->domain);
  for (int foot = 0; foot < 2 && status == USLIP_OK; ++foot) {
    status = uslip_wall_create_for_feet(context, made->domain, job->walls[foot], 0,
                                        &(uslip_input){.data = made->v}, &made->walls[foot]);
  }
  return status == USLIP_OK ? uslip_tracer_create(context, made->domain, NULL, NULL, &made->tracer)
                            : status;
}

static uslip_status follow(uslip_context* context, const snapshot steps[2], trial* job) {
  const uslip_map_options options = uslip_default_map_options();
  uslip_status status = uslip_find_feet(context, steps[0].tracer, &options,
                                        (uslip_input){.data = SEED}, 1, &job->line);
  for (int foot = 0; foot < 2 && status == USLIP_OK; ++foot) {
    const uslip_flow flows[2] = {{steps[0].walls[foot], 0}, {steps[1].walls[foot], 1}};
    status = uslip_advect_footpoints(context, flows, 0, 1, &job->line.feet[foot], 1);
  }
  const uslip_change_arrays arrays = {.foot_slip = {job->slip}, .change = &job->change};
  return status == USLIP_OK
             ? uslip_compare_feet(context, steps[1].tracer, &options, NULL, &job->line, 1, &arrays)
             : status;
}

static uslip_status run_trial(uslip_context* context, void* job) {
  snapshot steps[2] = {0};
  uslip_status status = make_snapshot(context, job, 0.2, &steps[0]);
  status = status == USLIP_OK ? make_snapshot(context, job, 0.5, &steps[1]) : status;
  status = status == USLIP_OK ? follow(context, steps, job) : status;
  for (int step = 0; step < 2; ++step) {
    uslip_wall_destroy(steps[step].walls[0]);
    uslip_wall_destroy(steps[step].walls[1]);
    uslip_tracer_destroy(steps[step].tracer);
    uslip_domain_destroy(steps[step].domain);
  }
  return status;
}

TEST(both_feet_slide_and_the_far_one_slips_by_the_change_of_tilt) {
  uslip_context context = {0};
  trial job = {.walls = {USLIP_THIRD_LOW_WALL, USLIP_THIRD_HIGH_WALL}};
  check_ok(&context, run_trial(&context, &job));
  assert_memory_equal(job.line.walls, job.walls, sizeof job.walls);
  check_near(job.line.feet[USLIP_NEAR_FOOT].position[0], 0.4 - 0.4 * 0.35, 1e-13);
  check_near(job.slip[0], 2 * (0.5 - 0.2), 1e-13);
  assert_int_equal(job.change, USLIP_NO_CHANGE);
}

TEST(a_wall_that_is_not_there_is_refused) {
  uslip_context context = {0};
  check_refused(&context, run_trial(&context, &(trial){.walls = {USLIP_AT_NULL}}), "no wall");
  check_refused(&context, run_trial(&context, &(trial){.walls = {USLIP_INNER_SPHERE}}), "no wall");
}

TEST(feet_survive_faults) {
  check_survives_faults(run_trial,
                        &(trial){.walls = {USLIP_THIRD_LOW_WALL, USLIP_THIRD_HIGH_WALL}});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(both_feet_slide_and_the_far_one_slips_by_the_change_of_tilt),
      cmocka_unit_test(a_wall_that_is_not_there_is_refused), cmocka_unit_test(feet_survive_faults)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
