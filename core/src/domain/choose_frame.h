/* Where each geometry would stand, if the blocks had it. */
#ifndef USLIP_DOMAIN_CHOOSE_FRAME_H
#define USLIP_DOMAIN_CHOOSE_FRAME_H

#include "domain/assemble.h"

typedef struct {
  uslip_frame frame;
  double misfit; /* as a share of the points' distance from the origin; infinite for no frame */
} uslip_fitted_frame;

/* Collective, and the same on every process. `fitted` is indexed by geometry. */
uslip_status uslip_fit_frames(uslip_context* context, uslip_assembly* assembly,
                              const uslip_domain* domain,
                              uslip_fitted_frame fitted[USLIP_CURVILINEAR]);

#endif
