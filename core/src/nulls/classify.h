/* What kind of null a Jacobian makes. */
#ifndef USLIP_NULLS_CLASSIFY_H
#define USLIP_NULLS_CLASSIFY_H

#include "base/matrix.h"
#include "uslip/nulls.h"

/* Fills in everything but the position. */
void uslip_classify_null(const mat3* jacobian, uslip_null* null);

/* The same for a zero of the field in a plane. */
void uslip_classify_plane_null(const mat3* jacobian, vec3 normal, uslip_plane_null* null);

#endif
