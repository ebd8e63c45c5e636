/* Finding the coordinates of a mesh's nodes from its points. */
#ifndef USLIP_GEOMETRY_RECOGNISE_H
#define USLIP_GEOMETRY_RECOGNISE_H

#include "base/memory.h"
#include "geometry/frame.h"
#include "geometry/sketch.h"

/* How far the points may be from where the geometry puts them. */
typedef enum {
  USLIP_EXACT, /* as far as float32 goes */
  USLIP_SIX_DIGITS,
  USLIP_FOUR_DIGITS
} uslip_precision;

typedef struct {
  uslip_geometry geometry; /* Cartesian, spherical or cylindrical */
  const uslip_frame* frame;
  uslip_precision precision;
} uslip_hypothesis;

/* Whether each axis of the block measures one coordinate. If so, `coordinate` says which, and
 * values[a] (with room for each node along axis a) holds its values, which need not be in order. */
uslip_status uslip_recognise(uslip_context* context, const uslip_block* block,
                             const uslip_hypothesis* hypothesis, int coordinate[3],
                             double* const values[3], bool* fits);

#endif
