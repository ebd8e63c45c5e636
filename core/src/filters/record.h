/* What readers and USlip tell the filters downstream, as field data. Users save it with their data,
 * so its arrays and their meanings are a released format: see docs/slippage.md. */
#ifndef USLIP_FILTERS_RECORD_H
#define USLIP_FILTERS_RECORD_H

#include "filters/output.h"
#include "uslip/units.h"

typedef struct {
  double bounds[6]; /* of the whole data set, on all processes, for which the rest holds */
  uslip_geometry geometry;
  double period[3]; /* along x, y, z, should the axis be periodic; 0 if unknown */
  bool periodic[3];
  /* How Sigma was computed. An empty name means that no such array was used. */
  uslip_units units;
  char resistivity[USLIP_NAME_SIZE];
  char curl_b[USLIP_NAME_SIZE];
  char non_ideal[USLIP_NAME_SIZE];
} uslip_record;

/* The record of a lattice of which nothing else is known. */
uslip_record uslip_lattice_record(const uslip_lattice* whole);

uslip_status uslip_write_record(uslip_run* run, uslip_dataset* output, const uslip_record* record);

/* Collective. Gives the data set's record if that was written for its present bounds, and otherwise
 * an empty one with those bounds: filters that crop or move a grid pass field data on unchanged. */
uslip_status uslip_read_record(uslip_run* run, const uslip_dataset* data, uslip_record* record);

#endif
