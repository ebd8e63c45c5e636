/* Stacking pieces into boxes. */
#ifndef USLIP_BLOCKS_BOXES_H
#define USLIP_BLOCKS_BOXES_H

#include "blocks/pieces.h"
#include "uslip/blocks.h"

/* Neighbours must line up, and form no ring. The boxes come from the pool `kept`. */
uslip_status uslip_stack_boxes(uslip_context* context, uslip_pool* scratch, uslip_pool* kept,
                               const uslip_pieces* pieces, uslip_joined* joined);

#endif
