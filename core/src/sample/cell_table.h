/* Tables that find the cell around a point of one block in constant time. A cell here lies between
 * eight samples. Along each coordinate an axis table lists the spans, which are the intervals
 * between neighbouring samples, and equal bins that lead to them. The cells are grouped into bricks
 * of one size (brick.h). Triples follow the geometry's coordinates. */
#ifndef USLIP_SAMPLE_CELL_TABLE_H
#define USLIP_SAMPLE_CELL_TABLE_H

#include "domain/axis.h"

enum {
  USLIP_NOMINAL_CELLS = 64, /* in a turn, or in the domain's size, along a direction of symmetry */
  USLIP_BRICK_CELLS = 16,   /* at most, each way */
  USLIP_MOST_BRICK_NODES =
      (USLIP_BRICK_CELLS + 1) * (USLIP_BRICK_CELLS + 1) * (USLIP_BRICK_CELLS + 1)
};

/* The extent of a cell along one coordinate. A direction of symmetry has one, of nominal width. */
typedef struct {
  double low;
  double high; /* infinite for the last, which like the first serves for all that lies beyond */
  double inverse_width;
  double number; /* counted up its axis */
  int32_t brick; /* its term in the number of the cell's brick */
  int16_t node;  /* its term in the number of the cell's low corner within that brick */
  int16_t place; /* how many spans of that brick lie below it */
} uslip_span;

/* The spans of one block along one coordinate. */
typedef struct {
  const uslip_span* spans; /* ascending */
  const int32_t* bins;     /* the first span that reaches into each of many equal intervals */
  double origin;
  double bins_per_unit;
  double last_bin;
  bool even;           /* the spans are the bins, to rounding */
  int64_t node_stride; /* from a cell's low corner to its high one, within a brick */

  int axis;          /* the direction of storage */
  int direction;     /* of its index as the coordinate grows: 1, -1, or 0 for a single sample */
  uslip_range nodes; /* the block's samples, and a neighbour's where a cell lies between them */
  int64_t brick_nodes;
  int64_t brick_count;
  int64_t brick_stride;
} uslip_axis_table;

typedef struct uslip_brick uslip_brick;

typedef struct {
  /* Within these limits no other block need be considered. */
  double from[3];
  double to[3];
  uslip_axis_table along[3];
  _Atomic(uslip_brick*)* bricks; /* null until a line comes by */
  int64_t brick_count;
  int64_t block;
} uslip_cell_table;

/* As with cell data, or a periodic axis whose last plane does not repeat its first. It looks
 * beside the local blocks. */
bool uslip_has_cells_between_blocks(const uslip_domain* domain);

/* `size` is the domain's diagonal. A table that `reaches` has its neighbours' nearest samples. */
uslip_status uslip_cell_table_create(uslip_context* context, uslip_pool* pool,
                                     const uslip_domain* domain, int64_t block, double size,
                                     bool reaches, uslip_cell_table* table);

/* The samples of a brick, along each direction of storage. */
void uslip_brick_window(const uslip_cell_table* table, int64_t brick, uslip_range window[3]);

/* The index of the sample at the low side of a span. */
static inline int64_t uslip_span_index(const uslip_axis_table* along, const uslip_span* span) {
  const int64_t number = span - along->spans;
  return along->direction < 0 ? along->nodes.high - 1 - number : along->nodes.low + number;
}

static inline const uslip_span* uslip_find_span(const uslip_axis_table* along, double value) {
  double bin = (value - along->origin) * along->bins_per_unit;
  bin = bin > 0 ? bin : 0;
  bin = bin < along->last_bin ? bin : along->last_bin;
  const uslip_span* span = along->spans + along->bins[(int32_t)bin];
  span += value > span->high; /* without a branch: one move is common, more are rare */
  while (value > span->high) {
    ++span;
  }
  return span;
}

#endif
