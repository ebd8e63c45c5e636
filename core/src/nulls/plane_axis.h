/* The cells of a plane that reach the polar axis. */
#ifndef USLIP_NULLS_PLANE_AXIS_H
#define USLIP_NULLS_PLANE_AXIS_H

#include "nulls/sightings.h"

/* As uslip_search_wedges, at one pole. */
uslip_status uslip_search_plane_at_pole(uslip_context* context, uslip_null_search* search,
                                        int64_t block, const uslip_range samples[3], int pole);

#endif
