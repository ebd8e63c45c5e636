/* The slippage rate as a formula of two passes. The first finds curl B and alpha, and the second
 * differences those for Sigma and Sigma_alpha. Its results are the public quantities. */
#ifndef USLIP_SLIPPAGE_PHYSICS_H
#define USLIP_SLIPPAGE_PHYSICS_H

#include "base/variants.h"
#include "stencil/job.h"
#include "uslip/slippage.h"

enum {
  USLIP_IN_B = USLIP_IN_FIELD,
  USLIP_IN_CURL_B = USLIP_IN_FIRST_PASS,
  USLIP_IN_RESISTIVITY = USLIP_IN_OWN,
  USLIP_IN_NON_IDEAL
};

/* Sets of results, with a bit for each. */
enum {
  USLIP_RATE_RESULTS = (2 << USLIP_SIGMA_ALPHA_MAGNITUDE) - (1 << USLIP_SIGMA),
  USLIP_DECOMPOSITION_RESULTS = (2 << USLIP_SIGMA_ETA_LAMBDA) - (1 << USLIP_LAMBDA)
};

/* The channels of the first pass's ring. */
enum {
  CURL_CHANNEL = 0,
  ALPHA_CHANNEL = 3,
  FIRST_PASS_CHANNELS = 4
};

/* The formula's parameters. */
typedef struct {
  uslip_unit_factors factors;
  bool resistivity_gradient;
  bool pole[2]; /* the domain's */
} uslip_physics;

static inline const uslip_physics* uslip_physics_of(const uslip_job* job) {
  return job->formula->parameters;
}

USLIP_DECLARE_VARIANTS(uslip_row_kernel, uslip_curl_row);
USLIP_DECLARE_VARIANTS(uslip_row_kernel, uslip_rate_row);
USLIP_DECLARE_VARIANTS(uslip_row_kernel, uslip_decomposition_row);

#endif
