#include "nulls/zeros.h"
#include "support/check.h"

static double random_value(uint64_t* seed) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(*seed >> 11) / 9007199254740992.0;
}

/* Random corners, less their value at a random point, must vanish there. */
TEST(a_planted_zero_is_found_once_and_every_other_is_true) {
  uint64_t seed = 1;
  for (int trial = 0; trial < 5000; ++trial) {
    uslip_trilinear cell;
    vec3 planted;
    for (int c = 0; c < 3; ++c) {
      planted.e[c] = trial % 5 == c ? trial % 2 : random_value(&seed); /* some are on a face */
      for (int n = 0; n < 8; ++n) {
        cell.corner[n].e[c] = random_value(&seed);
      }
    }
    const vec3 offset = uslip_trilinear_value(&cell, planted);
    for (int n = 0; n < 8; ++n) {
      cell.corner[n] = vec3_subtract(cell.corner[n], offset);
    }
    const uslip_zeros zeros = uslip_trilinear_zeros(&cell);
    int matches = 0;
    for (int n = 0; n < zeros.count; ++n) {
      check_at_most(vec3_length(uslip_trilinear_value(&cell, zeros.at[n])), 1e-14);
      matches += vec3_length(vec3_subtract(zeros.at[n], planted)) < 1e-8;
    }
    check_that(matches == 1, "trial %d has %d matches", trial, matches);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_planted_zero_is_found_once_and_every_other_is_true),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
