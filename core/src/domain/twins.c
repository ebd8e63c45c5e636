#include "domain/twins.h"

#include "domain/images.h"

typedef struct {
  const uslip_domain* domain;
  int64_t block;
  vec3 place;
  bool found;
} twin_search;

static void note_twin(void* data, const uslip_image* image) {
  twin_search* search = data;
  const uslip_domain* domain = search->domain;
  bool is_twin = image->block < search->block &&
                 domain->refinement[image->block] == domain->refinement[search->block];
  for (int c = 0; c < 3 && is_twin; ++c) {
    const uslip_interval covered = uslip_image_covers(domain, image, c);
    is_twin = image->shift.e[c] == 0 && search->place.e[c] >= covered.low &&
              search->place.e[c] <= covered.high;
  }
  search->found |= is_twin;
}

bool uslip_is_counted_elsewhere(const uslip_domain* domain, int64_t local, int64_t sample) {
  if (!domain->counts_points_once || domain->cell_centred) {
    return false;
  }
  const uslip_grid* grid = &domain->grids[domain->first_local + local];
  int64_t index[3];
  bool is_on_face = false;
  for (int a = 0; a < 3; sample /= grid->axes[a++].size) {
    const int64_t size = grid->axes[a].size;
    index[a] = sample % size;
    is_on_face |= size > 1 && (index[a] == 0 || index[a] == size - 1);
  }
  if (!is_on_face) {
    return false;
  }
  twin_search search = {domain, domain->first_local + local, uslip_grid_coordinates(grid, index),
                        false};
  uslip_box box;
  for (int c = 0; c < 3; ++c) {
    box.along[c] = (uslip_interval){search.place.e[c], search.place.e[c]};
  }
  uslip_visit_images(domain, &box, note_twin, &search);
  return search.found;
}
