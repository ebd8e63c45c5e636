/* From grid units to physical ones. */
#ifndef USLIP_UNITS_H
#define USLIP_UNITS_H

#include "uslip/context.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_SCALED = 0, /* mu0 and both scales are 1; the resistivity is the code's diffusivity */
  USLIP_SI = 1,     /* metres, tesla, ohm m */
  USLIP_CGS = 2     /* centimetres, gauss, abohm cm */
} uslip_unit_system;

typedef struct {
  uslip_unit_system system;
  double length_scale; /* length per grid unit */
  double field_scale;  /* field strength per stored unit */
  double resistivity;
} uslip_units;

/* What a quantity in grid and stored units is multiplied by. */
typedef struct {
  double length;          /* L */
  double current_density; /* curl B to current density: B0 / (mu0 L) */
  double resistive_field; /* curl B to the non-ideal term R: eta B0 / (mu0 L) */
  double slippage;        /* the scaled slippage rate to Sigma: eta / (mu0 L^2) */
  double non_ideal;       /* -(curl R)_perp / |B| to Sigma: 1 / (L B0) */
} uslip_unit_factors;

/* Scaled units with a resistivity of 1. */
USLIP_API uslip_units uslip_default_units(void);

USLIP_API uslip_status uslip_units_factors(uslip_context* context, const uslip_units* units,
                                           uslip_unit_factors* factors);

USLIP_END_C

#endif
