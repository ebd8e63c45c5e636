/* How the field depends on latitude and longitude. */
#ifndef USLIP_PFSS_TERMS_H
#define USLIP_PFSS_TERMS_H

#include "pfss/model.h"

/* Fills the terms from the map, and the summary's fluxes. Removes the net flux from the map. */
uslip_status uslip_solve_terms(uslip_context* context, uslip_pool* scratch, uslip_pfss* model,
                               double* map);

#endif
