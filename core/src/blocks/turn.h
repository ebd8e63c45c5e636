/* Giving neighbouring pieces the same axes. */
#ifndef USLIP_BLOCKS_TURN_H
#define USLIP_BLOCKS_TURN_H

#include "blocks/pieces.h"

/* Reorders each piece's corners and faces to suit a neighbour's. That suits all of its neighbours
 * if the pieces are parts of a structured grid. */
uslip_status uslip_turn_pieces(uslip_context* context, const uslip_pieces* pieces);

/* Whether the neighbour across a face has the same axes, and has this piece across from it. */
bool uslip_lines_up(const uslip_pieces* pieces, int32_t piece, int face);

#endif
