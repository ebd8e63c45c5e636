/* Whether the names of two files show that they belong to one run. */
#include "uslip/series.h"

#include "io/calendar.h"
#include "io/text.h"

#include <string.h>

typedef struct {
  size_t start;
  size_t end;
} span;

static span last_number(const char* name) {
  const char* dot = strrchr(name, '.');
  size_t end = dot && !uslip_is_digit(dot[1]) ? (size_t)(dot - name) : strlen(name);
  while (end > 0 && !uslip_is_digit(name[end - 1])) {
    --end;
  }
  size_t start = end;
  while (start > 0 && (uslip_is_digit(name[start - 1]) ||
                       (name[start - 1] == '.' && start > 1 && uslip_is_digit(name[start - 2])))) {
    --start;
  }
  /* A date and a time of day, as in HMI's 20181106_120000, are one number. */
  static const char stamp[] = "99999999_999999";
  const size_t length = sizeof stamp - 1;
  const bool is_stamp = end >= length && uslip_starts_like(name + end - length, stamp);
  return (span){is_stamp ? end - length : start, end};
}

bool uslip_same_series(const char* name, const char* other_name) {
  const span number = last_number(name);
  const span other = last_number(other_name);
  return (number.end > 0) == (other.end > 0) && number.start == other.start &&
         strncmp(name, other_name, number.start) == 0 &&
         strcmp(name + number.end, other_name + other.end) == 0;
}
