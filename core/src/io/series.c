/* What the names of files show: whether they belong to one run, and in what order. */
#include "io/series.h"

#include "io/calendar.h"
#include "io/text.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
  LONGEST_NUMBER = 64,
  DATE_DIGITS = 8,
  LONGEST_DATE = 14 /* digits */
};

typedef struct {
  size_t start; /* of its first digit */
  size_t end;
  size_t lead; /* where it starts if a plus or a dash before it is its sign */
} span;

static const char HMI_STAMP[] = "99999999_999999"; /* one number, even if it is no date */

static bool starts_year(const char* name, size_t place) {
  return (place == 0 || !uslip_is_digit(name[place - 1])) &&
         (uslip_starts_like(name + place, "19") || uslip_starts_like(name + place, "20"));
}

/* A date, with any time of day, is one number. 0 if none ends here. */
static size_t length_of_stamp(const char* name, size_t end) {
  static const char* const stamps[] = {
      "9999?99?99?99?99?99", "9999?99?99?999999", "9999?99?99?99?99",
      "99999999?99?99?99",   HMI_STAMP,           "99999999T999999",
      "99999999-999999",     "9999?99?99?9999",   "99999999?99?99",
      "99999999T9999",       "9999-99-99?99",     "9999_99_99?99",
      "99999999T99",         "9999-99-99",        "9999_99_99",
      "99999999_9999",       "99999999-9999",     "99999999_99",
      "99999999-99"};
  for (size_t n = 0; n < sizeof stamps / sizeof *stamps; ++n) {
    const size_t length = strlen(stamps[n]);
    if (end >= length && uslip_starts_like(name + end - length, stamps[n]) &&
        (stamps[n] == HMI_STAMP || starts_year(name, end - length))) {
      return length;
    }
  }
  return 0;
}

/* Some people write 0p5 for 0.5. */
static bool is_point(char letter) {
  return letter == '.' || letter == 'p';
}

static size_t start_of_digits(const char* name, size_t start) {
  while (start > 0 && (uslip_is_digit(name[start - 1]) || (is_point(name[start - 1]) && start > 1 &&
                                                           uslip_is_digit(name[start - 2])))) {
    --start;
  }
  return start;
}

static bool is_sign(char letter) {
  return letter == '-' || letter == '+';
}

static span last_number(const char* name) {
  const char* dot = strrchr(name, '.');
  size_t end = dot && !uslip_is_digit(dot[1]) ? (size_t)(dot - name) : strlen(name);
  while (end > 0 && !uslip_is_digit(name[end - 1])) {
    --end;
  }
  const size_t stamp = length_of_stamp(name, end);
  size_t start = stamp > 0 ? end - stamp : start_of_digits(name, end);
  const bool is_exponent = start >= 3 && end - start <= 3 && is_sign(name[start - 1]) &&
                           uslip_lower_case(name[start - 2]) == 'e' &&
                           uslip_is_digit(name[start - 3]);
  start = is_exponent ? start_of_digits(name, start - 2) : start;
  const bool may_have_sign =
      start > 0 && is_sign(name[start - 1]) && (start == 1 || !uslip_is_digit(name[start - 2]));
  return (span){start, end, start - may_have_sign};
}

bool uslip_same_series(const char* name, const char* other_name) {
  const span number = last_number(name);
  const span other = last_number(other_name);
  return (number.end > 0) == (other.end > 0) && number.lead == other.lead &&
         strncmp(name, other_name, number.lead) == 0 &&
         strcmp(name + number.end, other_name + other.end) == 0;
}

/* The last number of one name. */
typedef struct {
  char text[LONGEST_NUMBER];
  bool has_dash;
  bool dash_stands_apart; /* as in t_-5, where it cannot be a hyphen */
} numeral;

static numeral numeral_of(const char* path) {
  const char* name = uslip_base_name(path);
  const span found = last_number(name);
  numeral number = {.has_dash = found.lead < found.start && name[found.lead] == '-'};
  number.dash_stands_apart =
      number.has_dash && (found.lead == 0 || strchr("_=- ", name[found.lead - 1]));
  snprintf(number.text, sizeof number.text, "%.*s", (int)(found.end - found.start),
           name + found.start);
  for (char* point = number.text; (point = strchr(point, 'p'));) {
    *point = '.';
  }
  return number;
}

/* NaN unless its digits are those of a date, and perhaps of hours, minutes and seconds. */
static double hours_of(const char* text) {
  char digits[] = "00000000000000";
  int count = 0;
  for (; *text && count <= LONGEST_DATE; ++text) {
    if (uslip_is_digit(*text)) {
      digits[count++] = *text;
    }
  }
  const int year = uslip_value_of_digits(digits, 4);
  const int minutes = uslip_value_of_digits(digits + 10, 2);
  const int seconds = uslip_value_of_digits(digits + 12, 2);
  if (count < 8 || count % 2 != 0 || year < 1900 || year > 2199 || minutes > 59 || seconds > 60) {
    return NAN;
  }
  return uslip_hours_since_1970(year, uslip_value_of_digits(digits + 4, 2),
                                uslip_value_of_digits(digits + 6, 2),
                                uslip_value_of_digits(digits + 8, 2)) +
         minutes / 60.0 + seconds / 3600.0;
}

/* Each run of digits as a count of its own, so that 1.9 comes before 1.10. */
static double value_in_parts(const char* text, double base) {
  double value = 0;
  double part = 0;
  for (; *text; ++text) {
    value = uslip_is_digit(*text) ? value : base * (value + part);
    part = uslip_is_digit(*text) ? 10 * part + (*text - '0') : 0;
  }
  return value + part;
}

/* The two or four digits that follow a date and one separator other than T; or else null. */
static const char* after_date(const char* text) {
  const char* rest = text;
  for (int digits = 0; *rest && digits < DATE_DIGITS; ++rest) {
    digits += uslip_is_digit(*rest);
  }
  const size_t length = *rest == '_' || *rest == '-' ? strspn(rest + 1, "0123456789") : 0;
  return (length == 2 || length == 4) && !rest[1 + length] ? rest + 1 : NULL;
}

static int common_divisor(int a, int b) {
  return b == 0 ? abs(a) : common_divisor(b, a % b);
}

/* One date that labels a run may be followed by a counter, and not by a time of day. A counter fits
 * no clock, or rises by 1, or is even where the clock would not be. */
static bool counts_after_date(const char* const* paths, int64_t count) {
  const numeral first = numeral_of(paths[0]);
  const char* start = after_date(first.text);
  bool fits_clock = true;
  int steps[2] = {0, 0}; /* as counts and as minutes */
  int low[2] = {INT_MAX, INT_MAX};
  int high[2] = {0, 0};
  for (int64_t n = 0; n < count; ++n) {
    const numeral number = numeral_of(paths[n]);
    const char* rest = after_date(number.text);
    if (!start || !rest || strncmp(number.text, first.text, start - first.text) != 0) {
      return false;
    }
    fits_clock = fits_clock && !isnan(hours_of(number.text));
    const int value = uslip_value_of_digits(rest, (int)strlen(rest));
    const int readings[2] = {value, value / 100 * 60 + value % 100};
    for (int r = 0; r < 2; ++r) {
      steps[r] = n == 0 ? 0 : common_divisor(steps[r], readings[r] - low[r]);
      low[r] = readings[r] < low[r] ? readings[r] : low[r];
      high[r] = readings[r] > high[r] ? readings[r] : high[r];
    }
  }
  const bool is_even = high[0] - low[0] == (count - 1) * steps[0];
  return !fits_clock || (is_even && (steps[0] == 1 || high[1] - low[1] != (count - 1) * steps[1]));
}

/* What all the names show together. */
typedef struct {
  bool are_dates;
  bool count_after_date;
  bool have_signs;
  bool have_parts;
  size_t widest_part;
} numbering;

/* Decimals that differ in length have no needless zero at the end, as the counter in 1.10 has. */
static numbering numbering_of(const char* const* paths, int64_t count) {
  numbering found = {.are_dates = true,
                     .count_after_date = count > 0 && counts_after_date(paths, count)};
  size_t narrowest = SIZE_MAX;
  bool has_needless_zero = false;
  for (int64_t n = 0; n < count; ++n) {
    const numeral number = numeral_of(paths[n]);
    const char* dot = strrchr(number.text, '.');
    const size_t width = dot && !strpbrk(dot, "eE") ? strlen(dot + 1) : 0;
    found.are_dates &= !isnan(hours_of(number.text));
    found.have_signs |= !number.has_dash || number.dash_stands_apart;
    found.have_parts |= dot != strchr(number.text, '.');
    found.widest_part = width > found.widest_part ? width : found.widest_part;
    narrowest = width > 0 && width < narrowest ? width : narrowest;
    has_needless_zero |= width > 1 && dot[width] == '0' && dot[1] != '0';
  }
  found.have_parts |= has_needless_zero && narrowest < found.widest_part;
  return found;
}

bool uslip_number_files(const char* const* paths, int64_t count, double* numbers) {
  const numbering kind = numbering_of(paths, count);
  for (int64_t n = 0; n < count; ++n) {
    const numeral number = numeral_of(paths[n]);
    const char* text = number.text;
    if (!uslip_parse_number(&text, &numbers[n]) || !isfinite(numbers[n])) {
      return false;
    }
    if (kind.count_after_date) {
      text = after_date(number.text);
      uslip_parse_number(&text, &numbers[n]);
    } else if (kind.are_dates) {
      numbers[n] = hours_of(number.text);
    } else if (kind.have_parts || *text) {
      numbers[n] = value_in_parts(number.text, pow(10, fmax(6, (double)kind.widest_part)));
    } else if (kind.have_signs && number.has_dash) {
      numbers[n] = -numbers[n];
    }
  }
  return true;
}
