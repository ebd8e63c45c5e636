/* Large results bypass the staging if their rows are whole cache lines. That must change nothing.
 */
#include "base/values.h"
#include "support/check.h"
#include "support/wave_meshes.h"

#include <string.h>

static size_t bytes_of(const survey* run, int quantity) {
  return run->samples[0] * uslip_quantity_components(quantity) * uslip_type_size(run->type);
}

/* The results start `offset` values after a cache line. B is zero at one sample. */
static survey* large_box(uslip_type type, uslip_instructions instructions, int offset) {
  survey* run = survey_new(USLIP_SECOND_ORDER);
  run->type = type;
  run->context.instructions = instructions;
  run->last_quantity = USLIP_CURRENT_DENSITY;
  run->wants_causes = true;
  survey_mesh mesh = uniform_box(91);
  mesh.axes[0].count = 32;
  survey_add(run, mesh, wave_b);
  vec3_set((uslip_output){(void*)run->blocks[0].b.data, type}, 9 + 32 * (40 + 91 * 50),
           (vec3){{0, 0, 0}});
  for (int quantity = 0; quantity <= run->last_quantity; ++quantity) {
    char* room = uslip_pool_take_zeroed(&run->context, &run->pool, bytes_of(run, quantity) + 64, 1);
    check_that(room && (uintptr_t)room % 64 == 0, "no aligned memory");
    run->arrays[0].results[quantity].data = room + offset * uslip_type_size(type);
  }
  return run;
}

static void check_alike(uslip_type type, uslip_instructions instructions) {
  survey* runs[2];
  for (int offset = 0; offset < 2; ++offset) {
    survey_compute(runs[offset] = large_box(type, instructions, offset));
    assert_int_equal(runs[offset]->causes[USLIP_CAUSE_ZERO_FIELD], 7); /* it, and its neighbours */
  }
  for (int quantity = 0; quantity <= runs[0]->last_quantity; ++quantity) {
    check_that(memcmp(runs[0]->arrays[0].results[quantity].data,
                      runs[1]->arrays[0].results[quantity].data, bytes_of(runs[0], quantity)) == 0,
               "a result depends on where its array starts");
  }
  survey_free(runs[0]);
  survey_free(runs[1]);
}

TEST(results_and_their_gaps_do_not_depend_on_alignment) {
  for (int set = USLIP_PLAIN_INSTRUCTIONS; set <= USLIP_AVX512; ++set) {
    check_alike(USLIP_FLOAT64, (uslip_instructions)set);
    check_alike(USLIP_FLOAT32, (uslip_instructions)set);
  }
}

TEST(an_overflow_of_single_precision_is_noticed_either_way) {
  for (int offset = 0; offset < 2; ++offset) {
    survey* run = large_box(USLIP_FLOAT32, USLIP_AVX512, offset);
    run->blocks[0].b = survey_sample(run, 0, wave_b, 3);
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
