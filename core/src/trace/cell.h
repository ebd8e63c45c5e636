/* Finding the cell that holds given coordinates. */
#ifndef USLIP_TRACE_CELL_H
#define USLIP_TRACE_CELL_H

#include "trace/brick.h"

/* Where a line was last found, which makes finding it again quick. */
typedef struct {
  const uslip_chart* chart;
  vec3 shift; /* the whole periods that take the line's coordinates into the chart */
  /* On a curvilinear grid, the coordinates there and their gradients. */
  vec3 coordinates;
  vec3 gradients[3];
} uslip_cursor;

typedef struct {
  const uslip_span* spans[3];
  double fractions[3]; /* from 0 to 1, except beyond a wall or in a polar cap */
} uslip_cell;

static inline uslip_cursor uslip_new_cursor(const uslip_tracer* tracer) {
  return (uslip_cursor){.chart = tracer->charts};
}

/* Moves the cursor to the block that covers the coordinates, if there is one. */
bool uslip_move_cursor(const uslip_tracer* tracer, uslip_cursor* cursor, vec3 coordinates);

static inline bool uslip_cursor_covers(const uslip_cursor* cursor, vec3 coordinates) {
  bool covers = true;
  for (int c = 0; c < 3; ++c) {
    const double value = coordinates.e[c] + cursor->shift.e[c];
    covers = covers && value >= cursor->chart->from[c] && value <= cursor->chart->to[c];
  }
  return covers;
}

static inline __attribute__((always_inline)) bool uslip_find_cell(const uslip_tracer* tracer,
                                                                  uslip_cursor* cursor,
                                                                  vec3 coordinates,
                                                                  uslip_cell* cell) {
  if (!uslip_cursor_covers(cursor, coordinates) &&
      !uslip_move_cursor(tracer, cursor, coordinates)) {
    return false;
  }
  for (int c = 0; c < 3; ++c) {
    const double value = coordinates.e[c] + cursor->shift.e[c];
    const uslip_span* span = uslip_find_span(&cursor->chart->rulers[c], value);
    cell->spans[c] = span;
    cell->fractions[c] = (value - span->low) * span->inverse_width;
  }
  return true;
}

/* Finds the cell, and gives its brick. Null if there is none. */
static inline const uslip_brick* uslip_find_brick(uslip_reader* reader, uslip_cursor* cursor,
                                                  vec3 coordinates, uslip_cell* cell) {
  if (!uslip_find_cell(reader->tracer, cursor, coordinates, cell)) {
    return NULL;
  }
  return uslip_get_brick(reader, cursor->chart,
                         cell->spans[0]->brick + cell->spans[1]->brick + cell->spans[2]->brick);
}

/* Bit c of a corner's number says whether it is on the high side of coordinate c. */
static inline int64_t uslip_corner_node(const uslip_chart* chart, const uslip_cell* cell,
                                        int corner) {
  int64_t node = 0;
  for (int c = 0; c < 3; ++c) {
    node += cell->spans[c]->node + (corner >> c & 1 ? chart->rulers[c].node_stride : 0);
  }
  return node;
}

static inline double uslip_corner_weight(const double fractions[3], int corner) {
  double weight = 1;
  for (int c = 0; c < 3; ++c) {
    weight *= corner >> c & 1 ? fractions[c] : 1 - fractions[c];
  }
  return weight;
}

#endif
