/* The variables that the AMRVAC reader offers, and the stored ones from which each is made. */
#ifndef USLIP_IO_AMRVAC_VARIABLES_H
#define USLIP_IO_AMRVAC_VARIABLES_H

#include "io/amrvac_header.h"

enum {
  USLIP_NOT_STORED = -1
};

/* Each is an index into the header's names, or USLIP_NOT_STORED. */
typedef struct {
  int components[3]; /* in the geometry's order. A component that the run lacks is 0. */
  int divisor;
} uslip_amrvac_recipe;

typedef struct {
  int count;
  uslip_variable* items; /* the last is Level, which has no recipe */
  uslip_amrvac_recipe* recipes;
} uslip_amrvac_variables;

/* Refuses a run with no magnetic field. `plain_momentum` says that the stored momentum is the
 * stored density times the velocity. */
uslip_status uslip_amrvac_list_variables(uslip_context* context, uslip_pool* pool,
                                         const uslip_amrvac_header* header, bool plain_momentum,
                                         uslip_amrvac_variables* variables);

#endif
