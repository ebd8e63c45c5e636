/* Finding where a geometry stands, from sketches of its blocks. */
#ifndef USLIP_GEOMETRY_FIT_FRAME_H
#define USLIP_GEOMETRY_FIT_FRAME_H

#include "geometry/frame.h"
#include "geometry/sketch.h"

/* Sets the frame in which the nodes come nearest to the geometry's lines. Returns by how much they
 * still miss: a root mean square, in the nodes' own units, or infinity if there is no such frame.
 * The nodes should be of the order of 1. */
double uslip_fit_frame(uslip_geometry geometry, const uslip_sketch* sketches, int64_t count,
                       uslip_frame* frame);

#endif
