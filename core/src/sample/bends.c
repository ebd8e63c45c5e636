#include "sample/bends.h"

#include "sample/trilinear.h"

#include <float.h>
#include <string.h>

enum {
  CUBIC = 4 /* samples */
};

/* An edge's bend as a sum over samples, which are counted in doubles from the edge's own node. */
typedef struct {
  int64_t offsets[CUBIC];
  double weights[CUBIC];
} bend_rule;

uslip_surroundings uslip_surround(const uslip_grid* grid, const uslip_range window[3],
                                  const double* field) {
  uslip_surroundings around = {grid, window, {window[0], window[1], window[2]}, field};
  for (int a = 0; a < 3; ++a) {
    const uslip_range known = grid->axes[a].known;
    if (uslip_range_length(window[a]) > 1) {
      around.padded[a] = (uslip_range){uslip_max(window[a].low - 1, known.low),
                                       uslip_min(window[a].high + 1, known.high)};
    }
  }
  return around;
}

/* In doubles, along a direction of storage. */
static int64_t stride_along(const uslip_surroundings* around, int a) {
  int64_t stride = 3;
  for (int faster = 0; faster < a; ++faster) {
    stride *= uslip_range_length(around->padded[faster]);
  }
  return stride;
}

/* `j` and `k` count from the window's low corner. */
static const double* row_of(const uslip_surroundings* around, int64_t j, int64_t k) {
  const int64_t within[3] = {0, j, k};
  const double* row = around->field;
  for (int a = 0; a < 3; ++a) {
    row += (around->window[a].low - around->padded[a].low + within[a]) * stride_along(around, a);
  }
  return row;
}

void uslip_copy_window(const uslip_surroundings* around, double* field) {
  const int64_t row = 3 * uslip_range_length(around->window[0]);
  for (int64_t k = 0; k < uslip_range_length(around->window[2]); ++k) {
    for (int64_t j = 0; j < uslip_range_length(around->window[1]); ++j, field += row) {
      memcpy(field, row_of(around, j, k), row * sizeof *field);
    }
  }
}

static double lagrange_weight(const double* places, int64_t count, int64_t sample, double place) {
  double weight = 1;
  for (int64_t other = 0; other < count; ++other) {
    weight *= other == sample ? 1 : (place - places[other]) / (places[sample] - places[other]);
  }
  return weight;
}

/* For the edge that leads from a node up the coordinate. Short axes make do with fewer samples. */
static bend_rule rule_at(const uslip_surroundings* around, int a, int64_t node, double factor) {
  const uslip_range padded = around->padded[a];
  const double* places = around->grid->axes[a].values;
  const int64_t count = uslip_min(CUBIC, uslip_range_length(padded));
  bend_rule rule = {{0}, {0}};
  if (count < 3) {
    return rule;
  }
  const int64_t end = places[padded.low + 1] > places[padded.low] ? node + 1 : node - 1;
  if (end < padded.low || end >= padded.high) {
    return rule;
  }
  const int64_t first = uslip_clamp(uslip_min(node, end) - 1, padded.low, padded.high - count);
  const double middle = (places[node] + places[end]) / 2;
  for (int64_t n = 0; n < count; ++n) {
    const double straight = first + n == node || first + n == end ? 0.5 : 0;
    rule.offsets[n] = (first + n - node) * stride_along(around, a);
    rule.weights[n] = 4 * factor * (lagrange_weight(places + first, count, n, middle) - straight);
  }
  return rule;
}

static inline void apply_rule(const bend_rule* rule, const double* field, float* bend) {
  uslip_pair first_two = {0, 0};
  double third = 0;
#pragma GCC unroll 4
  for (int n = 0; n < CUBIC; ++n) {
    const double* sample = field + rule->offsets[n];
    first_two += rule->weights[n] * (uslip_pair){sample[0], sample[1]};
    third += rule->weights[n] * sample[2];
  }
  const double sums[3] = {first_two[0], first_two[1], third};
  for (int c = 0; c < 3; ++c) {
    bend[c] = fabs(sums[c]) < FLT_MAX ? (float)sums[c] : 0;
  }
}

void uslip_find_bends(const uslip_surroundings* around, double factor, float* bends) {
  const uslip_range* window = around->window;
  bend_rule rules[3][USLIP_BRICK_CELLS + 1];
  int64_t slots[3];
  for (int a = 0; a < 3; ++a) {
    slots[a] = 3 * (int64_t)around->grid->axes[a].coordinate;
    for (int64_t n = 0; n < uslip_range_length(window[a]); ++n) {
      rules[a][n] = rule_at(around, a, window[a].low + n, factor);
    }
  }
  for (int64_t k = 0; k < uslip_range_length(window[2]); ++k) {
    for (int64_t j = 0; j < uslip_range_length(window[1]); ++j) {
      const double* field = row_of(around, j, k);
      for (int64_t i = 0; i < uslip_range_length(window[0]); ++i, field += 3, bends += 9) {
        apply_rule(&rules[0][i], field, bends + slots[0]);
        apply_rule(&rules[1][j], field, bends + slots[1]);
        apply_rule(&rules[2][k], field, bends + slots[2]);
      }
    }
  }
}
