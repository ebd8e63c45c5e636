#include "blocks/cuts.h"

#include "blocks/faces.h"

void uslip_cut_sheet(const uslip_pieces* pieces, int32_t piece, int face, int32_t* queue) {
  int32_t count = 0;
  queue[count++] = piece;
  uslip_part(pieces, piece, face);
  for (int32_t n = 0; n < count; ++n) {
    for (int side = 0; side < 6; ++side) {
      const int32_t beside = pieces->across[queue[n]][side];
      if (side / 2 != face / 2 && beside != USLIP_NO_PIECE &&
          pieces->across[beside][face] != USLIP_NO_PIECE) {
        uslip_part(pieces, beside, face);
        queue[count++] = beside;
      }
    }
  }
}

/* Marks the row from a piece onwards, and tells whether it leads back there. */
static bool comes_round(const uslip_pieces* pieces, int32_t start, int axis, bool* seen) {
  int32_t piece = start;
  while (piece != USLIP_NO_PIECE && !seen[piece]) {
    seen[piece] = true;
    piece = pieces->across[piece][2 * axis + 1];
  }
  return piece == start;
}

uslip_status uslip_open_rings(uslip_context* context, uslip_pool* pool, const uslip_pieces* pieces,
                              int32_t* queue) {
  for (int axis = 0; axis < pieces->dimensions; ++axis) {
    bool* seen = uslip_pool_take_zeroed(context, pool, pieces->count, sizeof *seen);
    USLIP_NEED(seen);
    for (int32_t piece = 0; piece < pieces->count; ++piece) {
      if (!seen[piece] && comes_round(pieces, piece, axis, seen)) {
        uslip_cut_sheet(pieces, piece, 2 * axis, queue);
      }
    }
  }
  return USLIP_OK;
}
