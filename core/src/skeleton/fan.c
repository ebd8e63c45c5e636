/* Lines start on a small ring round the null, and the strip between each two is filled with
 * triangles. Where a strip grows too wide, a new line starts in its middle and makes it two. So the
 * surface stays whole however unevenly the lines spread. */
#include "skeleton/fan.h"

#include "base/status.h"

enum {
  /* Where the fan meets another null or grazes a wall, its lines really part. A strip is left torn
   * once it has been split so often in one place. */
  MOST_SPLITS_IN_PLACE = 32,
  SPLITS_BEFORE_GOING_BACK = 10
};

static const double widest_in_steps = 1.5; /* a line's steps are up to a cell long */
static const double least_step = 0.4;      /* in cells at the null */
/* With eigenvalues more unequal than this, lines part so fast that a tear may be false. */
static const double least_evenness = 0.05;

typedef struct {
  uslip_ray ray;
  int64_t at; /* the point up to which the strip is filled */
} border;

typedef struct {
  border sides[2];
  double stuck_at; /* the arc at which its latest run of splits began */
  int splits;      /* in that run */
} strip;

typedef struct {
  uslip_rays* rays;
  uslip_growing_list* triangles;
  double cell_width;
  bool is_uneven;
  uslip_growing_list wide; /* of the strips that wait for a new line */
} weaving;

static double distance(const weaving* fan, int64_t from, int64_t to) {
  const uslip_ray_point* points = uslip_ray_points(fan->rays);
  return vec3_length(vec3_subtract(points[from].position, points[to].position));
}

static uslip_ray_point middle_of(const weaving* fan, const strip* band) {
  const uslip_ray_point a = uslip_ray_points(fan->rays)[band->sides[0].at];
  const uslip_ray_point b = uslip_ray_points(fan->rays)[band->sides[1].at];
  return (uslip_ray_point){vec3_scale(vec3_add(a.position, b.position), 0.5), (a.arc + b.arc) / 2};
}

static double widest_for(const weaving* fan, const strip* band) {
  double step = least_step * fan->cell_width;
  for (const border* side = band->sides; side < band->sides + 2; ++side) {
    step = fmax(step, distance(fan, side->at, uslip_max(side->at - 1, side->ray.first)));
    step = fmax(step, distance(fan, side->at, uslip_min(side->at + 1, side->ray.last)));
  }
  return widest_in_steps * step;
}

static uslip_status add_triangle(const weaving* fan, int64_t a, int64_t b, int64_t c) {
  uslip_triangle* added =
      uslip_append(fan->rays->context, &fan->rays->pool, fan->triangles, 1, sizeof *added);
  USLIP_NEED(added);
  *added = (uslip_triangle){{a, b, c}};
  return USLIP_OK;
}

/* Each triangle takes the next point of the side that keeps the strip narrower. It stops at the end
 * of the strip, or where that would grow too wide. */
static uslip_status advance(weaving* fan, strip* band, bool* is_too_wide) {
  for (;;) {
    double widths[2];
    bool is_cut = false;
    for (int n = 0; n < 2; ++n) {
      const border* side = &band->sides[n];
      const bool has_ended = side->at == side->ray.last;
      widths[n] = has_ended ? INFINITY : distance(fan, side->at + 1, band->sides[!n].at);
      is_cut |= has_ended && side->ray.is_cut;
    }
    const int ahead = widths[1] < widths[0];
    if (!(widths[ahead] <= widest_for(fan, band))) {
      fan->rays->is_incomplete |= is_cut;
      *is_too_wide = !is_cut && isfinite(widths[ahead]);
      return USLIP_OK;
    }
    USLIP_TRY(add_triangle(fan, band->sides[1].at, band->sides[0].at, band->sides[ahead].at + 1));
    ++band->sides[ahead].at;
  }
}

/* A strip that gets no further after several splits goes back to its start, and is split there. The
 * new lines then close in on the one at which the others part. */
static uslip_status fill(weaving* fan, strip start) {
  const int64_t triangles = fan->triangles->count;
  strip band = start;
  bool is_too_wide = false;
  USLIP_TRY(advance(fan, &band, &is_too_wide));
  if (!is_too_wide) {
    return USLIP_OK;
  }
  const double reached = middle_of(fan, &band).arc;
  if (reached > start.stuck_at + widest_for(fan, &band) / 2) {
    band.stuck_at = reached;
    band.splits = 0;
  } else if (start.splits == MOST_SPLITS_IN_PLACE) {
    fan->rays->is_incomplete |= fan->is_uneven;
    return USLIP_OK;
  } else if (start.splits >= SPLITS_BEFORE_GOING_BACK) {
    fan->triangles->count = triangles;
    band = start;
  }
  ++band.splits;
  strip* waiting = uslip_append(fan->rays->context, &fan->rays->pool, &fan->wide, 1, sizeof band);
  USLIP_NEED(waiting);
  *waiting = band;
  return USLIP_OK;
}

/* The new line starts on the strip's last edge. A triangle of no area leaves no crack there. */
static uslip_status split(weaving* fan, strip band, uslip_ray ray) {
  if (ray.is_outside) {
    return USLIP_OK;
  }
  USLIP_TRY(add_triangle(fan, band.sides[1].at, band.sides[0].at, ray.first));
  for (int side = 0; side < 2; ++side) {
    strip half = band;
    half.sides[!side] = (border){ray, ray.first};
    USLIP_TRY(fill(fan, half));
  }
  return USLIP_OK;
}

static uslip_status split_wide_strips(weaving* fan) {
  uslip_rays* rays = fan->rays;
  const strip* bands = fan->wide.items;
  const int64_t count = fan->wide.count;
  fan->wide = (uslip_growing_list){0};
  uslip_ray_point* seeds = uslip_pool_take(rays->context, &rays->pool, count, sizeof *seeds);
  USLIP_NEED(seeds);
  uslip_ray* traced = uslip_pool_take(rays->context, &rays->pool, count, sizeof *traced);
  USLIP_NEED(traced);
  for (int64_t n = 0; n < count; ++n) {
    seeds[n] = middle_of(fan, &bands[n]);
  }
  USLIP_TRY(uslip_trace_rays(rays, seeds, count, traced));
  for (int64_t n = 0; n < count; ++n) {
    USLIP_TRY(split(fan, bands[n], traced[n]));
  }
  return USLIP_OK;
}

static uslip_status start_ring(weaving* fan, const uslip_null* null) {
  uslip_rays* rays = fan->rays;
  const vec3 centre = vec3_get((uslip_input){null->position, USLIP_FLOAT64}, 0);
  const vec3 major = vec3_get((uslip_input){null->fan[0], USLIP_FLOAT64}, 0);
  const vec3 across =
      vec3_cross(vec3_get((uslip_input){null->fan_normal, USLIP_FLOAT64}, 0), major);
  const double radius = USLIP_START_RADIUS * fan->cell_width;
  uslip_ray_point seeds[USLIP_RING];
  for (int n = 0; n < USLIP_RING; ++n) {
    const double angle = 2 * USLIP_PI * n / USLIP_RING;
    const vec3 way = vec3_add(vec3_scale(major, cos(angle)), vec3_scale(across, sin(angle)));
    seeds[n] = (uslip_ray_point){vec3_add(centre, vec3_scale(way, radius)), radius};
  }
  const int64_t hub = rays->points.count;
  uslip_ray_point* point =
      uslip_append(rays->context, &rays->pool, &rays->points, 1, sizeof *point);
  USLIP_NEED(point);
  *point = (uslip_ray_point){centre, 0};
  uslip_ray ring[USLIP_RING];
  USLIP_TRY(uslip_trace_rays(rays, seeds, USLIP_RING, ring));
  for (int n = 0; n < USLIP_RING; ++n) {
    const uslip_ray a = ring[n];
    const uslip_ray b = ring[(n + 1) % USLIP_RING];
    if (uslip_starts_beside(rays, a, centre, radius) &&
        uslip_starts_beside(rays, b, centre, radius)) {
      USLIP_TRY(add_triangle(fan, hub, a.first, b.first));
      USLIP_TRY(fill(fan, (strip){{{a, a.first}, {b, b.first}}, 0, 0}));
    }
  }
  return USLIP_OK;
}

uslip_status uslip_trace_fan(uslip_rays* rays, const uslip_null* null, double cell_width,
                             uslip_growing_list* triangles) {
  weaving fan = {.rays = rays, .triangles = triangles, .cell_width = cell_width};
  fan.is_uneven = null->eigenvalues[2] / null->eigenvalues[1] < least_evenness;
  USLIP_TRY(start_ring(&fan, null));
  for (int64_t lines = USLIP_RING; fan.wide.count > 0;) {
    const int64_t points_per_line = rays->points.count / lines;
    lines += fan.wide.count;
    if (lines * points_per_line > rays->most_points) {
      rays->is_incomplete = true;
      break;
    }
    USLIP_TRY(split_wide_strips(&fan));
  }
  return USLIP_OK;
}
