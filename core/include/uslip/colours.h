/* The colours that suit each of the filters' arrays, for a front end to pass on to its viewer. */
#ifndef USLIP_COLOURS_H
#define USLIP_COLOURS_H

#include "uslip/array.h"

USLIP_BEGIN_C

enum {
  USLIP_MOST_COLOURS = 16
};

typedef enum {
  USLIP_LOGARITHMIC_SCALE = 0,
  USLIP_CENTRED_SCALE = 1, /* linear, with 0 in the middle */
  USLIP_CATEGORIES = 2
} uslip_colour_scale;

/* On a scale, the colours are to be blended in CIELAB. */
typedef struct {
  uslip_colour_scale scale;
  int count;
  double values[USLIP_MOST_COLOURS]; /* finite and ascending; positive on a logarithmic scale */
  double rgb[USLIP_MOST_COLOURS][3]; /* each from 0 to 1 */
  const char* labels[USLIP_MOST_COLOURS]; /* of categories */
  double nan_rgb[3];
} uslip_colours;

USLIP_API bool uslip_has_colours(const char* array);

/* `values` are a fair selection of those to be shown, and are overwritten. A few thousand are
 * enough. Of a vector they are lengths, unless `is_component`. The scale leaves out their extremes,
 * and passes over what it cannot show. False if the array has no colours of its own. */
USLIP_API bool uslip_choose_colours(const char* array, bool is_component, double* values,
                                    int64_t count, uslip_colours* colours);

USLIP_END_C

#endif
