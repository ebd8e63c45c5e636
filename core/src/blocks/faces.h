/* Finding the pieces that share a face. */
#ifndef USLIP_BLOCKS_FACES_H
#define USLIP_BLOCKS_FACES_H

#include "blocks/pieces.h"

/* Fills `across`, which starts as USLIP_NO_PIECE. Sets `extra` to a piece that is the third on one
 * face, or to USLIP_NO_PIECE. */
uslip_status uslip_match_faces(uslip_context* context, const uslip_pieces* pieces, int32_t* extra);

/* Parts a piece from its neighbour across a face. */
static inline void uslip_part(const uslip_pieces* pieces, int32_t piece, int face) {
  pieces->across[pieces->across[piece][face]][face ^ 1] = USLIP_NO_PIECE;
  pieces->across[piece][face] = USLIP_NO_PIECE;
}

#endif
