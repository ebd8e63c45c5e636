/* The factors that take lengths, currents and rates from grid units to physical ones. */
#include "uslip/units.h"

#include "base/status.h"
#include "base/vector.h"

uslip_units uslip_default_units(void) {
  return (uslip_units){USLIP_SCALED, 1, 1, 1};
}

static uslip_status check_scale(uslip_context* context, const char* name, double scale) {
  if (scale > 0 && isfinite(scale)) {
    return USLIP_OK;
  }
  return USLIP_FAIL(context, USLIP_BAD_INPUT, "The %s is %g. Give a positive number.", name, scale);
}

static uslip_unit_factors factors_for(double mu0, double length, double field, double resistivity) {
  const double current_density = field / (mu0 * length);
  return (uslip_unit_factors){.length = length,
                              .current_density = current_density,
                              .resistive_field = resistivity * current_density,
                              .slippage = resistivity / (mu0 * length) / length,
                              .non_ideal = 1 / length / field};
}

uslip_status uslip_units_factors(uslip_context* context, const uslip_units* units,
                                 uslip_unit_factors* factors) {
  if (!(units->resistivity >= 0 && isfinite(units->resistivity))) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The resistivity is %g. Give zero or a positive number.", units->resistivity);
  }
  if (units->system == USLIP_SCALED) {
    *factors = factors_for(1, 1, 1, units->resistivity);
    return USLIP_OK;
  }
  if (units->system != USLIP_SI && units->system != USLIP_CGS) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "There is no unit system %d. Choose Scaled, SI or CGS.", (int)units->system);
  }
  USLIP_TRY(check_scale(context, "length scale", units->length_scale));
  USLIP_TRY(check_scale(context, "field scale", units->field_scale));
  const double mu0 = 4 * USLIP_PI * (units->system == USLIP_SI ? 1e-7 : 1);
  *factors = factors_for(mu0, units->length_scale, units->field_scale, units->resistivity);
  return USLIP_OK;
}
