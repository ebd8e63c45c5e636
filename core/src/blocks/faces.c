/* A face is known by its nodes in ascending order, whichever way its piece is turned. */
#include "blocks/faces.h"

#include "base/status.h"
#include "blocks/table.h"

typedef struct {
  int64_t nodes[4];
} face_key;

static face_key key_of(const uslip_pieces* pieces, int32_t piece, int face) {
  face_key key = {{0}};
  int count = 0;
  for (int corner = 0; corner < uslip_corner_count(pieces); ++corner) {
    if (uslip_is_on_face(corner, face)) {
      const int32_t node = uslip_node_at(pieces, piece, corner);
      int place = count++;
      for (; place > 0 && key.nodes[place - 1] > node; --place) {
        key.nodes[place] = key.nodes[place - 1];
      }
      key.nodes[place] = node;
    }
  }
  return key;
}

/* A face that has collapsed onto a pole or an axis leads nowhere. */
static bool has_area(const uslip_pieces* pieces, const face_key* key) {
  int distinct = 1;
  for (int n = 1; n < uslip_corner_count(pieces) / 2; ++n) {
    distinct += key->nodes[n] != key->nodes[n - 1];
  }
  return distinct >= pieces->dimensions;
}

/* The table holds 6 times the piece plus the face. */
static int32_t* search(const uslip_pieces* pieces, const uslip_table* table, const face_key* key) {
  int32_t* slot = uslip_first_slot(table, key->nodes, 4);
  for (; *slot != USLIP_EMPTY_SLOT; slot = uslip_next_slot(table, slot)) {
    const face_key other = key_of(pieces, *slot / 6, *slot % 6);
    if (memcmp(&other, key, sizeof other) == 0) {
      break;
    }
  }
  return slot;
}

/* False if the face already has two pieces. */
static bool match_face(const uslip_pieces* pieces, const uslip_table* table, int32_t piece,
                       int face) {
  const face_key key = key_of(pieces, piece, face);
  if (!has_area(pieces, &key)) {
    return true;
  }
  int32_t* slot = search(pieces, table, &key);
  if (*slot == USLIP_EMPTY_SLOT) {
    *slot = 6 * piece + face;
    return true;
  }
  int32_t* beyond_other = &pieces->across[*slot / 6][*slot % 6];
  if (*beyond_other != USLIP_NO_PIECE) {
    return false;
  }
  *beyond_other = piece;
  pieces->across[piece][face] = *slot / 6;
  return true;
}

uslip_status uslip_match_faces(uslip_context* context, const uslip_pieces* pieces, int32_t* extra) {
  const int faces = 2 * pieces->dimensions;
  uslip_pool pool = {0};
  uslip_table table;
  USLIP_TRY(uslip_make_table(context, &pool, (int64_t)faces * pieces->count, &table));
  *extra = USLIP_NO_PIECE;
  for (int32_t piece = 0; piece < pieces->count; ++piece) {
    for (int face = 0; face < faces; ++face) {
      *extra = match_face(pieces, &table, piece, face) ? *extra : piece;
    }
  }
  uslip_pool_release(&pool);
  return USLIP_OK;
}
