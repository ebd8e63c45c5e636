/* Arrays that a user may choose although the input does not hold them as they are needed: one
 * component or the length of a vector, by a name such as "V_X" or "V_Magnitude", and an array that
 * lies on cells where the field is on points, or the reverse. */
#ifndef USLIP_FILTERS_DERIVE_H
#define USLIP_FILTERS_DERIVE_H

#include "filters/output.h"

/* If the name stands for a part of a vector, adds that scalar to the leaves of the first output,
 * which is a copy of `data`. */
uslip_status uslip_derive_component(uslip_run* run, const uslip_dataset* data, const char* name);

/* Likewise, if the array is not at the location but at the other one. It then sets `averaged`. */
uslip_status uslip_derive_average(uslip_run* run, const uslip_dataset* data, const char* name,
                                  uslip_location location, bool* averaged);

#endif
