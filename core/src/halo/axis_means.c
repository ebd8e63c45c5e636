/* Each block sums its copies of each point. All processes then share those sums. */
#include "halo/axis_means.h"

#include "base/processes.h"
#include "base/status.h"
#include "domain/collapse.h"

/* One block's copies of one point. */
typedef struct {
  int64_t block;
  uslip_range window[3];
  vec3 place; /* with 0 for the coordinates along which the copies lie */
  vec3 sum;
  double weight;
} share;

/* Says along which coordinates the points of a face are copies. False if they are not, or if the
 * grid does not go all the way round them. */
static bool find_copies(const uslip_domain* domain, const uslip_axis* axis, int64_t index,
                        bool copied[3]) {
  const bool is_centre = domain->is_ball && uslip_is_at_centre(domain->geometry, axis, index);
  if (axis->size == 1 || !(is_centre || uslip_plane_is_on_axis(domain, axis, index))) {
    return false;
  }
  const int side = axis->values[index] > domain->low[axis->coordinate];
  const int around = domain->points ? domain->sides[axis->coordinate][side].around
                                    : uslip_azimuth_of(domain->geometry);
  for (int c = 0; c < 3; ++c) {
    copied[c] = c == around || (is_centre && c == 1);
  }
  return domain->period[around] > 0 || domain->symmetric[around];
}

/* The part of a block's axis that a point stands for. */
static double width_at(const uslip_axis* axis, int64_t index) {
  return axis->size == 1 ? 1
                         : fabs(axis->values[uslip_min(index + 1, axis->size - 1)] -
                                axis->values[uslip_max(index - 1, 0)]);
}

static void add_up(const uslip_grid* grid, uslip_input vector, const bool copied[3], share* own) {
  for (int64_t n = 0; n < uslip_window_nodes(own->window); ++n) {
    const int64_t sample = uslip_sample_in_window(grid, own->window, n);
    double weight = 1;
    for (int64_t a = 0, rest = sample; a < 3; rest /= grid->axes[a++].size) {
      const uslip_axis* axis = &grid->axes[a];
      weight *= copied[axis->coordinate] ? width_at(axis, rest % axis->size) : 1;
      own->place.e[axis->coordinate] =
          copied[axis->coordinate] ? 0 : axis->values[rest % axis->size];
    }
    own->sum = vec3_add(own->sum, vec3_scale(vec3_get(vector, sample), weight));
    own->weight += weight;
  }
}

/* Counts a face's points, and lists them too unless `shares` is null. The centre is no part of the
 * axis. */
static int64_t list_face(const uslip_domain* domain, int64_t block, int face, uslip_input vector,
                         share* shares) {
  const uslip_grid* grid = &domain->grids[block];
  const int64_t plane = face % 2 * (grid->axes[face / 2].size - 1);
  bool copied[3];
  if (!find_copies(domain, &grid->axes[face / 2], plane, copied)) {
    return 0;
  }
  share own = {.block = block};
  int along = face / 2;
  for (int a = 0; a < 3; ++a) {
    own.window[a] = (uslip_range){0, grid->axes[a].size};
    along = a != face / 2 && !copied[grid->axes[a].coordinate] ? a : along;
  }
  own.window[face / 2] = (uslip_range){plane, plane + 1};
  const uslip_range levels = own.window[along];
  int64_t count = 0;
  for (int64_t level = levels.low; level < levels.high; ++level) {
    own.window[along] = (uslip_range){level, level + 1};
    if (along != face / 2 && domain->is_ball &&
        uslip_is_at_centre(domain->geometry, &grid->axes[along], level)) {
      continue;
    }
    if (shares) {
      shares[count] = own;
      add_up(grid, vector, copied, &shares[count]);
    }
    ++count;
  }
  return count;
}

static int64_t list_shares(const uslip_domain* domain, const uslip_output* vectors, share* shares) {
  int64_t count = 0;
  for (int64_t n = 0; n < 6 * domain->local_count; ++n) {
    const uslip_input vector = {vectors[n / 6].data, vectors[n / 6].type};
    count += list_face(domain, domain->first_local + n / 6, (int)(n % 6), vector,
                       shares ? shares + count : NULL);
  }
  return count;
}

/* The turned copies of a wedge or of a meridional plane leave only the part along the axis. */
static vec3 mean_at(const uslip_domain* domain, const share* own, const share* all, int64_t count) {
  const uslip_axis* axes = domain->grids[own->block].axes;
  vec3 sum = {{0, 0, 0}};
  double weight = 0;
  for (const share* other = all; other < all + count; ++other) {
    bool same = true;
    for (int a = 0; a < 3 && same; ++a) {
      const int c = axes[a].coordinate;
      same = fabs(other->place.e[c] - own->place.e[c]) <= axes[a].rounding;
    }
    sum = same ? vec3_add(sum, other->sum) : sum;
    weight += same ? other->weight : 0;
  }
  const vec3 mean = vec3_scale(sum, 1 / weight);
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (uslip_is_periodic_wedge(domain) || (azimuth >= 0 && domain->symmetric[azimuth])) {
    const vec3 axis = uslip_vector_to_world(domain->frame, (vec3){{0, 0, 1}});
    return vec3_scale(axis, vec3_dot(axis, mean));
  }
  return mean;
}

uslip_status uslip_average_on_axis(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, const uslip_output* vectors) {
  int64_t count = list_shares(domain, vectors, NULL);
  share* shares = uslip_pool_take(context, pool, count, sizeof *shares);
  USLIP_TRY(uslip_agree(context, &domain->processes, shares ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  list_shares(domain, vectors, shares);
  USLIP_TRY(
      uslip_unite(context, pool, &domain->processes, sizeof *shares, (void**)&shares, &count));
  for (const share* own = shares; own < shares + count; ++own) {
    if (!uslip_is_local(domain, own->block)) {
      continue;
    }
    const vec3 mean = mean_at(domain, own, shares, count);
    /* A hole beside the axis leaves the copies as they are. */
    for (int64_t n = 0; n < uslip_window_nodes(own->window) && isfinite(vec3_length(mean)); ++n) {
      vec3_set(vectors[own->block - domain->first_local],
               uslip_sample_in_window(&domain->grids[own->block], own->window, n), mean);
    }
  }
  return USLIP_OK;
}
