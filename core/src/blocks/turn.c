/* The first piece of each connected region sets the axes, and they spread from face to face. */
#include "blocks/turn.h"

#include <string.h>

static const double ALONG_AXIS = 1e-4; /* the largest slope of an edge that follows x, y or z */

/* One of the symmetries of a cube. */
typedef struct {
  int old_axis[3];
  int reversed; /* one bit for each new axis */
} turn;

static const turn NO_TURN = {{0, 1, 2}, 0};

static int old_corner(const turn* by, int corner) {
  const int sides = corner ^ by->reversed;
  return (sides & 1) << by->old_axis[0] | (sides >> 1 & 1) << by->old_axis[1] |
         (sides >> 2 & 1) << by->old_axis[2];
}

static int old_face(const turn* by, int face) {
  return 2 * by->old_axis[face / 2] + ((face ^ by->reversed >> face / 2) & 1);
}

static void apply(const uslip_pieces* pieces, int32_t piece, const turn* by) {
  int32_t* corners = uslip_corners_of(pieces, piece);
  int32_t old[8];
  memcpy(old, corners, uslip_corner_count(pieces) * sizeof *old);
  for (int corner = 0; corner < uslip_corner_count(pieces); ++corner) {
    corners[corner] = old[old_corner(by, corner)];
  }
  memcpy(old, pieces->across[piece], sizeof pieces->across[piece]);
  for (int face = 0; face < 6; ++face) {
    pieces->across[piece][face] = old[old_face(by, face)];
  }
}

static bool would_line_up(const uslip_pieces* pieces, int32_t piece, int face, const turn* by) {
  const int32_t neighbour = pieces->across[piece][face];
  bool same = pieces->across[neighbour][old_face(by, face ^ 1)] == piece;
  for (int corner = 0; corner < uslip_corner_count(pieces) && same; ++corner) {
    same = !uslip_is_on_face(corner, face) ||
           uslip_node_at(pieces, piece, corner) ==
               uslip_node_at(pieces, neighbour, old_corner(by, corner ^ 1 << face / 2));
  }
  return same;
}

bool uslip_lines_up(const uslip_pieces* pieces, int32_t piece, int face) {
  return would_line_up(pieces, piece, face, &NO_TURN);
}

static void turn_neighbour(const uslip_pieces* pieces, int32_t piece, int face) {
  static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                   {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};
  const int order_count = pieces->dimensions == 2 ? 2 : 6;
  for (int n = 0; n < order_count * uslip_corner_count(pieces); ++n) {
    const int* order = orders[n % order_count];
    const turn by = {{order[0], order[1], order[2]}, n / order_count};
    if (would_line_up(pieces, piece, face, &by)) {
      apply(pieces, pieces->across[piece][face], &by);
      return;
    }
  }
}

/* The piece's axis that runs along x, y or z, or -1. */
static int axis_along(const uslip_pieces* pieces, int32_t piece, int coordinate) {
  for (int axis = 0; axis < pieces->dimensions; ++axis) {
    const vec3 edge = uslip_edge_from(pieces, piece, 0, axis);
    const double aside = fabs(edge.e[(coordinate + 1) % 3]) + fabs(edge.e[(coordinate + 2) % 3]);
    if (aside < ALONG_AXIS * fabs(edge.e[coordinate])) {
      return axis;
    }
  }
  return -1;
}

/* Any piece but an upright box keeps the axes that its writer gave it. */
static void turn_to_xyz(const uslip_pieces* pieces, int32_t piece) {
  turn by = NO_TURN;
  for (int c = 0; c < pieces->dimensions; ++c) {
    by.old_axis[c] = axis_along(pieces, piece, c);
    if (by.old_axis[c] < 0) {
      return;
    }
    by.reversed |= (uslip_edge_from(pieces, piece, 0, by.old_axis[c]).e[c] < 0) << c;
  }
  apply(pieces, piece, &by);
}

static void spread_from(const uslip_pieces* pieces, int32_t first, bool* done, int32_t* queue) {
  int32_t count = 0;
  queue[count++] = first;
  done[first] = true;
  for (int32_t n = 0; n < count; ++n) {
    for (int face = 0; face < 6; ++face) {
      const int32_t neighbour = pieces->across[queue[n]][face];
      if (neighbour != USLIP_NO_PIECE && !done[neighbour]) {
        turn_neighbour(pieces, queue[n], face);
        done[neighbour] = true;
        queue[count++] = neighbour;
      }
    }
  }
}

uslip_status uslip_turn_pieces(uslip_context* context, const uslip_pieces* pieces) {
  uslip_pool pool = {0};
  bool* done = uslip_pool_take_zeroed(context, &pool, pieces->count, sizeof *done);
  int32_t* queue = done ? uslip_pool_take(context, &pool, pieces->count, sizeof *queue) : NULL;
  for (int32_t piece = 0; queue && piece < pieces->count; ++piece) {
    if (!done[piece]) {
      turn_to_xyz(pieces, piece);
      spread_from(pieces, piece, done, queue);
    }
  }
  uslip_pool_release(&pool);
  return queue ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}
