/* X points, skeletons and separatrices through the library's own calls, for B = (x, y, -2 z). */
#include "base/vector.h"
#include "support/check.h"
#include "support/faults.h"
#include "uslip/separatrices.h"
#include "uslip/skeleton.h"

enum {
  SIDE = 6
};

static const double axis[SIDE] = {-1, -0.6, -0.2, 0.2, 0.6, 1};

typedef struct {
  int64_t x_points;
  double spine_length;
  double fan_area;
  double stretches[3];
} findings;

static uslip_block make_block(int64_t rows, vec3* b) {
  for (int64_t n = 0; n < SIDE * rows * SIDE; ++n) {
    b[n] = (vec3){{axis[n % SIDE], axis[n / SIDE % rows], -2 * axis[n / SIDE / rows]}};
  }
  return (uslip_block){.size = {SIDE, rows, SIDE}, .axes = {axis, axis, axis}, .b = {b}};
}

static uslip_status find_x_point(uslip_context* context, findings* found) {
  vec3 b[SIDE * SIDE];
  const uslip_block plane = make_block(1, b);
  uslip_domain* domain = NULL;
  uslip_plane_null_list list = {0};
  uslip_status status = uslip_domain_create(context, &plane, 1, NULL, &domain);
  status = status ? status : uslip_find_plane_nulls(context, domain, &list);
  found->x_points = list.count > 0 && list.nulls->kind == USLIP_X_POINT ? list.count : 0;
  uslip_free(list.nulls);
  uslip_domain_destroy(domain);
  return status;
}

static void measure(const uslip_skeleton* skeleton, findings* found) {
  const vec3* points = (const vec3*)skeleton->points;
  found->spine_length = skeleton->arc_lengths[skeleton->spine_offsets[1] - 1];
  found->fan_area = 0;
  for (int64_t n = 0; n < skeleton->triangle_count; ++n) {
    const int64_t* corners = skeleton->triangles + 3 * n;
    found->fan_area +=
        vec3_length(vec3_cross(vec3_subtract(points[corners[1]], points[corners[0]]),
                               vec3_subtract(points[corners[2]], points[corners[0]]))) /
        2;
  }
}

static uslip_status draw_skeleton(uslip_context* context, const uslip_domain* domain,
                                  uslip_tracer* tracer, findings* found) {
  const uslip_trace_limits limits = uslip_default_trace_limits();
  uslip_null_list list;
  double* widths = NULL;
  uslip_skeleton* skeleton = NULL;
  uslip_status status = uslip_find_nulls_and_widths(context, domain, &list, &widths);
  status = status ? status
                  : uslip_trace_skeleton(context, tracer, &limits, list.nulls, *widths, 10000,
                                         &skeleton);
  if (status == USLIP_OK) {
    measure(skeleton, found);
  }
  uslip_skeleton_destroy(skeleton);
  uslip_free(widths);
  uslip_free(list.nulls);
  return status;
}

/* On y = 0, x^2 z is constant along a line. The fan lies between the first two seeds. */
static uslip_status cross_fan(uslip_context* context, uslip_tracer* tracer, findings* found) {
  const double heights[3] = {-0.04, 0.06, 0.16};
  uslip_mapped_line lines[3];
  for (int n = 0; n < 3; ++n) {
    const double z = heights[n];
    lines[n] = (uslip_mapped_line){
        {0.5, 0, z},
        {{0.5 * sqrt(fabs(z)), 0, copysign(1, z)}, {1, 0, z / 4}},
        1.7,
        {z < 0 ? USLIP_THIRD_LOW_WALL : USLIP_THIRD_HIGH_WALL, USLIP_FIRST_HIGH_WALL}};
  }
  const uslip_mapped_mesh mesh = {lines, 3, (uslip_line_pair[]){{{0, 1}}, {{1, 2}}}, 2};
  const uslip_map_options options = uslip_default_map_options();
  int64_t undecided = 0;
  return uslip_find_separatrices(context, tracer, &options, &mesh, found->stretches, &undecided);
}

static uslip_status run_all(uslip_context* context, void* data) {
  vec3 b[SIDE * SIDE * SIDE];
  const uslip_block box = make_block(SIDE, b);
  uslip_domain* domain = NULL;
  uslip_tracer* tracer = NULL;
  uslip_status status = find_x_point(context, data);
  status = status ? status : uslip_domain_create(context, &box, 1, NULL, &domain);
  status = status ? status : uslip_tracer_create(context, domain, NULL, NULL, &tracer);
  status = status ? status : draw_skeleton(context, domain, tracer, data);
  status = status ? status : cross_fan(context, tracer, data);
  uslip_tracer_destroy(tracer);
  uslip_domain_destroy(domain);
  return status;
}

TEST(the_fan_is_the_middle_plane_and_a_separatrix) {
  findings found = {0};
  uslip_context context = {0};
  check_ok(&context, run_all(&context, &found));
  assert_int_equal(found.x_points, 1);
  check_near(found.spine_length, 1, 1e-8);
  check_near(found.fan_area, 4, 0.05);
  check_near(found.stretches[0], 20, 0.01);
  check_near(found.stretches[1], 20, 0.01);
  check_near(found.stretches[2], 0, 0);
}

TEST(faults_are_survived) {
  findings found;
  check_survives_faults(run_all, &found);
}

TEST(a_fan_keeps_to_its_allowance_of_points) {
  vec3 b[SIDE * SIDE * SIDE];
  const uslip_block box = make_block(SIDE, b);
  const uslip_trace_limits limits = uslip_default_trace_limits();
  const uslip_null null = {.sign = 1,
                           .eigenvalues = {-2, 1, 1},
                           .spine = {0, 0, 1},
                           .fan_normal = {0, 0, 1},
                           .fan = {{1, 0, 0}, {0, 1, 0}}};
  uslip_context context = {0};
  uslip_domain* domain;
  uslip_tracer* tracer;
  uslip_skeleton* skeleton;
  check_ok(&context, uslip_domain_create(&context, &box, 1, NULL, &domain));
  check_ok(&context, uslip_tracer_create(&context, domain, NULL, NULL, &tracer));
  check_ok(&context, uslip_trace_skeleton(&context, tracer, &limits, &null, 0.4, 64, &skeleton));
  assert_false(skeleton->is_complete);
  check_at_most(skeleton->traced_points, 2 * 64);
  uslip_skeleton_destroy(skeleton);
  uslip_tracer_destroy(tracer);
  uslip_domain_destroy(domain);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_fan_is_the_middle_plane_and_a_separatrix),
      cmocka_unit_test(faults_are_survived),
      cmocka_unit_test(a_fan_keeps_to_its_allowance_of_points),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
