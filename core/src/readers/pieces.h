/* The part of a file that a run asks for. */
#ifndef USLIP_READERS_PIECES_H
#define USLIP_READERS_PIECES_H

#include "base/values.h"
#include "readers/reader.h"

typedef struct {
  int64_t first;
  int64_t count;
} uslip_share;

/* The requested piece of a list of that many items. */
static inline uslip_share uslip_requested_share(const uslip_run* run, int64_t items) {
  const uslip_reader* reader = run->state;
  const int64_t pieces = uslip_max(reader->piece_count, 1);
  const int64_t piece = reader->piece;
  const int64_t first = items * uslip_clamp(piece, 0, pieces) / pieces;
  return (uslip_share){first, items * uslip_clamp(piece + 1, 0, pieces) / pieces - first};
}

/* The samples, on nodes or on cells, within an extent of a mesh's nodes. An extent that is one node
 * wide takes the cells beside it. */
static inline uslip_window uslip_samples_in(const uslip_lattice* mesh, const int64_t extent[6],
                                            uslip_location location) {
  const int fewer = location == USLIP_ON_CELLS;
  uslip_window window;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t samples = uslip_max(mesh->size[axis] - fewer, 1);
    window.first[axis] = uslip_min(extent[2 * axis], samples - 1);
    window.size[axis] = uslip_max(extent[2 * axis + 1] - extent[2 * axis] + 1 - fewer, 1);
  }
  return window;
}

#endif
