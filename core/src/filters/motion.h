/* How a mesh has been turned or scaled since its record was written. Transform passes the record on
 * unchanged, and resampling or rebuilding then removes every sign of it from the mesh. */
#ifndef USLIP_FILTERS_MOTION_H
#define USLIP_FILTERS_MOTION_H

#include "filters/filter.h"
#include "geometry/coordinates.h"

typedef struct {
  uslip_basis moved; /* what has become of the unit vectors along x, y and z */
  bool turns;        /* or mirrors */
  bool mirrors;
  bool scales;
  bool is_whole;       /* no other motion can have come first, as it can before a saved file */
  bool is_hidden;      /* a rate's lost label suggests that one did */
  bool is_scale_known; /* from the whole motion, or from that rate */
} uslip_motion;

/* Collective. `unlabelled` names a rate that has lost its label, or is null. */
uslip_motion uslip_find_motion(const uslip_run* run, const uslip_dataset* data,
                               const char* unlabelled);

/* The most by which the Transforms that were seen have lengthened x, y or z. */
double uslip_greatest_stretch(const uslip_motion* motion);

/* Whether they have changed the mesh's shape, and not just its size. */
bool uslip_is_uneven(const uslip_motion* motion);

#endif
