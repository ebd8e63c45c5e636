/* Joining cells and blocks. Whole meshes are tried in tests/paraview/test_rebuild_grid.py. */
#include "support/check.h"
#include "support/faults.h"
#include "uslip/blocks.h"

/* Two squares side by side, the second upside down. */
static const double POINTS[][3] = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0},
                                   {0, 1, 0}, {1, 1, 0}, {2, 1, 0}};
static const int32_t CORNERS[] = {0, 1, 3, 4, 5, 4, 2, 1};
static const uslip_cells SQUARES = {2, 2, CORNERS, {POINTS, USLIP_FLOAT64}, 6, NULL, NULL};

static const double UNIT[] = {0, 0.5, 1};
static const double NEXT[] = {1, 1.5, 2};
static const double UNEVEN[] = {0, 0.4, 1};
static const double FINE[] = {0, 0.25, 0.5, 0.75, 1};

static int64_t count_boxes(const uslip_lattice* nodes, int64_t count) {
  uslip_context context = {0};
  uslip_joined* joined = NULL;
  const uslip_lattice_blocks blocks = {.count = count, .nodes = nodes};
  check_ok(&context, uslip_join_blocks(&context, &blocks, &joined));
  const int64_t boxes = joined->box_count;
  uslip_joined_destroy(joined);
  return boxes;
}

TEST(a_cell_is_turned_to_suit_its_neighbour) {
  uslip_context context = {0};
  uslip_joined* joined = NULL;
  check_ok(&context, uslip_join_cells(&context, &SQUARES, &joined));
  assert_int_equal(joined->box_count, 1);
  assert_memory_equal(joined->boxes->size, ((int64_t[]){2, 1, 1}), 3 * sizeof(int64_t));
  assert_memory_equal(joined->corners + 4, ((int32_t[]){1, 2, 4, 5}), 4 * sizeof(int32_t));
  uslip_joined_destroy(joined);
}

TEST(bad_cells_are_refused) {
  uslip_context context = {0};
  uslip_joined* joined = NULL;
  uslip_cells cells = SQUARES;
  cells.point_count = 5;
  check_refused(&context, uslip_join_cells(&context, &cells, &joined), "does not have");
  cells.dimensions = 1;
  check_refused(&context, uslip_join_cells(&context, &cells, &joined), "2 or 3 dimensions");
  cells.count = USLIP_MOST_PIECES + 1;
  check_refused(&context, uslip_join_cells(&context, &cells, &joined), "more processes");
}

TEST(blocks_join_only_where_all_their_nodes_meet) {
  uslip_lattice pair[] = {{USLIP_CARTESIAN, {3, 3, 1}, {NEXT, UNIT, UNIT}, {0}},
                          {USLIP_CARTESIAN, {3, 3, 1}, {UNIT, UNIT, UNIT}, {0}}};
  assert_int_equal(count_boxes(pair, 2), 1);
  pair[1].values[1] = UNEVEN;
  assert_int_equal(count_boxes(pair, 2), 2);
  pair[1].values[1] = FINE;
  pair[1].size[1] = 5;
  assert_int_equal(count_boxes(pair, 2), 2);
  pair[1] = pair[0];
  assert_int_equal(count_boxes(pair, 2), 2);
  assert_int_equal(count_boxes(pair, 0), 0);
}

static uslip_status join_both(uslip_context* context, void* data) {
  (void)data;
  const uslip_lattice block = {USLIP_CARTESIAN, {3, 3, 3}, {UNIT, UNIT, UNIT}, {0}};
  uslip_joined* joined = NULL;
  uslip_status status = uslip_join_cells(context, &SQUARES, &joined);
  uslip_joined_destroy(joined);
  if (status == USLIP_OK) {
    status = uslip_join_blocks(context, &(uslip_lattice_blocks){1, &block, NULL, NULL}, &joined);
    uslip_joined_destroy(joined);
  }
  return status;
}

TEST(faults_are_survived) {
  check_survives_faults(join_both, NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_cell_is_turned_to_suit_its_neighbour),
      cmocka_unit_test(bad_cells_are_refused),
      cmocka_unit_test(blocks_join_only_where_all_their_nodes_meet),
      cmocka_unit_test(faults_are_survived),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
