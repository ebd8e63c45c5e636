/* The potential-field source-surface model: the curl-free field that has a given radial component
 * on the photosphere and is radial on an outer sphere. */
#ifndef USLIP_PFSS_H
#define USLIP_PFSS_H

#include "uslip/wall.h"

USLIP_BEGIN_C

typedef struct {
  int64_t cells[3];      /* evenly spaced in ln r, theta and phi */
  double source_surface; /* its radius, over that of the photosphere */
} uslip_pfss_options;

/* Fluxes are in the units of the field times those of length, squared. */
typedef struct {
  double missing_fraction; /* of the sphere's area, which had no data and was filled in */
  double net_flux;         /* of the map; removed as a uniform field */
  double unsigned_flux;    /* through the photosphere, after that */
  double open_flux;        /* unsigned, through the source surface */
} uslip_pfss_summary;

typedef struct uslip_pfss uslip_pfss;

/* `photosphere` is a whole sphere that holds the field or its radial component. */
USLIP_API uslip_status uslip_pfss_create(uslip_context* context, const uslip_wall* photosphere,
                                         const uslip_pfss_options* options, uslip_pfss** model);
USLIP_API void uslip_pfss_destroy(uslip_pfss* model);

USLIP_API uslip_pfss_summary uslip_pfss_summarise(const uslip_pfss* model);

/* The nodes, in the order r, theta, phi, with both poles and a repeated last plane. The lattice
 * borrows from the model. It stands where the photosphere's domain does: see
 * uslip_domain_placement. */
USLIP_API uslip_lattice uslip_pfss_lattice(const uslip_pfss* model);

/* Writes the field, in Cartesian components, at `size` nodes along each axis from node `first`. */
USLIP_API uslip_status uslip_pfss_sample(uslip_context* context, const uslip_pfss* model,
                                         const int64_t first[3], const int64_t size[3],
                                         uslip_output b);

USLIP_END_C

#endif
