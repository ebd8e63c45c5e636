/* The induction equation as a formula of one pass: (dB/dt - curl(v x B))_perp / |B|. */
#ifndef USLIP_MEASURED_INDUCTION_H
#define USLIP_MEASURED_INDUCTION_H

#include "base/variants.h"
#include "stencil/formula.h"

/* Either may be absent, and is then zero. */
enum {
  USLIP_IN_CHANGE = USLIP_IN_OWN, /* dB/dt */
  USLIP_IN_MOTIONAL               /* v x B */
};

enum {
  USLIP_OUT_RATE,
  USLIP_OUT_RATE_MAGNITUDE
};

/* The two terms are scaled differently, so the factors are theirs rather than the results'. */
enum {
  USLIP_CHANGE_FACTOR,
  USLIP_MOTIONAL_FACTOR
};

USLIP_DECLARE_VARIANTS(uslip_row_kernel, uslip_induction_row);

#endif
