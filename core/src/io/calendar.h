/* Dates, and how far the Sun had turned on them. */
#ifndef USLIP_IO_CALENDAR_H
#define USLIP_IO_CALENDAR_H

#include <stdbool.h>

/* In the pattern, 9 stands for a digit and ? for any character. */
bool uslip_starts_like(const char* text, const char* pattern);
int uslip_value_of_digits(const char* digits, int count);

/* In the Gregorian calendar, with months and days from 1. NaN if there is no such hour. */
double uslip_hours_since_1970(int year, int month, int day, int hour);

/* The same for a text that starts as 2018-11-06T12:00 does, or that is a date alone. */
double uslip_hours_in_date(const char* text);

/* The Carrington longitude that faces the Earth, in degrees, to about 0.1. */
double uslip_earth_carrington_longitude(double hours_since_1970);

#endif
