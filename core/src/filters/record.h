/* What readers and USlip tell the filters downstream: units, periods, and the arrays that Sigma was
 * made from. Users save it with their data, so its arrays and their meanings are a released format:
 * see docs/pipelines.md.
 *
 * No one carrier survives every stock filter, so a record travels in three ways: as field data, as
 * the label of a rate's array, and by looking upstream for the field data that a filter dropped. */
#ifndef USLIP_FILTERS_RECORD_H
#define USLIP_FILTERS_RECORD_H

#include "filters/output.h"
#include "uslip/units.h"

/* One direction of storage, in terms that no turn or shift changes. All zeros if it is unknown. */
typedef struct {
  double coordinate; /* which of the geometry's it measures */
  double span;       /* of the whole mesh */
  double spacing;    /* of the finest block, on average */
} uslip_axis_measure;

typedef struct {
  /* The mesh, on all processes, for which the rest holds. */
  double bounds[6];
  uslip_axis_measure axes[3];

  uslip_geometry geometry;
  double period[3]; /* along x, y, z, should the axis be periodic; 0 if unknown */
  bool periodic[3];
  /* How Sigma was computed. An empty name means that no such array was used. */
  uslip_units units;
  char resistivity[USLIP_NAME_SIZE];
  char curl_b[USLIP_NAME_SIZE];
  char non_ideal[USLIP_NAME_SIZE];
  char field[USLIP_NAME_SIZE]; /* empty if it is unknown */
} uslip_record;

/* Release 1.0 and the readers write none. */
static inline bool uslip_has_axes(const uslip_record* record) {
  return record->axes[0].span + record->axes[1].span + record->axes[2].span > 0;
}

/* What Append Attributes has added to the name of an array of a later input. It may be empty. */
const char* uslip_suffix_of_input(const char* name);

/* Whether they differ in nothing but the resistivity. */
bool uslip_same_scales(const uslip_units* a, const uslip_units* b);

/* The record of a lattice of which nothing else is known. */
uslip_record uslip_lattice_record(const uslip_lattice* whole);

/* Call it when the output has its arrays, since it also labels the new rates among them. */
uslip_status uslip_write_record(uslip_run* run, uslip_dataset* output, const uslip_record* record);

/* The same, for an output that lists older rates too. It labels the one whose name starts so. */
uslip_status uslip_write_record_of(uslip_run* run, uslip_dataset* output,
                                   const uslip_record* record, const char* rate);

/* A record as it has arrived. It may have been written for a mesh that has since changed. */
typedef struct {
  bool exists;
  bool is_renamed; /* Append Attributes gave it the same suffix as the rate */
  bool is_label;
  uslip_record record;
} uslip_found_record;

/* Collective. `rate`, unless it is null, names the array whose label comes first. */
uslip_status uslip_find_record(uslip_run* run, const uslip_dataset* data, const char* rate,
                               uslip_found_record* found);

#endif
