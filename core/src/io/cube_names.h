/* What the names and units in a cube's file mean. */
#ifndef USLIP_IO_CUBE_NAMES_H
#define USLIP_IO_CUBE_NAMES_H

#include <stdbool.h>

/* x, y or z if a path ends in a usual name for the positions along that axis; otherwise 0. */
char uslip_axis_in_name(const char* path);

/* Whether it ends in the name of a radius or an angle. */
bool uslip_names_curved_axis(const char* path);

/* How well an array is placed to describe a field: higher for a deeper group that holds both, and
 * then for lying in that very group, or else in one with a name like "grid". */
int uslip_nearness(const char* path, const char* field_path);

/* Whether it lies in a group that holds the field, or in one with a name like "grid". */
bool uslip_is_near(const char* path, const char* field_path);

/* How many of `other` make one `unit`. It is 1 if either is null or empty, and NaN if they differ
 * and are not both lengths that we know. */
double uslip_unit_ratio(const char* unit, const char* other);

#endif
