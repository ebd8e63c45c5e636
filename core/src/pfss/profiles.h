/* How the field depends on radius. */
#ifndef USLIP_PFSS_PROFILES_H
#define USLIP_PFSS_PROFILES_H

#include "pfss/model.h"

/* Chooses the steps, and the coefficients for every radius. */
uslip_status uslip_expand_profiles(uslip_context* context, uslip_pfss* model);

#endif
