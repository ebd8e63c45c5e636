/* Preparing a field, finding its nulls and carrying footpoints, on one small cylinder. */
#include "base/vector.h"
#include "support/check.h"
#include "support/faults.h"
#include "uslip/footpoints.h"
#include "uslip/nulls.h"
#include "uslip/prepare.h"

enum {
  RADII = 4,
  MERIDIANS = 32,
  LEVELS = 3,
  SAMPLES = RADII * MERIDIANS * LEVELS
};

typedef struct {
  vec3 points[SAMPLES];
  vec3 b[SAMPLES];
  int64_t null_count;
  uslip_null null;
  uslip_footpoint footpoint;
} results;

/* (r, 2 r, -2 (z - 0.25)) in cylindrical components, on a box in degrees. */
static uslip_status make_box(uslip_context* context, results* job) {
  double r[RADII] = {0, 1, 2, 3};
  double phi[MERIDIANS];
  double z[LEVELS] = {0, 1, 2};
  for (int n = 0; n < SAMPLES; ++n) {
    phi[n % MERIDIANS] = 360.0 * (n % MERIDIANS) / MERIDIANS;
    job->b[n] = (vec3){{r[n % RADII], 2 * r[n % RADII], 0.5 - 2 * z[n / (RADII * MERIDIANS)]}};
  }
  const uslip_box_meaning meaning = {USLIP_CYLINDRICAL, {0, 1, 2}, .degrees = true};
  uslip_lattice lattice;
  check_ok(context, uslip_interpret_box(context, &meaning, (int64_t[]){RADII, MERIDIANS, LEVELS},
                                        (double*[]){r, phi, z}, &lattice));
  return uslip_lattice_points(context, &lattice, (uslip_output){job->points, USLIP_FLOAT64});
}

static uslip_status find_null(uslip_context* context, const uslip_domain* domain, results* job) {
  uslip_null_list list;
  const uslip_status status = uslip_find_nulls(context, domain, &list);
  job->null_count = list.count;
  if (list.count > 0) {
    job->null = list.nulls[0];
  }
  uslip_free(list.nulls);
  return status;
}

static uslip_status carry_footpoint(uslip_context* context, const uslip_domain* domain,
                                    results* job) {
  uslip_wall* wall = NULL;
  uslip_status status = uslip_wall_create(context, domain, NULL, 3, &wall);
  if (status == USLIP_OK) {
    const uslip_flow steady[2] = {{wall, 0}, {wall, 0}};
    job->footpoint = uslip_place_footpoint(wall, (double[]){0.5, 0, 7});
    status = uslip_advect_footpoints(context, steady, 0, 1.5, &job->footpoint, 1);
  }
  uslip_wall_destroy(wall);
  return status;
}

static uslip_status run_all(uslip_context* context, void* data) {
  results* job = data;
  const uslip_block block = {
      .size = {RADII, MERIDIANS, LEVELS}, .points = {job->points}, .b = {job->b}};
  const uslip_output b = {job->b, USLIP_FLOAT64};
  uslip_domain* domain = NULL;
  uslip_status status = make_box(context, job);
  status = status ? status : uslip_domain_create(context, &block, 1, NULL, &domain);
  status = status ? status : uslip_domain_to_cartesian(context, domain, &(uslip_components){0}, &b);
  status = status ? status : find_null(context, domain, job);
  status = status ? status : carry_footpoint(context, domain, job);
  uslip_domain_destroy(domain);
  return status;
}

TEST(the_field_has_one_spiral_null_and_spiral_paths) {
  static results job;
  uslip_context context = {0};
  check_ok(&context, run_all(&context, &job));
  assert_int_equal(job.null_count, 1);
  check_near(job.null.position[2], 0.25, 5e-14);
  check_near(job.null.eigenvalues[0], -2, 5e-14);
  check_near(job.null.imaginary, 2, 5e-14);
  check_near(job.footpoint.position[0], 0.5 * exp(1.5) * cos(3), 1e-3);
  check_near(job.footpoint.position[1], 0.5 * exp(1.5) * sin(3), 1e-3);
  check_near(job.footpoint.position[2], 0, 0);
}

TEST(faults_are_survived) {
  static results job;
  check_survives_faults(run_all, &job);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_field_has_one_spiral_null_and_spiral_paths),
      cmocka_unit_test(faults_are_survived),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
