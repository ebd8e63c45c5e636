/* What the names of files show: whether they belong to one run, and in what order. */
#include "io/series.h"

#include "io/calendar.h"
#include "io/text.h"

#include <math.h>
#include <stdio.h>

enum {
  LONGEST_NUMBER = 64,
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
      "99999999-999999",     "9999-99-99?9999",   "99999999T9999",
      "9999-99-99?99",       "99999999T99",       "9999-99-99",
      "9999_99_99"};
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

/* What all the names show together. */
typedef struct {
  bool are_dates;
  bool have_signs;
  bool have_parts;
  size_t widest_part;
} numbering;

/* Decimals that differ in length have no needless zero at the end, as the counter in 1.10 has. */
static numbering numbering_of(const char* const* paths, int64_t count) {
  numbering found = {.are_dates = true};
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
    if (kind.are_dates) {
      numbers[n] = hours_of(number.text);
    } else if (kind.have_parts || *text) {
      numbers[n] = value_in_parts(number.text, pow(10, fmax(6, (double)kind.widest_part)));
    } else if (kind.have_signs && number.has_dash) {
      numbers[n] = -numbers[n];
    }
  }
  return true;
}
