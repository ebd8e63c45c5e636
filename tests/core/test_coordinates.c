#include "base/vector.h"
#include "support/check.h"
#include "support/faults.h"
#include "uslip/coordinates.h"

static const double radii[] = {1, 2};
static const double colatitudes[] = {0, USLIP_PI / 3, USLIP_PI};
static const double longitudes[] = {USLIP_PI / 2};
/* Stored as (phi, theta, r). */
static const uslip_lattice shell = {
    USLIP_SPHERICAL, {1, 3, 2}, {longitudes, colatitudes, radii}, {2, 1, 0}};

TEST(points_follow_the_axis_order_and_lie_exactly_on_the_poles) {
  uslip_context context = {0};
  double points[6][3];
  check_ok(&context, uslip_lattice_points(&context, &shell, (uslip_output){points, USLIP_FLOAT64}));
  check_near(points[4][1], sqrt(3), 1e-15);
  check_near(points[4][2], 1, 1e-15);
  check_near(points[5][1], 0, 0);
  double bounds[6];
  uslip_lattice_bounds(&shell, bounds);
  check_near(bounds[3], sqrt(3), 1e-15);
  check_near(bounds[4], -2, 0);
}

TEST(components_turn_with_the_basis) {
  uslip_context context = {0};
  float vectors[6][3] = {[1] = {2, 4, 5}};
  check_ok(&context,
           uslip_lattice_to_cartesian(&context, &shell, (uslip_output){vectors, USLIP_FLOAT32}));
  check_near(vectors[1][0], -5, 1e-6);
  check_near(vectors[1][1], sqrt(3) + 2, 1e-6);
  check_near(vectors[1][2], 1 - 2 * sqrt(3), 1e-6);
}

static uslip_status write_points(uslip_context* context, void* points) {
  return uslip_lattice_points(context, &shell, (uslip_output){points, USLIP_FLOAT64});
}

TEST(faults_are_survived) {
  double points[6][3];
  check_survives_faults(write_points, points);
}

TEST(a_request_beyond_memory_states_the_limit) {
  uslip_context context = {0};
  check_refused(&context, uslip_require_memory(&context, 1e18, "The grid"), "the limit is");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(points_follow_the_axis_order_and_lie_exactly_on_the_poles),
      cmocka_unit_test(components_turn_with_the_basis),
      cmocka_unit_test(faults_are_survived),
      cmocka_unit_test(a_request_beyond_memory_states_the_limit),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
