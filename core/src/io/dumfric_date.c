#include "io/dumfric_date.h"

#include "io/calendar.h"
#include "io/text.h"

#include <math.h>

double uslip_dumfric_hours_in_name(const char* name) {
  for (const char* at = name; *at; ++at) {
    if (uslip_starts_like(at, "99999999.99") && !uslip_is_digit(at[11])) {
      return uslip_hours_since_1970(uslip_value_of_digits(at, 4), uslip_value_of_digits(at + 4, 2),
                                    uslip_value_of_digits(at + 6, 2),
                                    uslip_value_of_digits(at + 9, 2));
    }
  }
  return NAN;
}

double uslip_dumfric_hours_in_attribute(const char* text) {
  static const char* const months[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                       "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  for (int month = 0; month < 12 && uslip_starts_like(text, "9999???99_9999"); ++month) {
    if (uslip_after_words(text + 4, months[month])) {
      return uslip_hours_since_1970(uslip_value_of_digits(text, 4), month + 1,
                                    uslip_value_of_digits(text + 7, 2),
                                    uslip_value_of_digits(text + 10, 2)) +
             uslip_value_of_digits(text + 12, 2) / 60.0;
    }
  }
  return NAN;
}
