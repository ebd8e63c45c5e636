/* The leaves of an ARMS octree: their levels, and where their nodes are. */
#ifndef USLIP_IO_ARMS_TREE_H
#define USLIP_IO_ARMS_TREE_H

#include "io/arms_header.h"
#include "io/arms_records.h"

/* Lists with one item per leaf, in the file's order. */
typedef struct {
  uslip_lattice* lattices; /* a node that leaves share has the same coordinates, to the last bit */
  int* levels;             /* 1 for a root */
  int64_t* data_offsets;
  double period[3];
} uslip_arms_leaves;

/* A run with one or two nodes along axis 3 does not vary along it, and gets a single plane. */
uslip_status uslip_arms_place_leaves(uslip_context* context, uslip_pool* pool,
                                     const uslip_arms_header* header,
                                     const uslip_arms_records* records, uslip_arms_leaves* leaves);

#endif
