/* Filters on grids that no rank holds whole must give what one rank gives. Threads are the ranks.
 */
#include "base/processes.h"
#include "base/values.h"
#include "filters/dataset.h"
#include "support/check.h"
#include "support/ranks.h"
#include "support/wave_meshes.h"
#include "uslip/filter.h"

enum {
  SEEDS = 24,
  ARRAYS = 6,
  MOST_BLOCKS = 80,
  MOST_SHARES = 16
};

typedef struct {
  const char* property;
  double value;
} setting;

typedef struct {
  survey* run;
  setting settings[4];
  uslip_named_array arrays[MOST_BLOCKS][ARRAYS];
  uslip_leaf leaves[MOST_BLOCKS];
  vec3 seeds[SEEDS]; /* all are on the first rank */
  int64_t seed_count;
  double tolerance;
} scene;

typedef struct {
  const scene* data;
  const char* name;
  int idle_rank; /* which has no blocks, or -1 */
  uslip_filter* filters[MOST_SHARES];
  int64_t bytes_sent[MOST_SHARES];
} job;

typedef struct {
  uslip_processes plain;
  int64_t* bytes_sent;
} meter;

static void metered_exchange(void* data, const void* const* send, const int64_t* send_bytes,
                             void* const* receive, const int64_t* receive_bytes) {
  const meter* own = data;
  for (int peer = 0; peer < own->plain.count; ++peer) {
    *own->bytes_sent += send_bytes[peer];
  }
  own->plain.exchange(own->plain.data, send, send_bytes, receive, receive_bytes);
}

static vec3 same_place(vec3 p) {
  return p;
}

static uslip_named_array reals(const char* name, uslip_location location, int components,
                               int64_t tuples, uslip_input values) {
  return (uslip_named_array){name,          location,   (uslip_value_type)values.type,
                             USLIP_NO_ROLE, components, tuples,
                             values.data};
}

/* Any other field will do for the rate. */
static vec3 rate(vec3 p) {
  return vec3_cross(wave_b(p), p);
}

static void describe_block(scene* made, int64_t n) {
  survey* run = made->run;
  const uslip_block* block = &run->blocks[n];
  const uslip_location location = run->grid.cell_centred ? USLIP_ON_CELLS : USLIP_ON_POINTS;
  const int64_t* size = block->size;
  const int64_t samples = run->samples[n];
  uslip_leaf* leaf = &made->leaves[n];
  *leaf = (uslip_leaf){.kind = USLIP_STRUCTURED_GRID,
                       .extent = {0, size[0] - 1, 0, size[1] - 1, 0, size[2] - 1},
                       .point_count = size[0] * size[1] * size[2],
                       .cell_count = (size[0] - 1) * (size[1] - 1) * uslip_max(size[2] - 1, 1),
                       .bounds = {NAN},
                       .arrays = {made->arrays[n], run->masks[n] ? ARRAYS : ARRAYS - 1}};
  uslip_named_array* arrays = leaf->arrays.items;
  arrays[0] = reals("Points", USLIP_IN_MESH, 3, leaf->point_count, block->points);
  arrays[1] = reals("B", location, 3, samples, block->b);
  arrays[2] = reals("Sigma", location, 3, samples, survey_sample(run, n, rate, 3));
  arrays[3] = reals("Other", location, 2, samples, survey_sample(run, n, same_place, 2));
  arrays[4] = reals("SigmaMagnitude", location, 1, samples, survey_sample(run, n, rate, 1));
  arrays[5] = (uslip_named_array){
      "vtkGhostType", location, USLIP_VALUES_UINT8, USLIP_NO_ROLE, 1, samples, run->masks[n]};
}

static void cut(scene* made, survey_mesh mesh, const int parts[3], vector_field b) {
  mesh.warp = mesh.warp ? mesh.warp : same_place; /* so that even a box has points */
  survey_add_cut(made->run, mesh, parts, b);
}

/* It has a null in each direction every pi. */
static vec3 cellular(vec3 p) {
  const double* x = p.e;
  return (vec3){{sin(x[0] - 0.4) + 0.2 * sin(x[1]), sin(x[1] - 0.5), -2 * sin(x[2] - 0.6)}};
}

static vec3 circling(vec3 p) {
  return (vec3){{-p.e[1], p.e[0], 0}};
}

static vec3 through_poles(vec3 p) {
  return (vec3){{1 + 0.1 * p.e[1], 0.05 * p.e[2], 0.1 * p.e[0]}};
}

/* It has a null just beside the polar axis. */
static vec3 beside_axis(vec3 p) {
  return (vec3){{p.e[0] - 0.02, 2 * (p.e[1] - 0.01), -3 * (p.e[2] - 1.43)}};
}

static survey_mesh centred_box(int n) {
  const survey_axis side = {n, -1, 1, NULL};
  return (survey_mesh){USLIP_CARTESIAN, .axes = {side, side, side}};
}

static survey_mesh shell(void) {
  return (survey_mesh){
      USLIP_SPHERICAL,
      .axes = {{7, 1, 2, NULL}, {13, 0, USLIP_PI, NULL}, {25, 0, 2 * USLIP_PI, NULL}}};
}

/* It has more bricks than a rank may keep. */
static void periodic_blocks(scene* made) {
  const survey_axis turn = {17, 0, 2 * USLIP_PI, NULL};
  made->settings[0] = (setting){"PeriodicX", 1};
  made->settings[1] = (setting){"PeriodicY", 1};
  cut(made, (survey_mesh){USLIP_CARTESIAN, .axes = {turn, turn, turn}}, (int[]){4, 4, 4}, wave_b);
}

/* Its lines go on for several legs. */
static void closed_loops(scene* made) {
  made->settings[0] = (setting){"MaximumLength", 20};
  cut(made, centred_box(17), (int[]){2, 2, 1}, circling);
}

static void float_cells(scene* made) {
  made->run->type = USLIP_FLOAT32;
  made->run->grid.cell_centred = true;
  cut(made, stretched_box(13), (int[]){2, 2, 2}, cellular);
}

static void refinement_jumps(scene* made) {
  for (int part = 0; part < 8; ++part) {
    survey_mesh mesh = survey_part(uniform_box(part % 3 ? 9 : 17), (int[]){2, 2, 2}, part);
    mesh.warp = same_place;
    survey_add(made->run, mesh, cellular);
  }
}

static void over_poles(scene* made) {
  cut(made, shell(), (int[]){1, 2, 4}, through_poles);
}

static void cells_round_poles(scene* made) {
  made->run->grid.cell_centred = true;
  cut(made, shell(), (int[]){1, 2, 4}, beside_axis);
}

static void curvilinear_cells(scene* made) {
  made->run->grid.cell_centred = true;
  cut(made, sheared_box(13), (int[]){2, 2, 1}, cellular);
}

static vec3 bent(vec3 p) {
  return (vec3){
      {p.e[0] + 0.1 * sin(2 * p.e[0] * p.e[1]), p.e[1] + 0.1 * sin(2 * p.e[0] * p.e[2]), p.e[2]}};
}

static void curvilinear_loops(scene* made) {
  survey_mesh mesh = centred_box(17);
  mesh.warp = bent;
  made->tolerance = 3e-9; /* after each leg, Newton's method finds the line's place again */
  made->settings[0] = (setting){"MaximumLength", 12};
  cut(made, mesh, (int[]){4, 4, 4}, circling);
}

static void over_bent_poles(scene* made) {
  survey_mesh mesh = shell();
  mesh.warp = bent;
  made->tolerance = 3e-9;
  cut(made, mesh, (int[]){1, 2, 4}, beside_axis);
}

static void one_plane(scene* made) {
  survey_mesh mesh = centred_box(17);
  mesh.axes[2] = (survey_axis){1, 0, 0, NULL};
  made->settings[0] = (setting){"MaximumLength", 5};
  cut(made, mesh, (int[]){2, 2, 1}, cellular);
}

static bool is_in_middle(vec3 p) {
  return vec3_length(p) < 0.6;
}

/* A coarse block's middle is masked, and a fine block of another rank has data for most of it. */
static void masked_middle(scene* made) {
  const survey_axis side = {9, -0.5, 0.5, NULL};
  cut(made, centred_box(9), (int[]){2, 1, 1}, wave_b);
  cut(made, (survey_mesh){USLIP_CARTESIAN, .axes = {side, side, side}}, (int[]){1, 1, 1}, wave_b);
  for (int block = 0; block < 2; ++block) {
    survey_mask(made->run, block, is_in_middle);
    uint8_t* marks = (uint8_t*)made->run->masks[block];
    for (int64_t n = 0; n < made->run->samples[block]; ++n) {
      marks[n] = marks[n] ? 2 : 0; /* VTK's hidden point */
    }
  }
}

static void stretched_nodes(scene* made) {
  made->run->type = USLIP_FLOAT32;
  survey_mesh mesh = stretched_box(9);
  mesh.axes[0].count = 41;
  cut(made, mesh, (int[]){2, 2, 1}, cellular);
}

/* Each block has several bricks along phi. */
static void float_poles(scene* made) {
  survey_mesh mesh = shell();
  mesh.axes[2].count = 69;
  made->run->type = USLIP_FLOAT32;
  cut(made, mesh, (int[]){1, 2, 2}, beside_axis);
}

static void missing_corner(scene* made) {
  for (int part = 0; part < 3; ++part) {
    survey_mesh mesh = survey_part(uniform_box(9), (int[]){2, 2, 1}, part);
    mesh.warp = same_place;
    survey_add(made->run, mesh, cellular);
  }
}

static void ball(scene* made) {
  survey_mesh mesh = shell();
  mesh.axes[0].first = 0;
  cut(made, mesh, (int[]){1, 2, 2}, through_poles);
}

static vec3 helical(vec3 p) {
  return (vec3){{-p.e[1] * p.e[2], p.e[0] * p.e[2], 0.3}};
}

static void periodic_wedge(scene* made) {
  survey_mesh mesh = shell();
  mesh.axes[1] = (survey_axis){9, 0.5, 1.5, NULL};
  mesh.axes[2] = (survey_axis){13, 0, USLIP_PI / 3, NULL};
  made->run->grid.cell_centred = true;
  made->settings[0] = (setting){"PeriodicZ", 1};
  cut(made, mesh, (int[]){1, 1, 3}, helical);
}

static void meridional_plane(scene* made) {
  survey_mesh mesh = shell();
  mesh.axes[1].count = 41;
  mesh.axes[2] = (survey_axis){1, 0, 0, NULL};
  made->settings[0] = (setting){"Geometry", USLIP_SPHERICAL};
  cut(made, mesh, (int[]){2, 2, 1}, helical);
}

typedef void scene_maker(scene* made);

static scene_maker* const SCENES[] = {
    periodic_blocks,   closed_loops,      float_cells, refinement_jumps, over_poles,
    cells_round_poles, curvilinear_cells, one_plane,   masked_middle,    curvilinear_loops,
    over_bent_poles,   stretched_nodes,   float_poles, missing_corner,   ball,
    periodic_wedge,    meridional_plane};

/* The seeds lie between samples, throughout the blocks. */
static scene* new_scene(scene_maker* fill) {
  scene* made = calloc(1, sizeof *made);
  check_that(made, "out of memory");
  survey* run = made->run = survey_new(USLIP_SECOND_ORDER);
  made->tolerance = 1e-13;
  fill(made);
  for (int64_t n = 0; n < run->count; ++n) {
    describe_block(made, n);
  }
  for (; made->seed_count < SEEDS; ++made->seed_count) {
    const int64_t n = made->seed_count;
    const int64_t block = 5 * n % run->count;
    const vec3* places = run->places[block];
    made->seeds[n] = vec3_add(vec3_scale(places[37 * n % run->samples[block]], 0.9),
                              vec3_scale(places[run->samples[block] / 2 + 2], 0.1));
  }
  return made;
}

static void free_scene(scene* made) {
  survey_free(made->run);
  free(made);
}

static int64_t first_block_of(const job* work, int rank, int count) {
  const int64_t holders = uslip_max(1, count - (work->idle_rank >= 0));
  return work->data->run->count * (rank - (work->idle_rank >= 0 && rank > work->idle_rank)) /
         holders;
}

static uslip_status run_filter(uslip_context* context, uslip_processes processes, void* data) {
  job* work = data;
  const scene* made = work->data;
  const int rank = processes.rank;
  const int64_t first = first_block_of(work, rank, processes.count);
  uslip_named_array points = reals("Points", USLIP_IN_MESH, 3, made->seed_count,
                                   (uslip_input){made->seeds, USLIP_FLOAT64});
  uslip_leaf seeds = {USLIP_POLY_DATA, .point_count = made->seed_count, .arrays = {&points, 1}};
  const uslip_dataset inputs[2] = {
      {.leaves = (uslip_leaf*)made->leaves + first,
       .leaf_count = first_block_of(work, rank + 1, processes.count) - first},
      {.leaves = &seeds, .leaf_count = rank == 0}};
  meter own = {processes, &work->bytes_sent[rank]};
  const uslip_request request = {
      inputs, NAN, NULL, {rank, processes.count, metered_exchange, &own}};
  const uslip_status status = uslip_filter_run(context, work->filters[rank], &request);
  /* A filter leaves its message on the first rank alone, but the test wants it on all. */
  uslip_broadcast(&processes, 0, context->message, sizeof context->message);
  return status;
}

static job new_job(const scene* made, const char* name, int idle_rank) {
  uslip_context context = {0};
  job work = {made, name, idle_rank, {0}, {0}};
  for (int rank = 0; rank < MOST_SHARES; ++rank) {
    check_ok(&context, uslip_filter_create(&context, uslip_find_filter(name), &work.filters[rank]));
    /* Not every filter has each of these. */
    uslip_filter_set_numbers(&context, work.filters[rank], "ComputeTransportedSlip", &(double){1},
                             1);
    for (const setting* given = made->settings; given->property; ++given) {
      uslip_filter_set_numbers(&context, work.filters[rank], given->property, &given->value, 1);
    }
  }
  return work;
}

static void free_job(job* work) {
  for (int rank = 0; rank < MOST_SHARES; ++rank) {
    uslip_filter_destroy(work->filters[rank]);
  }
}

/* The ranks' values must follow each other as the one rank's do. Gives the largest difference, over
 * the largest value. */
static double difference_of(const job* work, int count, const uslip_named_array* expected) {
  double difference = 0;
  double size = 1;
  int64_t next = 0;
  for (int rank = 0; rank < count; ++rank) {
    const uslip_dataset* output = uslip_filter_output(work->filters[rank], 0);
    const uslip_named_array* found =
        output->leaf_count > 0
            ? uslip_find_array(&output->leaves->arrays, expected->name, expected->location)
            : NULL;
    for (int64_t n = 0; found && n < uslip_value_count(found); ++n, ++next) {
      check_that(next < uslip_value_count(expected), "%s is too long", expected->name);
      assert_int_equal(found->type, expected->type);
      const double a = uslip_value_at(found, n);
      const double b = uslip_value_at(expected, next);
      check_that(isnan(a) == isnan(b), "%s is %g, not %g", expected->name, a, b);
      difference = fmax(difference, fabs(a - b));
      size = fmax(size, fabs(b));
    }
  }
  assert_int_equal(next, uslip_value_count(expected));
  return difference / size;
}

static void check_same_warnings(uslip_filter* filter, uslip_filter* alone) {
  for (const char* expected = NULL; (expected = uslip_filter_take_warning(alone));) {
    const char* found = uslip_filter_take_warning(filter);
    check_that(found && strcmp(found, expected) == 0, "no warning '%s'", expected);
  }
  assert_null(uslip_filter_take_warning(filter));
}

/* Gives the number of points in the result. */
static int64_t check_as_one_rank(const scene* made, const char* name, int count, int idle_rank) {
  uslip_context context = {.threads = 1};
  job alone = new_job(made, name, -1);
  job work = new_job(made, name, idle_rank);
  check_ok(&context, run_filter(&context, (uslip_processes){.count = 1}, &alone));
  check_ok(&context, run_on_ranks(&context, count, run_filter, &work));
  const uslip_leaf* leaf = uslip_filter_output(alone.filters[0], 0)->leaves;
  for (int n = 0; n < leaf->arrays.count; ++n) {
    const uslip_named_array* array = &leaf->arrays.items[n];
    if (array->location != USLIP_IN_MESH || strcmp(array->name, "Points") == 0) {
      const double difference = difference_of(&work, count, array);
      check_that(difference <= made->tolerance, "%s differs by %g", array->name, difference);
    }
  }
  check_same_warnings(work.filters[0], alone.filters[0]);
  const int64_t points = leaf->point_count;
  free_job(&alone);
  free_job(&work);
  return points;
}

static int64_t check_each_scene(const char* name) {
  int64_t points = 0;
  for (int n = 0; n < (int)(sizeof SCENES / sizeof *SCENES); ++n) {
    scene* made = new_scene(SCENES[n]);
    points += check_as_one_rank(made, name, 3, -1);
    check_as_one_rank(made, name, n == 2 ? 5 : 3, n % 3);
    free_scene(made);
  }
  return points;
}

TEST(lines_come_out_once_and_as_on_one_rank) {
  check_at_most(5000, check_each_scene("USlipFieldLines"));
}

TEST(maps_are_as_on_one_rank) {
  check_each_scene("USlipFieldLineMap");
}

TEST(nulls_are_as_on_one_rank) {
  check_at_most(5, check_each_scene("USlipNullPoints"));
}

static vec3 upward(vec3 p) {
  return (vec3){{0, 0, 1 + 0.1 * p.e[0]}};
}

/* Each block is one brick, and each line passes through twice as many as a rank may keep. */
static void tall_tower(scene* made) {
  survey_mesh mesh = centred_box(9);
  mesh.axes[2] = (survey_axis){513, 0, 128, NULL};
  cut(made, mesh, (int[]){1, 1, 64}, upward);
}

static void bent_tower(scene* made) {
  survey_mesh mesh = centred_box(5);
  mesh.axes[2] = (survey_axis){65, 0, 2, NULL};
  mesh.warp = bent;
  made->tolerance = 3e-9;
  cut(made, mesh, (int[]){1, 1, 16}, upward);
}

static void many_sectors(scene* made) {
  survey_mesh mesh = shell();
  mesh.axes[2].count = 65;
  cut(made, mesh, (int[]){1, 1, 16}, beside_axis);
}

/* Its null lies in a triangle whose corner is the mean of the whole first ring. */
static vec3 beside_centre(vec3 p) {
  return (vec3){{p.e[1] - 0.01, p.e[0] - 0.02 + p.e[1] * p.e[1], 0.1}};
}

static void disc_in_sectors(scene* made) {
  const survey_mesh mesh = {
      USLIP_CYLINDRICAL, .axes = {{9, 0, 1, NULL}, {33, 0, 2 * USLIP_PI, NULL}, {1, 0, 0, NULL}}};
  made->settings[0] = (setting){"MaximumLength", 5};
  made->settings[1] = (setting){"Geometry", USLIP_CYLINDRICAL};
  cut(made, mesh, (int[]){2, 8, 1}, beside_centre);
}

TEST(ranks_that_do_not_touch_meet_when_they_must) {
  scene_maker* const scenes[] = {tall_tower, bent_tower, many_sectors, disc_in_sectors};
  for (int n = 0; n < 4; ++n) {
    scene* made = new_scene(scenes[n]);
    made->seed_count = 4;
    check_as_one_rank(made, "USlipFieldLineMap", 8, n == 1 ? 0 : -1);
    if (n >= 2) {
      assert_int_equal(check_as_one_rank(made, "USlipNullPoints", 8, -1), 1);
    }
    free_scene(made);
  }
}

static double bytes_for(scene* made, const char* name, int64_t seed_count) {
  uslip_context context = {0};
  made->seed_count = seed_count;
  job work = new_job(made, name, -1);
  check_ok(&context, run_on_ranks(&context, 2, run_filter, &work));
  free_job(&work);
  return (double)(work.bytes_sent[0] + work.bytes_sent[1]);
}

/* Each rank needs B and Sigma of the other. No gradient travels: it is made from B, which is read
 * again with two more planes on each side. */
TEST(neighbouring_lines_fetch_each_brick_once) {
  scene* made = new_scene(tall_tower);
  for (int n = 0; n < SEEDS; ++n) {
    made->seeds[n] = (vec3){{0.01 * n, 0.1, 0}};
  }
  const double once = 64 * 9 * 9 * (9 + 9 + 13) * sizeof(vec3);
  const double fetched =
      bytes_for(made, "USlipFieldLineMap", SEEDS) - bytes_for(made, "USlipFieldLineMap", 0);
  check_near(fetched / once, 1.05, 0.05);
  free_scene(made);
}

TEST(a_small_field_is_gathered_and_a_lent_one_is_not) {
  scene* made = new_scene(tall_tower);
  const double points_and_b = 64 * 9 * 9 * 9 * 2 * sizeof(vec3);
  const double lent = bytes_for(made, "USlipNullPoints", 0);
  unsetenv("USLIP_GATHER_LIMIT");
  const double gathered = bytes_for(made, "USlipNullPoints", 0);
  setenv("USLIP_GATHER_LIMIT", "0", 1);
  check_at_most(points_and_b, gathered);
  check_at_most(lent, 0.1 * points_and_b);
  free_scene(made);
}

static void two_small_blocks(scene* made) {
  made->run->grid.cell_centred = true;
  cut(made, sheared_box(5), (int[]){1, 1, 2}, cellular);
}

TEST(a_fault_on_one_rank_is_reported_on_all) {
  static const char* const names[] = {"USlipFieldLines", "USlipFieldLineMap", "USlipNullPoints",
                                      "USlipSeeds"};
  scene* made = new_scene(two_small_blocks);
  made->seed_count = 2;
  made->settings[0] = (setting){"Mode", 2};
  for (size_t n = 0; n < sizeof names / sizeof *names; ++n) {
    job work = new_job(made, names[n], -1);
    check_ranks_survive_faults(2, run_filter, &work);
    free_job(&work);
  }
  free_scene(made);
}

/* The mask makes the ranks keep a table of the gradient. */
static void three_in_a_row(scene* made) {
  survey_mesh mesh = centred_box(3);
  mesh.axes[2] = (survey_axis){28, 0, 2, NULL};
  cut(made, mesh, (int[]){1, 1, 3}, upward);
  static const uint8_t hidden_corner[3 * 3 * 10] = {2};
  made->run->masks[0] = hidden_corner;
}

/* The last rank traces the one line, and meets the first on its way. */
TEST(a_fault_in_meeting_a_rank_is_reported_on_all) {
  scene* made = new_scene(three_in_a_row);
  made->seed_count = 1;
  made->seeds[0] = (vec3){{0.1, 0.2, 1.9}};
  job work = new_job(made, "USlipFieldLineMap", -1);
  check_ranks_survive_faults(3, run_filter, &work);
  free_job(&work);
  free_scene(made);
}

TEST(a_limit_that_is_no_number_is_refused) {
  uslip_context context = {0};
  scene* made = new_scene(two_small_blocks);
  job work = new_job(made, "USlipFieldLines", -1);
  setenv("USLIP_GATHER_LIMIT", "2 GB", 1);
  const uslip_status status = run_on_ranks(&context, 2, run_filter, &work);
  setenv("USLIP_GATHER_LIMIT", "0", 1);
  check_refused(&context, status, "USLIP_GATHER_LIMIT is '2 GB'");
  free_job(&work);
  free_scene(made);
}

int main(void) {
  setenv("USLIP_GATHER_LIMIT", "0", 1);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(lines_come_out_once_and_as_on_one_rank),
      cmocka_unit_test(maps_are_as_on_one_rank),
      cmocka_unit_test(nulls_are_as_on_one_rank),
      cmocka_unit_test(ranks_that_do_not_touch_meet_when_they_must),
      cmocka_unit_test(neighbouring_lines_fetch_each_brick_once),
      cmocka_unit_test(a_small_field_is_gathered_and_a_lent_one_is_not),
      cmocka_unit_test(a_fault_on_one_rank_is_reported_on_all),
      cmocka_unit_test(a_fault_in_meeting_a_rank_is_reported_on_all),
      cmocka_unit_test(a_limit_that_is_no_number_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
