/* The filters through their neutral interface, as a front end other than the plugin uses them. */
#include "support/check.h"
#include "support/faults.h"
#include "uslip/filter.h"

#include <math.h>

enum {
  SIDE = 7,
  POINTS = SIDE * SIDE * SIDE
};

/* B = (0, x^2, 1) on [0, 1.5]^3, where second-order differences are exact. */
typedef struct {
  double b[POINTS][3];
  double v[POINTS][3];
  uslip_named_array arrays[3];
  uslip_leaf leaves[2];
  uslip_named_array seed_points;
  uslip_dataset inputs[2];
  uslip_times times; /* of the grid, which is the same at each */
} sample;

static const double SPACING[3] = {0.25, 0.25, 0.25};
static const double SEEDS[2][3] = {{0.5, 0.25, 0}, {9, 9, 9}};

static uslip_named_array vectors(const char* name, uslip_location location, int64_t tuples,
                                 const void* data) {
  return (uslip_named_array){name, location, USLIP_VALUES_FLOAT64, USLIP_NO_ROLE, 3, tuples, data};
}

static void make_sample(sample* made) {
  *made = (sample){.arrays = {vectors("Spacing", USLIP_IN_MESH, 1, SPACING),
                              vectors("b_field", USLIP_ON_POINTS, POINTS, made->b),
                              vectors("Velocity", USLIP_ON_POINTS, POINTS, made->v)},
                   .seed_points = vectors("Points", USLIP_IN_MESH, 2, SEEDS),
                   .times = {.range = {NAN, NAN}}};
  for (int n = 0; n < POINTS; ++n) {
    const double x = SPACING[0] * (n % SIDE);
    made->b[n][1] = x * x;
    made->b[n][2] = 1;
    made->v[n][0] = 0.1;
  }
  made->leaves[0] = (uslip_leaf){.kind = USLIP_IMAGE,
                                 .extent = {0, SIDE - 1, 0, SIDE - 1, 0, SIDE - 1},
                                 .point_count = POINTS,
                                 .bounds = {NAN},
                                 .arrays = {made->arrays, 3}};
  made->leaves[1] =
      (uslip_leaf){.kind = USLIP_POLY_DATA, .point_count = 2, .arrays = {&made->seed_points, 1}};
  for (int port = 0; port < 2; ++port) {
    made->inputs[port] = (uslip_dataset){.leaves = &made->leaves[port], .leaf_count = 1};
  }
}

/* What a pipeline does for one update. */
static uslip_status update(uslip_context* context, uslip_filter* filter, const sample* data) {
  const uslip_times given[2] = {data->times, {.range = {NAN, NAN}}};
  uslip_times times;
  uslip_status status = uslip_filter_schedule(context, filter, given, &times);
  const uslip_request request = {.inputs = data->inputs, .time = 2};
  for (bool again = true; again && status == USLIP_OK;) {
    uslip_filter_next_time(filter, request.time);
    status = uslip_filter_run(context, filter, &request);
    again = uslip_filter_is_unfinished(filter);
  }
  return status;
}

static uslip_filter* updated(uslip_context* context, const char* name, const sample* data) {
  uslip_filter* filter = NULL;
  check_ok(context, uslip_filter_create(context, uslip_find_filter(name), &filter));
  check_ok(context, update(context, filter, data));
  return filter;
}

static const double* values_of(const uslip_filter* filter, const char* name) {
  const uslip_named_arrays* arrays = &uslip_filter_output(filter, 0)->leaves->arrays;
  int n = 0;
  while (n < arrays->count - 1 && strcmp(arrays->items[n].name, name) != 0) {
    ++n;
  }
  assert_string_equal(arrays->items[n].name, name);
  return arrays->items[n].data;
}

static void kept_values_outlive_the_filter_and_others_are_used_again(void** state) {
  (void)state;
  sample data;
  make_sample(&data);
  uslip_context context = {0};
  uslip_filter* filter = updated(&context, "USlip", &data);
  const double* kept = values_of(filter, "SigmaMagnitude");
  check_ok(&context, update(&context, filter, &data));
  assert_ptr_equal(values_of(filter, "SigmaMagnitude"), kept);
  uslip_keep_values(kept);
  check_ok(&context, uslip_filter_set_numbers(&context, filter, "Resistivity", &(double){5}, 1));
  check_ok(&context, update(&context, filter, &data));
  const double scaled = values_of(filter, "SigmaMagnitude")[4];
  assert_null(uslip_filter_take_warning(filter));
  uslip_filter_destroy(filter);
  /* curl curl B = (0, -2, 0), so |Sigma| = 2 / (1 + x^4), which is 1 at x = 1. */
  check_that(fabs(kept[4] - 1) < 1e-13 && fabs(scaled - 5) < 1e-13, "%g, %g", kept[4], scaled);
  uslip_release_values((void*)kept);
}

static void a_map_gives_its_values_and_one_warning(void** state) {
  (void)state;
  sample data;
  make_sample(&data);
  uslip_context context = {0};
  uslip_filter* filter = updated(&context, "USlipFieldLineMap", &data);
  const double length = values_of(filter, "Length")[0];
  check_that(fabs(length - 1.5 * sqrt(1 + 0.0625)) < 1e-12, "the length is %.15g", length);
  assert_non_null(strstr(uslip_filter_take_warning(filter), "1 of 2 field lines"));
  assert_null(uslip_filter_take_warning(filter));
  uslip_filter_destroy(filter);
}

static void unknown_names_and_wrong_counts_are_refused(void** state) {
  (void)state;
  uslip_context context = {0};
  uslip_filter* filter = NULL;
  assert_int_equal(uslip_filter_create(&context, uslip_find_filter("Slip"), &filter),
                   USLIP_BAD_INPUT);
  check_ok(&context, uslip_filter_create(&context, uslip_find_filter("USlip"), &filter));
  const double one = 1;
  assert_int_equal(uslip_filter_set_numbers(&context, filter, "Eta", &one, 1), USLIP_BAD_INPUT);
  assert_non_null(strstr(context.message, "'Eta'"));
  assert_int_equal(uslip_filter_set_numbers(&context, filter, "Period", &one, 1), USLIP_BAD_INPUT);
  assert_int_equal(uslip_filter_set_text(&context, filter, "Scheme", "Fourth"), USLIP_BAD_INPUT);
  uslip_filter_destroy(filter);
}

static uslip_status run_by_name(uslip_context* context, void* name) {
  sample data;
  make_sample(&data);
  static const double steps[] = {0, 1, 2};
  if (strcmp(name, "USlipMeasuredSlippage") == 0 || strcmp(name, "USlipConnectivityChange") == 0) {
    data.times = (uslip_times){steps, 3, {0, 2}};
  }
  uslip_filter* filter = NULL;
  uslip_status status = uslip_filter_create(context, uslip_find_filter(name), &filter);
  if (status == USLIP_OK && strcmp(name, "USlipSmoothField") == 0) {
    status = uslip_filter_set_numbers(context, filter, "Length", SPACING, 1);
  }
  if (status == USLIP_OK && strcmp(name, "USlipAnalyticField") == 0) {
    status = uslip_filter_set_numbers(context, filter, "Resolution", (double[]){4, 4, 4}, 3);
  }
  if (status == USLIP_OK &&
      (strcmp(name, "USlipSeeds") == 0 || strcmp(name, "USlipOverview") == 0)) {
    status = uslip_filter_set_numbers(context, filter, "Resolution", &(double){4}, 1);
  }
  if (status == USLIP_OK) {
    status = update(context, filter, &data);
  }
  uslip_filter_destroy(filter);
  return status;
}

static void filters_survive_faults(void** state) {
  (void)state;
  char* names[] = {"USlip",
                   "USlipFieldLines",
                   "USlipFieldLineMap",
                   "USlipNullPoints",
                   "USlipAdvectFootpoints",
                   "USlipMeasuredSlippage",
                   "USlipConnectivityChange",
                   "USlipSmoothField",
                   "USlipSeeds",
                   "USlipOverview",
                   "USlipAnalyticField",
                   "USlipPrepareField"};
  for (size_t n = 0; n < sizeof names / sizeof *names; ++n) {
    check_survives_faults(run_by_name, names[n]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(kept_values_outlive_the_filter_and_others_are_used_again),
      cmocka_unit_test(a_map_gives_its_values_and_one_warning),
      cmocka_unit_test(unknown_names_and_wrong_counts_are_refused),
      cmocka_unit_test(filters_survive_faults)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
