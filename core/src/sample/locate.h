/* Finding the cell that holds given coordinates. */
#ifndef USLIP_SAMPLE_LOCATE_H
#define USLIP_SAMPLE_LOCATE_H

#include "sample/sampler.h"
#include "sample/trilinear.h"

/* Where a line was last found, which makes finding it again quick. */
typedef struct {
  const uslip_cell_table* table;
  vec3 shift; /* the whole periods that take the line's coordinates into the block */
  /* On a curvilinear grid: that point (NaN at first), its coordinates, and their gradients. */
  vec3 position;
  vec3 coordinates;
  vec3 gradients[3];
} uslip_cursor;

typedef struct {
  const uslip_span* spans[3];
  double fractions[3]; /* from 0 to 1, except beyond a wall or in a polar cap */
} uslip_cell;

static inline uslip_cursor uslip_new_cursor(const uslip_sampler* sampler) {
  return (uslip_cursor){.table = sampler->tables.first, .position = {{NAN, NAN, NAN}}};
}

/* Moves the cursor to the block that covers the coordinates, if there is one. */
bool uslip_move_cursor(const uslip_sampler* sampler, uslip_cursor* cursor, vec3 coordinates);

static inline bool uslip_cursor_covers(const uslip_cursor* cursor, vec3 coordinates) {
  bool covers = true;
  for (int c = 0; c < 3; ++c) {
    const double value = coordinates.e[c] + cursor->shift.e[c];
    covers = covers && value >= cursor->table->from[c] && value <= cursor->table->to[c];
  }
  return covers;
}

static inline __attribute__((always_inline)) bool uslip_find_cell(const uslip_sampler* sampler,
                                                                  uslip_cursor* cursor,
                                                                  vec3 coordinates,
                                                                  uslip_cell* cell) {
  if (!uslip_cursor_covers(cursor, coordinates) &&
      !uslip_move_cursor(sampler, cursor, coordinates)) {
    return false;
  }
  for (int c = 0; c < 3; ++c) {
    const double value = coordinates.e[c] + cursor->shift.e[c];
    const uslip_span* span = uslip_find_span(&cursor->table->along[c], value);
    cell->spans[c] = span;
    cell->fractions[c] = (value - span->low) * span->inverse_width;
  }
  return true;
}

/* Where a corner of a cell is stored within its brick. */
static inline int64_t uslip_corner_node(const uslip_cell_table* table, const uslip_cell* cell,
                                        int corner) {
  int64_t node = 0;
  for (int c = 0; c < 3; ++c) {
    node += cell->spans[c]->node + (uslip_corner_side(corner, c) ? table->along[c].node_stride : 0);
  }
  return node;
}

#endif
