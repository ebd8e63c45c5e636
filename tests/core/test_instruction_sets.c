/* The tests that ask for each instruction set in turn get a narrower one where the processor lacks
 * it. The cases here are then skipped, so that the run says which kernels went untested. */
#include "support/check.h"

static uslip_instructions given_for(uslip_instructions asked) {
  return uslip_instructions_in_use(&(uslip_context){.instructions = asked});
}

TEST(the_plain_kernels_can_be_chosen) {
  assert_int_equal(given_for(USLIP_PLAIN_INSTRUCTIONS), USLIP_PLAIN_INSTRUCTIONS);
}

TEST(the_avx2_kernels_can_be_chosen) {
  if (given_for(USLIP_WIDEST_INSTRUCTIONS) < USLIP_AVX2) {
    skip_because("this processor lacks AVX2, so no test ran those kernels");
  }
  assert_int_equal(given_for(USLIP_AVX2), USLIP_AVX2);
}

TEST(the_avx512_kernels_can_be_chosen) {
  if (given_for(USLIP_WIDEST_INSTRUCTIONS) < USLIP_AVX512) {
    skip_because("this processor lacks AVX-512, so no test ran those kernels");
  }
  assert_int_equal(given_for(USLIP_AVX512), USLIP_AVX512);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_plain_kernels_can_be_chosen),
      cmocka_unit_test(the_avx2_kernels_can_be_chosen),
      cmocka_unit_test(the_avx512_kernels_can_be_chosen),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
