/* Parting pieces along whole sheets of faces. A cut that stopped short would leave slivers beside
 * it. Neighbours must line up, and `queue` has room for every piece. */
#ifndef USLIP_BLOCKS_CUTS_H
#define USLIP_BLOCKS_CUTS_H

#include "blocks/pieces.h"

/* Cuts at a face that has a neighbour, and on from there as far as the sheet goes. */
void uslip_cut_sheet(const uslip_pieces* pieces, int32_t piece, int face, int32_t* queue);

/* Cuts every row that closes on itself, as a full turn in phi does. */
uslip_status uslip_open_rings(uslip_context* context, uslip_pool* pool, const uslip_pieces* pieces,
                              int32_t* queue);

#endif
