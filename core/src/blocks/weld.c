/* Codes compute a shared node once for each block or cell, so its copies differ by rounding. Space
 * is divided into small bins, and a point looks for an earlier one in the bins within its reach. */
#include "blocks/weld.h"

#include "base/status.h"
#include "blocks/table.h"

static const double COLLAPSED_EDGE = 1e-5; /* of its piece's longest: it lies on a pole or axis */
static const double SHARE_OF_EDGE = 0.1;   /* of the shortest: no true edge can then be welded */
static const double SIX_DIGITS = 2e-5;     /* of the largest coordinate: the worst rounding */
static const double LEAST_REACH = 1e-16;   /* of the same, so that bins can be numbered */
static const double BIN_WIDTH = 8;         /* in reaches */
static const double BIN_OFFSET = 0.382;    /* keeps round numbers off the sides of bins */

typedef struct {
  uslip_input points;
  double reach;
  uslip_table nodes;
} welder;

static double largest_component(vec3 v) {
  const double of_two = fabs(v.e[0]) > fabs(v.e[1]) ? fabs(v.e[0]) : fabs(v.e[1]);
  return of_two > fabs(v.e[2]) ? of_two : fabs(v.e[2]);
}

/* Of the edges at two opposite corners, of which one is off any pole. */
static double shortest_true_edge(const uslip_pieces* pieces, int32_t piece) {
  double lengths[6];
  double longest = 0;
  for (int n = 0; n < 2 * pieces->dimensions; ++n) {
    const int corner = n % 2 ? uslip_corner_count(pieces) - 1 : 0;
    lengths[n] = largest_component(uslip_edge_from(pieces, piece, corner, n / 2));
    longest = fmax(longest, lengths[n]);
  }
  double shortest = INFINITY;
  for (int n = 0; n < 2 * pieces->dimensions; ++n) {
    shortest = lengths[n] > COLLAPSED_EDGE * longest ? fmin(shortest, lengths[n]) : shortest;
  }
  return shortest;
}

static uslip_status choose_reach(uslip_context* context, const uslip_pieces* pieces,
                                 double* reach) {
  double shortest = INFINITY;
  double farthest = 1e-290;
  for (int32_t piece = 0; piece < pieces->count; ++piece) {
    for (int corner = 0; corner < uslip_corner_count(pieces); ++corner) {
      const vec3 at = uslip_corner_position(pieces, piece, corner);
      const double distance = fabs(at.e[0]) + fabs(at.e[1]) + fabs(at.e[2]);
      if (!isfinite(2 * distance)) {
        return USLIP_FAIL(context, USLIP_BAD_INPUT,
                          "A point of the mesh is at (%g, %g, %g). Repair the file or script that "
                          "made the mesh.",
                          at.e[0], at.e[1], at.e[2]);
      }
      farthest = distance > farthest ? distance : farthest;
    }
    shortest = fmin(shortest, shortest_true_edge(pieces, piece));
  }
  *reach = fmax(fmin(SHARE_OF_EDGE * shortest, SIX_DIGITS * farthest), LEAST_REACH * farthest);
  return USLIP_OK;
}

static int64_t bin_of(const welder* weld, double coordinate) {
  return (int64_t)floor(coordinate / (BIN_WIDTH * weld->reach) + BIN_OFFSET);
}

/* The slot of a node within reach, or else the empty one that ends the bin. */
static int32_t* search_bin(const welder* weld, const int64_t bin[3], vec3 at) {
  int32_t* slot = uslip_first_slot(&weld->nodes, bin, 3);
  while (*slot != USLIP_EMPTY_SLOT &&
         largest_component(vec3_subtract(vec3_get(weld->points, *slot), at)) > weld->reach) {
    slot = uslip_next_slot(&weld->nodes, slot);
  }
  return slot;
}

static int32_t search_nearby_bins(const welder* weld, vec3 at) {
  int64_t low[3];
  int64_t high[3];
  for (int c = 0; c < 3; ++c) {
    low[c] = bin_of(weld, at.e[c] - weld->reach);
    high[c] = bin_of(weld, at.e[c] + weld->reach);
  }
  int32_t node = USLIP_EMPTY_SLOT;
  for (int64_t k = low[2]; k <= high[2]; ++k) {
    for (int64_t j = low[1]; j <= high[1]; ++j) {
      for (int64_t i = low[0]; i <= high[0] && node == USLIP_EMPTY_SLOT; ++i) {
        node = *search_bin(weld, (int64_t[]){i, j, k}, at);
      }
    }
  }
  return node;
}

static int32_t find_or_add_node(const welder* weld, int32_t point) {
  const vec3 at = vec3_get(weld->points, point);
  const int32_t earlier = search_nearby_bins(weld, at);
  if (earlier != USLIP_EMPTY_SLOT) {
    return earlier;
  }
  const int64_t bin[3] = {bin_of(weld, at.e[0]), bin_of(weld, at.e[1]), bin_of(weld, at.e[2])};
  *search_bin(weld, bin, at) = point;
  return point;
}

uslip_status uslip_weld(uslip_context* context, const uslip_pieces* pieces) {
  welder weld = {.points = pieces->points};
  uslip_pool pool = {0};
  USLIP_TRY(choose_reach(context, pieces, &weld.reach));
  USLIP_TRY(uslip_make_table(context, &pool, pieces->point_count, &weld.nodes));
  for (int64_t n = 0; n < (int64_t)pieces->count * uslip_corner_count(pieces); ++n) {
    const int32_t point = pieces->corners[n];
    if (pieces->node_of[point] < 0) {
      pieces->node_of[point] = find_or_add_node(&weld, point);
    }
  }
  uslip_pool_release(&pool);
  return USLIP_OK;
}
