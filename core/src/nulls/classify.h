/* What kind of null a Jacobian makes. */
#ifndef USLIP_NULLS_CLASSIFY_H
#define USLIP_NULLS_CLASSIFY_H

#include "base/matrix.h"
#include "uslip/nulls.h"

/* Fills in everything but the position. */
void uslip_classify_null(const mat3* jacobian, uslip_null* null);

#endif
