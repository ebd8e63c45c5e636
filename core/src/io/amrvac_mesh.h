/* The corners of the cells of an AMRVAC snapshot. */
#ifndef USLIP_IO_AMRVAC_MESH_H
#define USLIP_IO_AMRVAC_MESH_H

#include "io/amrvac_parameters.h"
#include "io/amrvac_tree.h"

/* Gives one lattice for each leaf. A corner that leaves share has the same position in each, to the
 * last bit. */
uslip_status uslip_amrvac_place_leaves(uslip_context* context, uslip_pool* pool,
                                       const uslip_amrvac_header* header,
                                       const uslip_stretch stretch[3],
                                       const uslip_amrvac_leaf* leaves, uslip_lattice** lattices);

#endif
