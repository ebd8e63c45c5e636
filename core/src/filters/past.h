/* What the filters upstream have done to the field, as far as the front end can see them. */
#ifndef USLIP_FILTERS_PAST_H
#define USLIP_FILTERS_PAST_H

#include "filters/filter.h"
#include "filters/properties.h"

typedef enum {
  USLIP_AVERAGED_TO_POINTS = 1 << 0,
  USLIP_AVERAGED_TO_CELLS = 1 << 1,
  USLIP_RESAMPLED = 1 << 2,
  USLIP_RESAMPLED_FROM_CELLS = 1 << 3, /* each point took the value of the nearest cell */
  USLIP_THINNED_CELLS = 1 << 4,        /* by a sample rate */
  USLIP_RESHAPED = 1 << 5,
  USLIP_WAS_SOLID = 1 << 6,       /* the mesh had three dimensions */
  USLIP_TRANSFORMED = 1 << 7,     /* as a vector, together with the mesh */
  USLIP_BESIDE_AVERAGES = 1 << 8, /* some array, if not the field, was averaged to points */
  USLIP_HAS_ORIGIN = 1 << 9 /* one of our filters has seen the field, and has said what it saw */
} uslip_event;

/* Sets of events. uslip/upstream.h says what the origin is. */
typedef struct {
  unsigned ever;
  unsigned since_origin;
} uslip_past;

/* Collective. */
uslip_past uslip_find_past(const uslip_run* run, const uslip_dataset* data,
                           const uslip_choice* field);

/* Whether the field data came with a mesh, onto which the arrays were resampled from another. */
bool uslip_has_foreign_fields(const uslip_dataset* data);

/* Whether a step since the nearest Prepare Field may have given an old name to a new array. */
bool uslip_may_have_remade_arrays(const uslip_dataset* data);

/* Collective. Whether a Transform has turned the mesh but not this vector of the first input, since
 * the nearest step whose class has `since` in its name, or one that may have made the vector anew.
 */
bool uslip_is_unturned(const uslip_run* run, const char* vector, const char* since);

/* Collective. Whether a calculation has put another array in the place of this one of the first
 * input, since the origin. */
bool uslip_is_overwritten(const uslip_run* run, const char* name);

#endif
