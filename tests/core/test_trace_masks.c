/* Lines, maps, nulls, footpoints and PFSS never use a masked sample. Each holds -999 here. */
#include "base/status.h"
#include "base/vector.h"
#include "support/check.h"
#include "support/faults.h"
#include "uslip/footpoints.h"
#include "uslip/lines.h"
#include "uslip/map.h"
#include "uslip/mask.h"
#include "uslip/nulls.h"
#include "uslip/pfss.h"

enum {
  SIDE = 21,
  SAMPLES = SIDE * SIDE * SIDE,
  MOST_POINTS = 200
};

typedef struct {
  vec3 points[SAMPLES];
  vec3 values[SAMPLES]; /* B, and every other vector */
  uint8_t mask[SAMPLES];
} cube;

typedef vec3 vector_field(vec3 point);
typedef bool region(vec3 point);

static cube cubes[2];

static vec3 upward(vec3 point) {
  (void)point;
  return (vec3){{0, 0, 1}};
}

static vec3 along_x(vec3 point) {
  (void)point;
  return (vec3){{1, 0, 0}};
}

static vec3 about_a_null(vec3 p) {
  return (vec3){{p.e[0] - 1.5, p.e[1] - 0.1, -2 * (p.e[2] - 0.1)}};
}

static bool in_ball(vec3 point) {
  return vec3_length(point) < 0.75;
}

static bool near_floor_centre(vec3 point) {
  return in_ball(vec3_add(point, (vec3){{0, 0, 2}}));
}

/* Half of where the first cube overlaps one that is raised by 3. */
static bool in_overlap(vec3 point) {
  return fabs(point.e[2] - 1.5) < 0.45 && point.e[0] < 0.1;
}

static void set_sample(cube* to, int n, vec3 point, vector_field* field, bool masked) {
  to->points[n] = point;
  to->mask[n] = masked;
  to->values[n] = masked ? (vec3){{-999, -999, -999}} : field(point);
}

/* From -2 to 2 each way, raised by `lift`. */
static void fill_cube(cube* to, double lift, vector_field* field, region* masked) {
  for (int n = 0; n < SAMPLES; ++n) {
    const int index[3] = {n % SIDE, n / SIDE % SIDE, n / SIDE / SIDE};
    const vec3 point = {{0.2 * index[0] - 2, 0.2 * index[1] - 2, 0.2 * index[2] - 2 + lift}};
    set_sample(to, n, point, field, masked && masked(point));
  }
}

static uslip_input values_of(int block) {
  return (uslip_input){cubes[block].values, USLIP_FLOAT64};
}

static uslip_output doubles(void* values) {
  return (uslip_output){values, USLIP_FLOAT64};
}

static uslip_domain* make_domain(int count) {
  uslip_block blocks[2];
  const uint8_t* masks[2];
  for (int n = 0; n < count; ++n) {
    blocks[n] = (uslip_block){
        .size = {SIDE, SIDE, SIDE}, .points = {cubes[n].points, USLIP_FLOAT64}, .b = values_of(n)};
    masks[n] = cubes[n].mask;
  }
  uslip_context context = {0};
  uslip_domain* domain = NULL;
  check_ok(&context, uslip_domain_create_masked(&context, blocks, masks, count,
                                                &(uslip_domain_options){0}, &domain));
  return domain;
}

/* One seed's line and map. */
typedef struct {
  uslip_domain* domain;
  vec3 seed;
  int64_t offsets[2];
  vec3 points[MOST_POINTS];
  vec3 sampled[MOST_POINTS];
  int32_t forward_end;
  double q;
  vec3 v_slip;
} traced;

static uslip_status trace_with(uslip_context* context, uslip_tracer* tracer, traced* to) {
  const uslip_input seed = {&to->seed, USLIP_FLOAT64};
  const uslip_map_options map_options = uslip_default_map_options();
  const uslip_map_arrays map = {.q = doubles(&to->q), .v_slip = doubles(&to->v_slip)};
  USLIP_TRY(uslip_trace_map(context, tracer, &map_options, seed, 1, &map));
  const uslip_line_options options = uslip_default_line_options();
  uslip_lines* lines = NULL;
  USLIP_TRY(uslip_trace_lines(context, tracer, &options, seed, 1, &lines));
  check_at_most(uslip_lines_point_count(lines), MOST_POINTS);
  const uslip_input blocks[2] = {values_of(0), values_of(1)};
  const uslip_line_arrays arrays = {.points = doubles(to->points),
                                    .sampled =
                                        &(uslip_sampled_array){blocks, 3, doubles(to->sampled)},
                                    .sampled_count = 1,
                                    .offsets = to->offsets,
                                    .forward_end = &to->forward_end};
  const uslip_status status = uslip_lines_write(context, lines, &arrays);
  uslip_lines_destroy(lines);
  return status;
}

static uslip_status trace(uslip_context* context, void* data) {
  traced* to = data;
  const uslip_tracer_arrays arrays[2] = {{.sigma = values_of(0)}, {.sigma = values_of(1)}};
  uslip_tracer* tracer = NULL;
  USLIP_TRY(uslip_tracer_create(context, to->domain, arrays, NULL, &tracer));
  const uslip_status status = trace_with(context, tracer, to);
  uslip_tracer_destroy(tracer);
  return status;
}

static void check_samples_point_upward(const traced* line) {
  for (int64_t n = 0; n < line->offsets[1]; ++n) {
    check_at_most(vec3_length(vec3_subtract(line->sampled[n], upward(line->points[n]))), 1e-15);
  }
}

TEST(a_line_ends_at_a_hole) {
  fill_cube(&cubes[0], 0, upward, in_ball);
  traced line = {.domain = make_domain(1), .seed = {{0.1, 0.1, -1.5}}};
  uslip_context context = {0};
  check_ok(&context, trace(&context, &line));
  assert_int_equal(line.forward_end, USLIP_AT_BAD_DATA);
  check_near(line.points[line.offsets[1] - 1].e[2], -0.8, 1e-6);
  check_samples_point_upward(&line);
  assert_true(isnan(line.q));
  line.seed = (vec3){{0.1, 0.1, 0.1}};
  check_ok(&context, trace(&context, &line));
  assert_int_equal(line.forward_end, USLIP_AT_BAD_DATA);
  assert_true(isnan(line.sampled[0].e[0]));
  uslip_domain_destroy(line.domain);
}

TEST(a_line_takes_another_block_s_values) {
  fill_cube(&cubes[0], 0, upward, in_overlap);
  fill_cube(&cubes[1], 3, upward, NULL);
  traced line = {.domain = make_domain(2), .seed = {{-0.5, 0.1, 0}}};
  check_survives_faults(trace, &line);
  assert_int_equal(line.forward_end, USLIP_THIRD_HIGH_WALL);
  check_samples_point_upward(&line);
  check_near(line.q, 2, 1e-14);
  check_near(line.v_slip.e[2], 7, 1e-6);
  uslip_domain_destroy(line.domain);
}

TEST(the_rim_of_a_hole_makes_no_nulls) {
  fill_cube(&cubes[0], 0, about_a_null, in_ball);
  for (int n = 0; n < SAMPLES; ++n) { /* as Resample To Image leaves them */
    cubes[0].values[n] = vec3_scale(cubes[0].values[n], !cubes[0].mask[n]);
  }
  uslip_domain* domain = make_domain(1);
  uslip_context context = {0};
  uslip_null_list list;
  check_ok(&context, uslip_find_nulls(&context, domain, &list));
  assert_int_equal(list.count, 1);
  assert_int_equal(list.degenerate_cells + list.bad_samples, 0);
  check_near(list.nulls[0].position[0], 1.5, 1e-14);
  uslip_free(list.nulls);
  uslip_domain_destroy(domain);
}

TEST(a_footpoint_stops_before_a_hole) {
  fill_cube(&cubes[0], 0, along_x, near_floor_centre);
  uslip_domain* domain = make_domain(1);
  uslip_context context = {0};
  uslip_wall* wall = NULL;
  const uslip_input velocity = values_of(0);
  check_ok(&context, uslip_wall_create(&context, domain, &velocity, 3, &wall));
  uslip_footpoint feet[2] = {uslip_place_footpoint(wall, (double[]){-1.8, 0.1, -2}),
                             uslip_place_footpoint(wall, (double[]){-1.8, 1.5, -2})};
  const uslip_flow flows[2] = {{wall, 0}, {wall, 0}};
  check_ok(&context, uslip_advect_footpoints(&context, flows, 0, 3, feet, 2));
  assert_int_equal(feet[0].state, USLIP_MET_BAD_DATA);
  check_near(feet[0].position[0], -1, 0.06); /* a bicubic stencil short of the first masked node */
  check_near(feet[0].position[1], 0.1, 1e-14);
  assert_int_equal(feet[1].state, USLIP_CARRIED);
  check_near(feet[1].position[0], 1.2, 1e-13);
  uslip_wall_destroy(wall);
  uslip_domain_destroy(domain);
}

/* A shell whose masked ring, on the equator, is a band of 9 degrees. */
static void fill_shell(cube* to) {
  for (int n = 0; n < SAMPLES; ++n) {
    const int index[3] = {n % SIDE, n / SIDE % SIDE, n / SIDE / SIDE};
    const double r = 1 + 0.1 * index[0];
    const double theta = USLIP_PI * index[1] / (SIDE - 1);
    const double phi = 2 * USLIP_PI * index[2] / SIDE;
    const vec3 outward = {{sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)}};
    set_sample(to, n, vec3_scale(outward, r), upward, index[1] == SIDE / 2);
  }
}

TEST(pfss_takes_a_hole_for_missing_data) {
  fill_shell(&cubes[0]);
  uslip_domain* domain = make_domain(1);
  uslip_context context = {0};
  uslip_wall* wall = NULL;
  const uslip_input field = values_of(0);
  check_ok(&context, uslip_wall_create(&context, domain, &field, 3, &wall));
  uslip_pfss* model = NULL;
  check_ok(&context,
           uslip_pfss_create(&context, wall, &(uslip_pfss_options){{4, 20, 21}, 2.5}, &model));
  const uslip_pfss_summary summary = uslip_pfss_summarise(model);
  check_near(summary.missing_fraction, sin(USLIP_PI / 40), 1e-14);
  check_near(summary.unsigned_flux, 2 * USLIP_PI, 0.3);
  uslip_pfss_destroy(model);
  uslip_wall_destroy(wall);
  uslip_domain_destroy(domain);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_line_ends_at_a_hole),
      cmocka_unit_test(a_line_takes_another_block_s_values),
      cmocka_unit_test(the_rim_of_a_hole_makes_no_nulls),
      cmocka_unit_test(a_footpoint_stops_before_a_hole),
      cmocka_unit_test(pfss_takes_a_hole_for_missing_data),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
