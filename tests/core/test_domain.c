/* What a domain needs from its blocks, and what it refuses. */
#include "base/vector.h"
#include "support/check.h"
#include "uslip/nulls.h"
#include "uslip/tracer.h"
#include "uslip/wall.h"

static const double axis[3] = {0, 1, 2};
static const double values[3 * 27];
static const uslip_block bare = {.size = {3, 3, 3}, .axes = {axis, axis, axis}};

TEST(only_what_needs_the_field_asks_for_it) {
  uslip_context context = {0};
  uslip_domain* domain;
  check_ok(&context, uslip_domain_create(&context, &bare, 1, NULL, &domain));
  uslip_wall* wall;
  check_ok(&context, uslip_wall_create(&context, domain, &(uslip_input){.data = values}, 1, &wall));
  uslip_wall_destroy(wall);

  uslip_tracer* tracer;
  uslip_null_list nulls;
  const char* words = "no magnetic field";
  check_refused(&context, uslip_wall_create(&context, domain, NULL, 3, &wall), words);
  check_refused(&context, uslip_tracer_create(&context, domain, NULL, NULL, &tracer), words);
  check_refused(&context, uslip_find_nulls(&context, domain, &nulls), words);
  uslip_domain_destroy(domain);
}

TEST(the_field_is_on_every_block_or_on_none) {
  uslip_block blocks[2] = {bare, bare};
  blocks[0].b.data = values;
  uslip_context context = {0};
  uslip_domain* domain;
  check_refused(&context, uslip_domain_create(&context, blocks, 2, NULL, &domain), "Block 1");
}

TEST(without_a_field_a_period_must_be_given) {
  uslip_context context = {0};
  uslip_domain* domain;
  uslip_domain_options options = {.periodic = {true}};
  check_refused(&context, uslip_domain_create(&context, &bare, 1, &options, &domain),
                "Give the period");
  options.period[0] = 3;
  check_ok(&context, uslip_domain_create(&context, &bare, 1, &options, &domain));
  check_near(uslip_domain_summarise(domain).period[0], 3, 0);
  uslip_domain_destroy(domain);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(only_what_needs_the_field_asks_for_it),
      cmocka_unit_test(the_field_is_on_every_block_or_on_none),
      cmocka_unit_test(without_a_field_a_period_must_be_given),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
