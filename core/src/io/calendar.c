#include "io/calendar.h"

#include "base/vector.h"
#include "io/text.h"

#include <math.h>

bool uslip_starts_like(const char* text, const char* pattern) {
  for (; *pattern; ++text, ++pattern) {
    if (*pattern == '9' ? !uslip_is_digit(*text) : *pattern == '?' ? !*text : *text != *pattern) {
      return false;
    }
  }
  return true;
}

int uslip_value_of_digits(const char* digits, int count) {
  int value = 0;
  for (int i = 0; i < count; ++i) {
    value = 10 * value + (digits[i] - '0');
  }
  return value;
}

static int leap_years_up_to(int year) {
  return year / 4 - year / 100 + year / 400;
}

/* From 1970 to the first day of a month, which may be the thirteenth. */
static int days_before(int year, int month) {
  static const int in_common_year[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
  const int leap_days = leap_years_up_to(month > 2 ? year : year - 1) - leap_years_up_to(1969);
  return 365 * (year - 1970) + in_common_year[month - 1] + leap_days;
}

double uslip_hours_since_1970(int year, int month, int day, int hour) {
  if (month < 1 || month > 12 || day < 1 || hour > 23) {
    return NAN;
  }
  const int days = days_before(year, month) + day - 1;
  return days < days_before(year, month + 1) ? 24.0 * days + hour : NAN;
}

double uslip_hours_in_date(const char* text) {
  if (!uslip_starts_like(text, "9999?99?99")) {
    return NAN;
  }
  const double midnight =
      uslip_hours_since_1970(uslip_value_of_digits(text, 4), uslip_value_of_digits(text + 5, 2),
                             uslip_value_of_digits(text + 8, 2), 0);
  const char* clock = text + 10;
  if (!uslip_starts_like(clock, "?99:99")) {
    return midnight;
  }
  return midnight + uslip_value_of_digits(clock + 1, 2) +
         uslip_value_of_digits(clock + 4, 2) / 60.0;
}

/* The Earth's ecliptic longitude, from the first terms of Kepler's equation, less aberration. */
static double earth_ecliptic_longitude(double julian_day) {
  const double centuries = (julian_day - 2451545) / 36525;
  const double anomaly = (357.529 + 35999.050 * centuries) * USLIP_PI / 180;
  return 100.461 + 36000.770 * centuries + 1.915 * sin(anomaly) + 0.020 * sin(2 * anomaly);
}

/* Carrington's frame turns in 25.38 days, about an axis 7.25 degrees from the ecliptic's. Its prime
 * meridian passed the ascending node of the Sun's equator at noon on 1 January 1854. */
double uslip_earth_carrington_longitude(double hours_since_1970) {
  const double degree = USLIP_PI / 180;
  const double julian_day = 2440587.5 + hours_since_1970 / 24;
  const double node = 73.6667 + 1.39583 * (julian_day - 2396758) / 36525;
  const double on_ecliptic = (earth_ecliptic_longitude(julian_day) - node) * degree;
  const double on_equator = atan2(sin(on_ecliptic) * cos(7.25 * degree), cos(on_ecliptic)) / degree;
  const double prime_meridian = 360 * (julian_day - 2398220) / 25.38;
  return 180 + remainder(on_equator - prime_meridian - 180, 360);
}
