/* The name and the number of components of each result. */
#include "uslip/slippage.h"

static const struct {
  const char* name;
  int components;
} results[USLIP_QUANTITY_COUNT] = {
    [USLIP_CURL_B] = {"CurlB", 3},
    [USLIP_ALPHA] = {"Alpha", 1},
    [USLIP_SIGMA] = {"Sigma", 3},
    [USLIP_SIGMA_ALPHA] = {"SigmaAlpha", 3},
    [USLIP_SIGMA_MAGNITUDE] = {"SigmaMagnitude", 1},
    [USLIP_SIGMA_ALPHA_MAGNITUDE] = {"SigmaAlphaMagnitude", 1},
    [USLIP_CURRENT_DENSITY] = {"CurrentDensity", 3},
    [USLIP_LAMBDA] = {"Lambda", 1},
    [USLIP_OMEGA_1] = {"Omega1", 1},
    [USLIP_OMEGA_2] = {"Omega2", 1},
    [USLIP_SIGMA_OMEGA_1] = {"SigmaOmega1", 3},
    [USLIP_SIGMA_GRAD_LAMBDA] = {"SigmaGradLambda", 3},
    [USLIP_SIGMA_LAMBDA_ALPHA] = {"SigmaLambdaAlpha", 3},
    [USLIP_SIGMA_OMEGA_2] = {"SigmaOmega2", 3},
    [USLIP_SIGMA_DIFFERENCE_MAGNITUDE] = {"SigmaDifferenceMagnitude", 1},
    [USLIP_SIGMA_ETA_ALPHA] = {"SigmaEtaAlpha", 3},
    [USLIP_SIGMA_ETA_LAMBDA] = {"SigmaEtaLambda", 3},
};

static bool exists(uslip_quantity quantity) {
  return (int)quantity >= 0 && quantity < USLIP_QUANTITY_COUNT;
}

const char* uslip_quantity_name(uslip_quantity quantity) {
  return exists(quantity) ? results[quantity].name : "";
}

int uslip_quantity_components(uslip_quantity quantity) {
  return exists(quantity) ? results[quantity].components : 0;
}
