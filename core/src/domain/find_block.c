/* Which block answers for a point. */
#include "domain/images.h"

typedef struct {
  const uslip_domain* domain;
  vec3 point;
  uslip_image best;
  bool best_covers;
} lookup;

static bool within(uslip_interval interval, double value) {
  return value >= interval.low && value <= interval.high;
}

static void consider(void* data, const uslip_image* image) {
  lookup* query = data;
  const uslip_domain* domain = query->domain;
  bool covers = true;
  for (int c = 0; c < 3; ++c) {
    if (!within(uslip_image_covers(domain, image, c), query->point.e[c])) {
      covers = false;
      if (!within(uslip_axis_bridged_span(uslip_block_axis(domain, image->block, c)),
                  query->point.e[c] - image->shift.e[c])) {
        return;
      }
    }
  }
  const uslip_image* best = &query->best;
  if (best->block < 0 || covers > query->best_covers ||
      (covers == query->best_covers && !uslip_is_finer(domain, best->block, image->block) &&
       (uslip_is_finer(domain, image->block, best->block) || uslip_wins_tie(image, best)))) {
    query->best = *image;
    query->best_covers = covers;
  }
}

int64_t uslip_domain_find_block(const uslip_domain* domain, vec3* coordinates) {
  lookup query = {.domain = domain, .point = *coordinates, .best = {.block = -1}};
  const uslip_box box = uslip_box_at(*coordinates);
  uslip_visit_images(domain, &box, consider, &query);
  *coordinates = vec3_subtract(*coordinates, query.best.shift);
  return query.best.block;
}
