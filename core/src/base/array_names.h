/* The names that codes usually give their arrays. */
#ifndef USLIP_BASE_ARRAY_NAMES_H
#define USLIP_BASE_ARRAY_NAMES_H

#include <stdbool.h>

/* A pattern is a series of groups between spaces, and a group is a list of words between bars: "b
 * field|vec|" matches bfield, bvec and b. The group "*" matches anything. A semicolon starts
 * another pattern. Only a name's letters and digits count, in lower case. */
bool uslip_name_matches(const char* name, const char* pattern);

#define USLIP_MAGNETIC_VECTOR "b field|vec|vector|cc|3d|xyz|;mag netic| field| b|"
#define USLIP_MAGNETIC_COMPONENT                                                                   \
  "b|mag|magnetic field|cc| 1|2|3|x1|x2|x3|x|y|z|r|t|p|th|theta|ph|phi c|"

/* A velocity, a current, an electric field, a vector potential or a position. */
#define USLIP_OTHER_VECTOR                                                                         \
  "u|v|j|e|a field|vec|vector|cc|c|s|f|face|3d|xyz|;xyz|grid|mesh|points;"                         \
  "fluid|plasma|bulk|ion|cell|node| vel|mom|curl|current|electric|flow|vort|rhov|rhou|coord|pos "  \
  "*;"                                                                                             \
  "mag|magnetic| vec|vector pot *"

#endif
