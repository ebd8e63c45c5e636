#include "io/dumfric_date.h"

#include "io/text.h"

#include <math.h>
#include <time.h>

/* In the pattern, 9 stands for a digit and ? for any character. */
static bool starts_like(const char* text, const char* pattern) {
  for (; *pattern; ++text, ++pattern) {
    if (*pattern == '9' ? !uslip_is_digit(*text) : *pattern == '?' ? !*text : *text != *pattern) {
      return false;
    }
  }
  return true;
}

static int number(const char* digits, int count) {
  int value = 0;
  for (int i = 0; i < count; ++i) {
    value = 10 * value + (digits[i] - '0');
  }
  return value;
}

static double hours_at(int year, int month, int day, int hour) {
  struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day, .tm_hour = hour};
  const double hours = (double)timegm(&date) / 3600;
  /* timegm carries a field that is out of range into the next. */
  return date.tm_mon == month - 1 && date.tm_mday == day ? hours : NAN;
}

double uslip_dumfric_hours_in_name(const char* name) {
  for (const char* at = name; *at; ++at) {
    if (starts_like(at, "99999999.99") && !uslip_is_digit(at[11])) {
      return hours_at(number(at, 4), number(at + 4, 2), number(at + 6, 2), number(at + 9, 2));
    }
  }
  return NAN;
}

double uslip_dumfric_hours_in_attribute(const char* text) {
  static const char* const months[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                       "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  for (int month = 0; month < 12 && starts_like(text, "9999???99_9999"); ++month) {
    if (uslip_after_words(text + 4, months[month])) {
      return hours_at(number(text, 4), month + 1, number(text + 7, 2), number(text + 10, 2)) +
             number(text + 12, 2) / 60.0;
    }
  }
  return NAN;
}
