/* The nulls of the cells that meet at the centre of a ball. */
#ifndef USLIP_NULLS_CENTRE_H
#define USLIP_NULLS_CENTRE_H

#include "nulls/sightings.h"

/* B and the position at the centre, in the domain's frame. */
typedef struct {
  vec3 b;
  vec3 position;
} uslip_centre;

/* Whether the samples at an index along r are the first that surround the centre of a ball. */
bool uslip_is_first_shell(const uslip_domain* domain, const uslip_axis* axis, int64_t index);

/* Some indices along an axis, less any at the centre of a ball. */
uslip_range uslip_without_centre(const uslip_domain* domain, const uslip_axis* axis,
                                 uslip_range indices);

/* The same from every block, so that no crack opens between the cells that share it. */
uslip_status uslip_sample_centre(uslip_context* context, const uslip_null_search* search,
                                 uslip_centre* centre);

/* Searches the pyramid from the centre to a base with four corners. A triangular base has its
 * corners first, and then the one that makes a parallelogram of it. */
uslip_status uslip_search_pyramid(uslip_context* context, uslip_null_search* search, int64_t block,
                                  const uslip_centre* centre, const vec3 b[4],
                                  const vec3 positions[4], bool is_triangle);

/* Searches between the centre and a block's first shell, as far as that is among `samples`. What
 * lies beside the polar axis is left to wedges.h. */
uslip_status uslip_search_at_centre(uslip_context* context, uslip_null_search* search,
                                    int64_t block, const uslip_range samples[3]);

#endif
