/* This reads every point, so its speed should be that of memory. Compiled once per instruction
 * set. */
#include "base/lanes_math.h"
#include "geometry/check_points.h"
#include "geometry/frame_lanes.h"
#include "geometry/sketch.h"

enum {
  NODES_AHEAD = 384 /* from those in hand to those that are prefetched */
};

/* Some nodes of a row, with their factors along it. */
typedef struct {
  lanes3 positions;
  lanes3 factors;
} nodes;

/* The row's last lanes overlap those before, rather than overrun. */
LANES_INLINE nodes nodes_at_once(const uslip_point_check* check, int64_t i, int64_t j, int64_t k) {
  const uslip_block* block = check->block;
  const int64_t column = uslip_min(i, block->size[0] - LANES);
  const int64_t first = column + block->size[0] * (j + block->size[1] * k);
  const int64_t last = block->size[0] * block->size[1] * block->size[2] - LANES;
  lanes3_prefetch(block->points, uslip_min(first + NODES_AHEAD, last));
  return (nodes){lanes3_get(block->points, first),
                 lanes3_get((uslip_input){check->factors[0], USLIP_FLOAT64}, column)};
}

/* For a short row, or a block that lists its axes. The row's last node fills the spare lanes. */
LANES_INLINE nodes nodes_one_by_one(const uslip_point_check* check, int64_t i, int64_t j,
                                    int64_t k) {
  vec3 positions[LANES];
  vec3 factors[LANES];
  for (int lane = 0; lane < LANES; ++lane) {
    const int64_t column = uslip_min(i + lane, check->block->size[0] - 1);
    positions[lane] = uslip_node_position(check->block, (int64_t[]){column, j, k});
    factors[lane] = check->factors[0][column];
  }
  return (nodes){lanes3_get((uslip_input){positions, USLIP_FLOAT64}, 0),
                 lanes3_get((uslip_input){factors, USLIP_FLOAT64}, 0)};
}

LANES_INLINE bool row_fits(const uslip_point_check* check, int64_t j, int64_t k) {
  const vec3 along_j = check->factors[1][j];
  const vec3 along_k = check->factors[2][k];
  const int64_t count = check->block->size[0];
  const bool at_once = check->block->points.data && count >= LANES;
  const unsigned every_lane = (1U << LANES) - 1;
  unsigned fitting = every_lane;
  for (int64_t i = 0; i < count; i += LANES) {
    const nodes some = at_once ? nodes_at_once(check, i, j, k) : nodes_one_by_one(check, i, j, k);
    const lanes3 position =
        check->frame ? lanes3_point_to_frame(check->frame, some.positions) : some.positions;
    lanes miss = {0};
    lanes size = lanes_all(check->least_size);
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      const lanes expected = some.factors.e[c] * (along_j.e[c] * along_k.e[c]);
      miss += lanes_abs(position.e[c] - expected);
      size += lanes_abs(expected);
    }
    fitting &= lanes_at_most(miss, check->tolerance * size);
  }
  return fitting == every_lane;
}

bool USLIP_THIS_VARIANT(uslip_plane_fits)(const uslip_point_check* check, int64_t k) {
  for (int64_t j = 0; j < check->block->size[1]; ++j) {
    if (!row_fits(check, j, k)) {
      return false;
    }
  }
  return true;
}
