/* The seeds' bounding box is divided into up to 64^3 boxes, which are visited along Morton's curve.
 */
#include "trace/seed_order.h"

#include "sample/landmarks.h"

enum {
  MOST_BITS = 6,  /* of each coordinate */
  SURVEYED = 4093 /* seeds that set the box; a prime, to cut across rows of any length */
};

typedef struct {
  vec3 low;
  vec3 density;
  double last;
  int32_t spread[1 << MOST_BITS]; /* each number, with two zeros between its bits */
} boxes;

static boxes divide_space(uslip_input seeds, int64_t count, int bits) {
  boxes result = {.low = {{INFINITY, INFINITY, INFINITY}}, .last = (1 << bits) - 1};
  vec3 high = vec3_scale(result.low, -1);
  for (int64_t i = 0; i < uslip_min(count, SURVEYED); ++i) {
    uslip_widen_box(&result.low, &high,
                    vec3_get(seeds, count > SURVEYED ? i * count / SURVEYED : i));
  }
  for (int c = 0; c < 3; ++c) {
    result.density.e[c] =
        high.e[c] > result.low.e[c] ? (1 << bits) / (high.e[c] - result.low.e[c]) : 0;
  }
  for (int number = 1; number < 1 << MOST_BITS; ++number) {
    result.spread[number] = result.spread[number / 2] << 3 | number % 2;
  }
  return result;
}

static int32_t box_of(const boxes* space, vec3 seed) {
  int32_t box = 0;
  for (int c = 0; c < 3; ++c) {
    const double place = (seed.e[c] - space->low.e[c]) * space->density.e[c];
    box |= space->spread[(int)(place > 0 ? (place < space->last ? place : space->last) : 0)] << c;
  }
  return box;
}

/* A counting sort by Morton's code. */
int64_t* uslip_order_seeds(uslip_context* context, uslip_pool* pool, uslip_input seeds,
                           int64_t count) {
  int bits = 0;
  while (bits < MOST_BITS && count >> (3 * bits) > 0) {
    ++bits;
  }
  const int64_t box_count = (int64_t)1 << (3 * bits);
  int64_t* order = uslip_pool_take(context, pool, count, sizeof *order);
  int64_t* starts =
      order ? uslip_pool_take_zeroed(context, pool, box_count + 1, sizeof *starts) : NULL;
  if (!starts) {
    return NULL;
  }
  const boxes space = divide_space(seeds, count, bits);
  for (int64_t i = 0; i < count; ++i) {
    ++starts[box_of(&space, vec3_get(seeds, i)) + 1];
  }
  for (int64_t box = 0; box < box_count; ++box) {
    starts[box + 1] += starts[box];
  }
  for (int64_t i = 0; i < count; ++i) {
    order[starts[box_of(&space, vec3_get(seeds, i))]++] = i;
  }
  return order;
}
