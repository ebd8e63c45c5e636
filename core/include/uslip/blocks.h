/* Joining small pieces of a grid, single cells or whole blocks, into few large boxes. Two pieces
 * are joined only across a whole face that they share, so levels of refinement stay apart. The
 * pieces may come in any order, and the time taken is proportional to their number. */
#ifndef USLIP_BLOCKS_H
#define USLIP_BLOCKS_H

#include "uslip/coordinates.h"

USLIP_BEGIN_C

enum {
  USLIP_MOST_PIECES = 250000000 /* so that their corners can be numbered in 32 bits */
};

typedef struct {
  int64_t size[3];       /* pieces along each axis */
  int64_t first[3];      /* its place, in pieces, from the first box that it is connected with */
  const int32_t* pieces; /* their numbers, with the first axis running fastest */
} uslip_joined_box;

typedef struct {
  const uslip_joined_box* boxes; /* every piece is in one */
  int64_t box_count;
  const int32_t* corners; /* of cells: as they were given, but turned to the axes of their box */
} uslip_joined;

/* Quadrilaterals or hexahedra of any shape. A cell may collapse onto a pole or an axis. */
typedef struct {
  int64_t count;
  int dimensions; /* 2 or 3 */
  /* The numbers of each cell's 4 or 8 points. Bit a of a corner's place in the list tells its side
   * along the cell's axis a. Neighbours need not agree on their axes. */
  const int32_t* corners;
  uslip_input points; /* x, y, z of each. Points that coincide to rounding are one node. */
  int64_t point_count;
  /* Whether two points that coincide hold the same values. If not, their cells stay in different
   * boxes. Null if they always do. */
  bool (*agree)(void* data, int64_t point, int64_t other);
  void* data;
} uslip_cells;

/* Refuses cells that overlap, or that cannot share one set of axes. Cells that lie along x, y and z
 * get those axes. A closed ring is opened before its first cell. */
USLIP_API uslip_status uslip_join_cells(uslip_context* context, const uslip_cells* cells,
                                        uslip_joined** joined);

typedef struct {
  int64_t count;
  const uslip_lattice* nodes; /* of each block, all with the same geometry and order of axes */
  /* Whether two blocks hold the same values on the face where `upper` continues `lower`. If not,
   * they stay in different boxes. Null if they always do. */
  bool (*agree)(void* data, int64_t lower, int64_t upper, int axis);
  void* data;
} uslip_lattice_blocks;

USLIP_API uslip_status uslip_join_blocks(uslip_context* context, const uslip_lattice_blocks* blocks,
                                         uslip_joined** joined);

USLIP_API void uslip_joined_destroy(uslip_joined* joined);

USLIP_END_C

#endif
