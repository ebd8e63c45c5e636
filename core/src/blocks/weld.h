/* Finding the points that coincide. */
#ifndef USLIP_BLOCKS_WELD_H
#define USLIP_BLOCKS_WELD_H

#include "blocks/pieces.h"

/* Fills `node_of`, which starts as -1, for the points that are corners. */
uslip_status uslip_weld(uslip_context* context, const uslip_pieces* pieces);

#endif
