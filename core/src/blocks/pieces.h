/* Pieces of a grid, with the neighbour across each face. Joining them goes in steps: weld.c finds
 * the corners that coincide, faces.c the faces, turn.c gives neighbours the same axes, and boxes.c
 * stacks them. No step knows a coordinate system, so they serve any geometry. */
#ifndef USLIP_BLOCKS_PIECES_H
#define USLIP_BLOCKS_PIECES_H

#include "base/memory.h"
#include "base/vector.h"

enum {
  USLIP_NO_PIECE = -1
};

/* Face 2 a is the lower one along axis a, and face 2 a + 1 the upper. */
typedef struct {
  int32_t count;
  int dimensions;
  uslip_input points;
  int32_t point_count;
  int32_t* corners;     /* the points of each piece */
  int32_t* node_of;     /* for each point, the one that stands for all in its place */
  int32_t (*across)[6]; /* the neighbour beyond each face, or USLIP_NO_PIECE */
} uslip_pieces;

static inline int uslip_corner_count(const uslip_pieces* pieces) {
  return 1 << pieces->dimensions;
}

static inline int32_t* uslip_corners_of(const uslip_pieces* pieces, int32_t piece) {
  return pieces->corners + (int64_t)piece * uslip_corner_count(pieces);
}

static inline int32_t uslip_node_at(const uslip_pieces* pieces, int32_t piece, int corner) {
  return pieces->node_of[uslip_corners_of(pieces, piece)[corner]];
}

static inline vec3 uslip_corner_position(const uslip_pieces* pieces, int32_t piece, int corner) {
  return vec3_get(pieces->points, uslip_corners_of(pieces, piece)[corner]);
}

/* The edge that runs from a corner along an axis. */
static inline vec3 uslip_edge_from(const uslip_pieces* pieces, int32_t piece, int corner,
                                   int axis) {
  return vec3_subtract(uslip_corner_position(pieces, piece, corner ^ 1 << axis),
                       uslip_corner_position(pieces, piece, corner));
}

static inline bool uslip_is_on_face(int corner, int face) {
  return (corner >> face / 2 & 1) == face % 2;
}

#endif
