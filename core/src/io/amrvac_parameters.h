/* What an AMRVAC snapshot does not record, from the run's parameter file. */
#ifndef USLIP_IO_AMRVAC_PARAMETERS_H
#define USLIP_IO_AMRVAC_PARAMETERS_H

#include "io/file.h"

typedef enum {
  USLIP_UNSTRETCHED = 0,
  USLIP_STRETCHED_UPWARDS = 1,
  USLIP_STRETCHED_BOTH_WAYS = 2 /* outwards from an even middle */
} uslip_stretch_kind;

typedef struct {
  uslip_stretch_kind kind;
  double ratio;  /* of the widths of neighbouring cells at level 1; 0 if it is not given */
  double blocks; /* the stretched ones at level 1, at both ends together */
} uslip_stretch;

typedef struct {
  const char* base_name; /* with which its snapshots' names start */
  uslip_stretch stretch[3];
  bool splits_field;   /* the snapshots lack a background field */
  bool splits_density; /* and these a background density */
  bool relativistic;   /* the momentum includes that of the field */
} uslip_amrvac_parameters;

uslip_status uslip_amrvac_read_parameters(uslip_context* context, uslip_pool* pool,
                                          const char* path, uslip_amrvac_parameters* parameters);

#endif
