/* The field-line slippage rate, Sigma = -(curl R)_perp / |B|, at every sample of a domain. */
#ifndef USLIP_SLIPPAGE_H
#define USLIP_SLIPPAGE_H

#include "uslip/domain.h"
#include "uslip/units.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_SECOND_ORDER = 0,
  USLIP_FOURTH_ORDER = 1,
  USLIP_PUBLISHED = 2 /* the paper's appendix; not for curvilinear grids */
} uslip_scheme;

typedef enum {
  USLIP_CURL_B,
  USLIP_ALPHA,
  USLIP_SIGMA,
  USLIP_SIGMA_ALPHA,
  USLIP_SIGMA_MAGNITUDE,
  USLIP_SIGMA_ALPHA_MAGNITUDE,
  USLIP_CURRENT_DENSITY,
  /* The decomposition. Its vectors and Sigma_alpha sum to Sigma. */
  USLIP_LAMBDA,
  USLIP_OMEGA_1,
  USLIP_OMEGA_2,
  USLIP_SIGMA_OMEGA_1,
  USLIP_SIGMA_GRAD_LAMBDA,
  USLIP_SIGMA_LAMBDA_ALPHA,
  USLIP_SIGMA_OMEGA_2,
  USLIP_SIGMA_DIFFERENCE_MAGNITUDE,
  USLIP_SIGMA_ETA_ALPHA, /* these two are zero without the resistivity's gradient */
  USLIP_SIGMA_ETA_LAMBDA,
  USLIP_QUANTITY_COUNT
} uslip_quantity;

/* The name of its array in ParaView, such as "SigmaAlpha". */
USLIP_API const char* uslip_quantity_name(uslip_quantity quantity);
USLIP_API int uslip_quantity_components(uslip_quantity quantity);

typedef struct {
  uslip_scheme scheme;
  uslip_units units;
  bool include_resistivity_gradient;
} uslip_slippage_options;

/* One block's arrays. Each must be present in every block or in none. */
typedef struct {
  uslip_input resistivity; /* a factor on the units' resistivity */
  uslip_input curl_b;      /* used in place of the curl of B */
  uslip_input non_ideal;   /* R, in place of resistivity times current density */
  uslip_output results[USLIP_QUANTITY_COUNT];
} uslip_slippage_arrays;

/* Second order, scaled units and a resistivity of 1. */
USLIP_API uslip_slippage_options uslip_default_slippage_options(void);

/* `arrays` has one item per block. `undefined`, unless null, receives the number of this process's
 * samples at which Sigma or Sigma_alpha is NaN, because B is zero or not finite within reach. */
USLIP_API uslip_status uslip_compute_slippage(uslip_context* context, const uslip_domain* domain,
                                              const uslip_slippage_options* options,
                                              const uslip_slippage_arrays* arrays,
                                              int64_t* undefined);

USLIP_END_C

#endif
