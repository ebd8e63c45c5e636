/* The parts of large results' rows that are whole cache lines bypass the staging, if the arrays
 * start on a line. That must change nothing. */
#include "base/values.h"
#include "support/check.h"
#include "support/wave_meshes.h"

#include <string.h>

enum {
  ZEROS = 24
};

static size_t bytes_of(const survey* run, int quantity) {
  return run->samples[0] * uslip_quantity_components(quantity) * uslip_type_size(run->type);
}

/* Just large enough to stream, with rows of so many samples. */
static survey_mesh with_rows_of(int width, survey_mesh (*mesh_of)(int)) {
  survey_mesh mesh = mesh_of(2);
  for (int n = 3; width * mesh.axes[1].count * mesh.axes[2].count < 1 << 18; ++n) {
    mesh = mesh_of(n);
  }
  mesh.axes[0].count = width;
  return mesh;
}

/* The results start `offset` values after a cache line. */
static survey* large_survey(survey_mesh mesh, uslip_type type, int offset) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->type = type;
  run->last_quantity = USLIP_CURRENT_DENSITY;
  survey_add(run, mesh, wave_b);
  for (int quantity = 0; quantity <= run->last_quantity; ++quantity) {
    char* room = uslip_pool_take_zeroed(&run->context, &run->pool, bytes_of(run, quantity) + 64, 1);
    check_that(room && (uintptr_t)room % 64 == 0, "no aligned memory");
    run->arrays[0].results[quantity].data = room + offset * uslip_type_size(type);
  }
  return run;
}

/* B becomes zero at one sample of each of ZEROS rows, which start at various places in a line.
 * Each spoils itself and its six neighbours. Some lie in the rows' heads and tails. */
static void add_zeros(survey* run) {
  const int64_t* size = run->blocks[0].size;
  for (int n = 0; n < ZEROS; ++n) {
    const int64_t i = n % 2 ? 4 + n / 2 : size[0] - 5 - n / 2;
    const int64_t row = 5 + 3 * (n % 6) + size[1] * (5 + 3 * (n / 6));
    vec3_set((uslip_output){(void*)run->blocks[0].b.data, run->type}, i + size[0] * row,
             (vec3){{0, 0, 0}});
  }
}

static void check_alike(survey_mesh mesh, uslip_type type) {
  survey* runs[2] = {large_survey(mesh, type, 0), large_survey(mesh, type, 1)};
  for (int set = USLIP_PLAIN_INSTRUCTIONS; set <= USLIP_AVX512; ++set) {
    for (int offset = 0; offset < 2; ++offset) {
      survey* run = runs[offset];
      add_zeros(run);
      run->context.instructions = (uslip_instructions)set;
      run->wants_causes = set == USLIP_AVX2;
      survey_compute(run);
      assert_int_equal(run->wants_causes ? run->causes[USLIP_CAUSE_ZERO_FIELD] : run->undefined,
                       7 * ZEROS);
    }
    for (int quantity = 0; quantity <= runs[0]->last_quantity; ++quantity) {
      void* aligned = runs[0]->arrays[0].results[quantity].data;
      const size_t bytes = bytes_of(runs[0], quantity);
      check_that(memcmp(aligned, runs[1]->arrays[0].results[quantity].data, bytes) == 0,
                 "a result depends on where its array starts");
      memset(aligned, 0, bytes);
    }
  }
  survey_free(runs[0]);
  survey_free(runs[1]);
}

TEST(results_and_their_gaps_do_not_depend_on_alignment) {
  const survey_mesh meshes[] = {with_rows_of(32, uniform_box), with_rows_of(37, even_shell),
                                with_rows_of(261, uniform_box) /* two tiles wide */};
  for (size_t n = 0; n < sizeof meshes / sizeof *meshes; ++n) {
    check_alike(meshes[n], USLIP_FLOAT64);
    check_alike(meshes[n], USLIP_FLOAT32);
  }
}

TEST(an_overflow_of_single_precision_is_noticed_either_way) {
  for (int offset = 0; offset < 2; ++offset) {
    survey* run = large_survey(with_rows_of(32, uniform_box), USLIP_FLOAT32, offset);
    run->wants_causes = true;
    run->physics.units.resistivity = 1e60;
    survey_compute(run);
    assert_int_equal(run->causes[USLIP_CAUSE_OVERFLOW], run->samples[0]);
    survey_free(run);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(results_and_their_gaps_do_not_depend_on_alignment),
      cmocka_unit_test(an_overflow_of_single_precision_is_noticed_either_way),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
