#include "io/text.h"
#include "support/check.h"
#include "uslip/series.h"

#include <locale.h>

static void check_numbers(void) {
  static const struct {
    const char* text;
    double value;
    const char* rest;
  } cases[] = {{"0.1", 0.1, ""},
               {"-.25e1x", -2.5, "x"},
               {"+7.", 7, ""},
               {"2.0000000000000000E-002", 0.02, ""},
               {"1.5D+3,", 1500, ","},
               {"1q2", 100, ""},
               {"0.25-100", 0.25e-100, ""},
               {"3-4", 3, "-4"},
               {"1,5", 1, ",5"},
               {"2end", 2, "end"},
               {"000", 0, ""},
               {"1e-99999999999999999999", 0, ""},
               {"0.000000000000000000000000000000000000000000000000012", 1.2e-50, ""},
               {"100000000000000000000000000000000000000000000000000.5", 1e50, ""}};
  for (size_t i = 0; i < sizeof cases / sizeof cases[0]; ++i) {
    const char* cursor = cases[i].text;
    double value;
    check_that(uslip_parse_number(&cursor, &value), "'%s' is no number", cases[i].text);
    check_near(value, cases[i].value, 0);
    assert_string_equal(cursor, cases[i].rest);
  }
}

TEST(numbers_are_read_as_fortran_writes_them) {
  check_numbers();
  static const char* const others[] = {"", "-", ".", "e5", "nan", "inf", " 1", "-.e1"};
  for (size_t i = 0; i < sizeof others / sizeof others[0]; ++i) {
    const char* cursor = others[i];
    double value;
    check_that(!uslip_parse_number(&cursor, &value), "'%s' is a number", others[i]);
  }
}

TEST(a_locale_with_a_decimal_comma_changes_nothing) {
  if (!setlocale(LC_NUMERIC, "de_DE.UTF-8") && !setlocale(LC_NUMERIC, "fr_FR.UTF-8")) {
    skip_because("neither the locale de_DE.UTF-8 nor fr_FR.UTF-8 is installed");
  }
  check_numbers();
  setlocale(LC_NUMERIC, "C");
}

TEST(names_differ_in_their_last_number_only) {
  assert_true(uslip_same_series("0001.sdf", "0012.sdf"));
  assert_true(uslip_same_series("b20121215.12.nc", "b20130101.00.nc"));
  assert_true(uslip_same_series("flicks.0000100", "flicks.0000200"));
  assert_true(uslip_same_series("run2_9.nc4", "run2_10.nc4"));
  assert_false(uslip_same_series("run2_9.bin", "run3_9.bin"));
  assert_false(uslip_same_series("b20121215.12.nc", "a20121215.12.nc"));
  assert_false(uslip_same_series("flicks.0000100", "flicks.hdr"));
  assert_false(uslip_same_series("0001.sdf", "0001.sdf.bak"));
  assert_false(uslip_same_series("field.h4", "field.h5"));
  assert_false(uslip_same_series("1.bin", ".bin"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(numbers_are_read_as_fortran_writes_them),
      cmocka_unit_test(a_locale_with_a_decimal_comma_changes_nothing),
      cmocka_unit_test(names_differ_in_their_last_number_only),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
