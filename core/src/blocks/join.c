/* The public calls. Cells and blocks differ only in how they become pieces, and in what keeps two
 * neighbours apart. */
#include "base/status.h"
#include "blocks/boxes.h"
#include "blocks/cuts.h"
#include "blocks/faces.h"
#include "blocks/table.h"
#include "blocks/turn.h"
#include "blocks/weld.h"

static const double SAME_NODE = 1e-3; /* of the spacing beside it */

typedef struct {
  uslip_joined joined; /* first, so that the caller's pointer is also one to the whole */
  uslip_pool pool;
} result;

typedef struct {
  uslip_context* context;
  uslip_pool scratch;
  result made;
  uslip_pieces pieces;
} job;

static uslip_status check_counts(uslip_context* context, int64_t pieces, int64_t points) {
  if (pieces < 0 || pieces > USLIP_MOST_PIECES || points < 0 || points > INT32_MAX) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "One process cannot join %lld pieces with %lld points. Share the mesh among "
                      "more processes.",
                      (long long)pieces, (long long)points);
  }
  return USLIP_OK;
}

static uslip_status find_neighbours(job* work, int32_t* extra) {
  uslip_pieces* pieces = &work->pieces;
  pieces->node_of = uslip_take_unset(work->context, &work->scratch, pieces->point_count);
  USLIP_NEED(pieces->node_of);
  pieces->across = uslip_take_unset(work->context, &work->scratch, 6 * (int64_t)pieces->count);
  USLIP_NEED(pieces->across);
  USLIP_TRY(uslip_weld(work->context, pieces));
  return uslip_match_faces(work->context, pieces, extra);
}

static uslip_status hand_over(job* work, uslip_joined** joined) {
  USLIP_TRY(uslip_stack_boxes(work->context, &work->scratch, &work->made.pool, &work->pieces,
                              &work->made.joined));
  result* kept = uslip_pool_take(work->context, &work->made.pool, 1, sizeof *kept);
  USLIP_NEED(kept);
  *kept = work->made;
  *joined = &kept->joined;
  return USLIP_OK;
}

static uslip_status finish(job* work, uslip_status status, uslip_joined** joined) {
  *joined = NULL;
  status = status == USLIP_OK ? hand_over(work, joined) : status;
  uslip_pool_release(&work->scratch);
  if (status != USLIP_OK) {
    uslip_pool_release(&work->made.pool);
  }
  return status;
}

void uslip_joined_destroy(uslip_joined* joined) {
  if (joined) {
    uslip_pool pool = ((result*)joined)->pool;
    uslip_pool_release(&pool);
  }
}

static uslip_status take_cells(job* work, const uslip_cells* cells) {
  USLIP_TRY(check_counts(work->context, cells->count, cells->point_count));
  if (cells->dimensions != 2 && cells->dimensions != 3) {
    return USLIP_FAIL(work->context, USLIP_BAD_INPUT, "Cells have 2 or 3 dimensions, not %d.",
                      cells->dimensions);
  }
  const int64_t count = cells->count << cells->dimensions;
  int32_t* corners = uslip_pool_take(work->context, &work->made.pool, count, sizeof *corners);
  USLIP_NEED(corners);
  for (int64_t n = 0; n < count; ++n) {
    corners[n] = cells->corners[n];
    if (corners[n] < 0 || corners[n] >= cells->point_count) {
      return USLIP_FAIL(work->context, USLIP_BAD_INPUT,
                        "A cell names a point that the mesh does not have. Repair the file or "
                        "script that made the mesh.");
    }
  }
  work->made.joined.corners = corners;
  work->pieces = (uslip_pieces){.count = (int32_t)cells->count,
                                .dimensions = cells->dimensions,
                                .points = cells->points,
                                .point_count = (int32_t)cells->point_count,
                                .corners = corners};
  return USLIP_OK;
}

static uslip_status refuse_near(const job* work, int32_t cell, const char* reason) {
  const vec3 at = uslip_corner_position(&work->pieces, cell, 0);
  return USLIP_FAIL(work->context, USLIP_BAD_INPUT,
                    "The mesh is not a structured grid: near (%g, %g, %g), %s", at.e[0], at.e[1],
                    at.e[2], reason);
}

static uslip_status check_axes(const job* work) {
  const uslip_pieces* pieces = &work->pieces;
  for (int32_t cell = 0; cell < pieces->count; ++cell) {
    for (int face = 0; face < 6; ++face) {
      if (pieces->across[cell][face] != USLIP_NO_PIECE && !uslip_lines_up(pieces, cell, face)) {
        return refuse_near(work, cell,
                           "rows of cells meet that cannot share one set of axes, as on a cubed "
                           "sphere. Take one patch at a time.");
      }
    }
  }
  return USLIP_OK;
}

static bool cells_agree(const uslip_pieces* pieces, const uslip_cells* cells, int32_t cell,
                        int face) {
  const int32_t* own = uslip_corners_of(pieces, cell);
  const int32_t* other = uslip_corners_of(pieces, pieces->across[cell][face]);
  bool same = true;
  for (int corner = 0; corner < uslip_corner_count(pieces) && same; ++corner) {
    const int32_t opposite = other[corner ^ 1 << face / 2];
    same = !uslip_is_on_face(corner, face) || own[corner] == opposite ||
           cells->agree(cells->data, own[corner], opposite);
  }
  return same;
}

static uslip_status cut_cells(job* work, const uslip_cells* cells) {
  const uslip_pieces* pieces = &work->pieces;
  int32_t* queue = uslip_pool_take(work->context, &work->scratch, pieces->count, sizeof *queue);
  USLIP_NEED(queue);
  for (int32_t cell = 0; cell < pieces->count && cells->agree; ++cell) {
    for (int face = 1; face < 6; face += 2) {
      if (pieces->across[cell][face] != USLIP_NO_PIECE && !cells_agree(pieces, cells, cell, face)) {
        uslip_cut_sheet(pieces, cell, face, queue);
      }
    }
  }
  return uslip_open_rings(work->context, &work->scratch, pieces, queue);
}

static uslip_status link_cells(job* work, const uslip_cells* cells) {
  int32_t extra = USLIP_NO_PIECE;
  USLIP_TRY(take_cells(work, cells));
  USLIP_TRY(find_neighbours(work, &extra));
  if (extra != USLIP_NO_PIECE) {
    return refuse_near(work, extra,
                       "cells overlap. Save it without ghost cells, or mark them in the array "
                       "'vtkGhostType'.");
  }
  USLIP_TRY(uslip_report_progress(work->context, 0.5));
  USLIP_TRY(uslip_turn_pieces(work->context, &work->pieces));
  USLIP_TRY(check_axes(work));
  return cut_cells(work, cells);
}

uslip_status uslip_join_cells(uslip_context* context, const uslip_cells* cells,
                              uslip_joined** joined) {
  job work = {.context = context};
  return finish(&work, link_cells(&work, cells), joined);
}

static double end_of(const uslip_lattice* block, int axis, int side) {
  return block->values[axis][side ? block->size[axis] - 1 : 0];
}

/* Blocks are compared in their own coordinates, where no face collapses and no row closes. Each
 * axis is scaled to about 1, since radii and angles have different units. */
static void place_corners(const uslip_lattice_blocks* blocks, int axis, vec3* points) {
  double largest = 0;
  for (int64_t n = 0; n < 2 * blocks->count; ++n) {
    largest = fmax(largest, fabs(end_of(&blocks->nodes[n / 2], axis, (int)(n % 2))));
  }
  for (int64_t n = 0; n < 8 * blocks->count; ++n) {
    const uslip_lattice* block = &blocks->nodes[n / 8];
    const int side = (int)(n >> axis & 1);
    const double thickness = block->size[axis] == 1 ? 3 * side : 0; /* gives a plane its faces */
    points[n].e[axis] = (largest > 0 ? end_of(block, axis, side) / largest : 0) + thickness;
  }
}

static uslip_status take_blocks(job* work, const uslip_lattice_blocks* blocks) {
  USLIP_TRY(check_counts(work->context, blocks->count, 0));
  const int32_t count = 8 * (int32_t)blocks->count;
  vec3* points = uslip_pool_take(work->context, &work->scratch, count, sizeof *points);
  USLIP_NEED(points);
  int32_t* corners = uslip_pool_take(work->context, &work->scratch, count, sizeof *corners);
  USLIP_NEED(corners);
  for (int axis = 0; axis < 3; ++axis) {
    place_corners(blocks, axis, points);
  }
  for (int32_t n = 0; n < count; ++n) {
    corners[n] = n;
  }
  work->pieces = (uslip_pieces){.count = count / 8,
                                .dimensions = 3,
                                .points = {points, USLIP_FLOAT64},
                                .point_count = count,
                                .corners = corners};
  return USLIP_OK;
}

static bool same_nodes(const uslip_lattice* a, const uslip_lattice* b, int axis) {
  const double* values = a->values[axis];
  bool same = a->size[axis] == b->size[axis];
  for (int64_t i = 1; i < a->size[axis] && same; ++i) {
    same = fabs(values[i] - b->values[axis][i]) <= SAME_NODE * fabs(values[i] - values[i - 1]);
  }
  return same;
}

static bool block_continues(const uslip_pieces* pieces, const uslip_lattice_blocks* blocks,
                            int32_t lower, int axis) {
  const int32_t upper = pieces->across[lower][2 * axis + 1];
  const uslip_lattice* nodes = blocks->nodes;
  return upper != lower && same_nodes(&nodes[lower], &nodes[upper], (axis + 1) % 3) &&
         same_nodes(&nodes[lower], &nodes[upper], (axis + 2) % 3) &&
         (!blocks->agree || blocks->agree(blocks->data, lower, upper, axis));
}

/* Blocks that overlap, or whose axes run differently, simply stay apart. */
static uslip_status link_blocks(job* work, const uslip_lattice_blocks* blocks) {
  const uslip_pieces* pieces = &work->pieces;
  int32_t extra = USLIP_NO_PIECE;
  USLIP_TRY(take_blocks(work, blocks));
  USLIP_TRY(find_neighbours(work, &extra));
  for (int32_t block = 0; block < pieces->count; ++block) {
    for (int face = 0; face < 6; ++face) {
      if (pieces->across[block][face] == USLIP_NO_PIECE) {
        continue;
      }
      if (!uslip_lines_up(pieces, block, face)) {
        pieces->across[block][face] = USLIP_NO_PIECE; /* and the other finds the same */
      } else if (face % 2 && !block_continues(pieces, blocks, block, face / 2)) {
        uslip_part(pieces, block, face);
      }
    }
  }
  return USLIP_OK;
}

uslip_status uslip_join_blocks(uslip_context* context, const uslip_lattice_blocks* blocks,
                               uslip_joined** joined) {
  job work = {.context = context};
  return finish(&work, link_blocks(&work, blocks), joined);
}
