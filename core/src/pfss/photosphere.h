/* The map, as the model needs it. */
#ifndef USLIP_PFSS_PHOTOSPHERE_H
#define USLIP_PFSS_PHOTOSPHERE_H

#include "pfss/model.h"

/* B_r at the model's nodes, by longitude and then latitude, with the gaps in the map filled. */
uslip_status uslip_resample_photosphere(uslip_context* context, uslip_pool* scratch,
                                        const uslip_wall* wall, uslip_pfss* model, double* map);

#endif
