/* The leaves of an AMRVAC snapshot: where each lies in the tree, and in the file. */
#ifndef USLIP_IO_AMRVAC_TREE_H
#define USLIP_IO_AMRVAC_TREE_H

#include "io/amrvac_header.h"
#include "io/format.h"

typedef struct {
  uslip_tree_place place;
  int64_t offset;
  int64_t end;
} uslip_amrvac_leaf;

/* Gives the header's count of leaves. Refuses unless they cover the domain exactly once, and the
 * file has room for their cells. */
uslip_status uslip_amrvac_read_leaves(uslip_context* context, uslip_pool* pool,
                                      const uslip_file* file, const uslip_amrvac_header* header,
                                      uslip_amrvac_leaf** leaves);

/* One leaf's first variable, with any ghost cells. The others follow it. */
typedef struct {
  int64_t offset;
  int64_t size[3];
  int64_t low_ghosts[3];
  bool has_faces; /* the face values of a staggered run come after the last variable */
} uslip_amrvac_cells;

/* Refuses unless the block ends where the next begins. */
uslip_status uslip_amrvac_find_cells(uslip_context* context, const uslip_file* file,
                                     const uslip_amrvac_header* header,
                                     const uslip_amrvac_leaf* leaf, uslip_amrvac_cells* cells);

#endif
