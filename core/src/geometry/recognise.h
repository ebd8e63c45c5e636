/* Finding the coordinates of a mesh's nodes from its points. */
#ifndef USLIP_GEOMETRY_RECOGNISE_H
#define USLIP_GEOMETRY_RECOGNISE_H

#include "base/memory.h"
#include "geometry/coordinates.h"
#include "uslip/domain.h"

vec3 uslip_node_position(const uslip_block* block, const int64_t index[3]);

/* Whether the nodes form a lattice in a Cartesian, spherical or cylindrical geometry, allowing for
 * rounding. If so, `coordinate` says what each axis measures, and values[a] (with room for each
 * node along axis a) holds its values, which need not be in order. */
uslip_status uslip_recognise(uslip_context* context, const uslip_block* block,
                             uslip_geometry geometry, int coordinate[3], double* const values[3],
                             bool* fits);

#endif
