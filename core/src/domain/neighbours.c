/* An axis is continued by a walk away from the block's face. At each stop the walk looks at the
 * blocks ahead. It follows the samples of one that lines up with its own block, and otherwise keeps
 * its own spacing for as long as any block covers the way. */
#include "domain/neighbours.h"

#include "base/parallel.h"
#include "base/status.h"
#include "domain/images.h"

/* A walk away from one face of a block. */
typedef struct {
  const uslip_domain* domain;
  int64_t block;
  const uslip_axis* axis;
  double heading; /* 1 towards higher coordinates, -1 towards lower */
  double at;
  double edge; /* where the mesh that holds that place ends; NaN if the place is not a sample */
  double spacing;
  double growth; /* of the spacing, from one step to the next */

  /* What the images around the current place offer. */
  uslip_image aligned;
  int64_t aligned_index; /* of its nearest sample ahead */
  double aligned_distance;
  double covered_distance; /* how far ahead any image that holds the next step reaches */

  double* values;
  int step;
  int64_t count;
  int64_t most;
  double limit;
} walk;

/* Whether an image lies over the face, and if so whether it has the same samples across it. */
static bool faces(const walk* path, const uslip_image* image, int coordinate, bool* aligned) {
  const uslip_axis* own = uslip_block_axis(path->domain, path->block, coordinate);
  const uslip_axis* other = uslip_block_axis(path->domain, image->block, coordinate);
  const double shift = image->shift.e[coordinate];
  const uslip_interval covered = uslip_image_covers(path->domain, image, coordinate);
  const uslip_interval shared = {fmax(covered.low, own->edges[0] - own->rounding),
                                 fmin(covered.high, own->edges[1] + own->rounding)};
  const bool solid = own->edges[1] > own->edges[0] && other->edges[1] > other->edges[0];
  if (path->domain->symmetric[coordinate]) {
    return true;
  }
  if (shared.high - shared.low < (solid ? 2 * (own->rounding + other->rounding) : 0)) {
    return false;
  }
  const uslip_interval unshifted = {shared.low - shift, shared.high - shift};
  *aligned &= uslip_range_length(uslip_indices_within(own->values, own->size, shared)) ==
              uslip_range_length(uslip_indices_within(other->values, other->size, unshifted));
  return true;
}

static void consider_samples(walk* path, const uslip_image* image) {
  const int coordinate = path->axis->coordinate;
  const uslip_axis* other = uslip_block_axis(path->domain, image->block, coordinate);
  const double at = path->at - image->shift.e[coordinate];
  const double past = at + path->heading * fmax(path->axis->rounding, other->rounding);
  const bool forwards = uslip_axis_descends(other) == (path->heading < 0);
  const int64_t index = uslip_count_before(other->values, other->size, past) - !forwards;
  if (index < 0 || index >= other->size) {
    return;
  }
  const int near_end = path->heading < 0;
  const double gap = path->heading * (other->edges[near_end] - at);
  const double distance = path->heading * (other->values[index] - at);
  const double widest =
      USLIP_WIDEST_GAP * fmax(path->spacing, uslip_axis_end_spacing(other, near_end));
  const bool is_nearest =
      distance < path->aligned_distance ||
      (distance == path->aligned_distance && uslip_wins_tie(image, &path->aligned));
  if (gap <= widest && is_nearest) {
    path->aligned = *image;
    path->aligned_index = index;
    path->aligned_distance = distance;
  }
}

static void consider(void* data, const uslip_image* image) {
  walk* path = data;
  const int coordinate = path->axis->coordinate;
  const uslip_interval covered = uslip_image_covers(path->domain, image, coordinate);
  const double reach = path->heading > 0 ? covered.high - path->at : path->at - covered.low;
  bool aligned = true;
  if (reach < 2 * path->axis->rounding || !faces(path, image, (coordinate + 1) % 3, &aligned) ||
      !faces(path, image, (coordinate + 2) % 3, &aligned)) {
    return;
  }
  if (aligned) {
    consider_samples(path, image);
  }
  const double next = path->at + path->heading * path->spacing * path->growth;
  if (next >= covered.low && next <= covered.high) {
    path->covered_distance = fmax(path->covered_distance, reach);
  }
}

/* Looks over the face, less a share of its width on each side. */
static void look_over(walk* path, double share) {
  uslip_box box;
  for (int c = 0; c < 3; ++c) {
    const uslip_axis* axis = uslip_block_axis(path->domain, path->block, c);
    const double inset = path->domain->symmetric[c] ? 0 : share * (axis->edges[1] - axis->edges[0]);
    box.along[c] = (uslip_interval){axis->edges[0] + inset, axis->edges[1] - inset};
  }
  const double ahead = path->at + path->heading * USLIP_WIDEST_GAP * path->spacing;
  box.along[path->axis->coordinate] = uslip_interval_between(path->at, ahead);
  path->aligned_distance = INFINITY;
  path->covered_distance = 0;
  uslip_visit_images(path->domain, &box, consider, path);
}

/* The middle of the face comes first, to spare the search the blocks that only touch an edge. */
static void look_around(walk* path) {
  look_over(path, 0.25);
  if (path->aligned_distance == INFINITY && path->covered_distance == 0) {
    look_over(path, 0);
  }
}

static bool advance(walk* path, double value) {
  if (path->count == path->most || path->heading * (value - path->limit) >= 0) {
    path->most = path->count;
    return false;
  }
  if (path->values) {
    path->values[path->step * path->count] = value;
  }
  ++path->count;
  path->spacing = fabs(value - path->at);
  path->at = value;
  return true;
}

/* A cell that is missing between two blocks keeps its place, or the spacing would jump. Only at a
 * seam that the whole domain leaves open is there no such place. */
static void cross_missing_cell(walk* path, double far_edge) {
  const uslip_domain* domain = path->domain;
  const int c = path->axis->coordinate;
  if (domain->cell_centred && path->heading * (far_edge - path->edge) > path->spacing / 4) {
    const double centre = (path->edge + far_edge) / 2;
    const double first = domain->low[c] - path->spacing / 4;
    const double period = domain->period[c];
    const double turns = period > 0 ? floor((centre - first) / period) : 0;
    if (centre - turns * period <= domain->high[c] + path->spacing / 4) {
      advance(path, centre);
    }
  }
}

static void follow_aligned(walk* path) {
  const int coordinate = path->axis->coordinate;
  const uslip_axis* other = uslip_block_axis(path->domain, path->aligned.block, coordinate);
  const int step = uslip_axis_descends(other) == (path->heading < 0) ? 1 : -1;
  const double shift = path->aligned.shift.e[coordinate];
  cross_missing_cell(path, other->edges[path->heading < 0] + shift);
  path->edge = other->edges[path->heading > 0] + shift;
  int64_t index = path->aligned_index;
  while (index >= 0 && index < other->size && advance(path, other->values[index] + shift)) {
    index += step;
  }
}

static void follow_own_spacing(walk* path) {
  const double start = path->at;
  path->edge = NAN;
  double next = start + path->heading * path->spacing * path->growth;
  while (advance(path, next)) {
    next += path->heading * path->spacing * path->growth;
    if (fabs(next - start) > path->covered_distance) {
      break;
    }
  }
}

/* The last spacing over the one before it, so that a geometric axis stays geometric. */
static double growth_at(const uslip_axis* axis, int64_t end, int step) {
  if (axis->size < 3) {
    return 1;
  }
  const double* last = &axis->values[end];
  const double growth = (last[0] - last[-step]) / (last[-step] - last[-2 * step]);
  return fabs(growth - 1) < 1e-4 ? 1 : fmax(0.9, fmin(growth, 1.25));
}

int64_t uslip_continue_axis(const uslip_domain* domain, int64_t block, int axis, int step,
                            int64_t most, double distance, double* values) {
  const uslip_axis* own = &domain->grids[block].axes[axis];
  const int64_t end = step > 0 ? own->size - 1 : 0;
  const double heading = uslip_axis_descends(own) ? -step : step;
  walk path = {.domain = domain,
               .block = block,
               .axis = own,
               .heading = heading,
               .at = own->values[end],
               .edge = own->edges[heading > 0],
               .spacing = uslip_axis_end_spacing(own, heading > 0),
               .growth = most <= USLIP_MARGIN ? growth_at(own, end, step) : 1,
               .values = values,
               .step = step,
               .most = domain->symmetric[own->coordinate] ? 0 : most,
               .limit = own->values[end] + heading * distance};
  while (path.count < path.most) {
    look_around(&path);
    if (path.aligned_distance < INFINITY) {
      follow_aligned(&path);
    } else if (path.covered_distance > 0 && path.spacing > 0) {
      follow_own_spacing(&path);
    } else {
      break;
    }
  }
  return path.count;
}

bool uslip_falls_short(const uslip_domain* domain, const uslip_axis* axis, uslip_range range,
                       int needed) {
  const int c = axis->coordinate;
  if (uslip_range_length(range) >= needed || domain->symmetric[c]) {
    return false;
  }
  /* The centres of finer cells lie nearer to the walls, by less than one of these cells in all. */
  const double spacing = fmax(uslip_axis_end_spacing(axis, 0), uslip_axis_end_spacing(axis, 1));
  const double slack = (domain->cell_centred ? 0.99 * spacing : 0) + 2 * axis->rounding;
  const double span = fabs(axis->values[range.high - 1] - axis->values[range.low]);
  return span + slack < domain->high[c] - domain->low[c];
}

/* The samples in one period, if the axis alone spans the domain. A wedge has no such cycle, since
 * the vectors in its copies are not the stored ones. */
static int64_t cycle_of(const uslip_domain* domain, const uslip_axis* axis) {
  const int c = axis->coordinate;
  const uslip_interval span = uslip_axis_span(axis);
  const bool turns = c == uslip_azimuth_of(domain->geometry) && uslip_is_periodic_wedge(domain);
  const bool reaches_both_ends =
      span.low <= domain->low[c] + axis->rounding && span.high >= domain->high[c] - axis->rounding;
  /* Another block may lie across the seam, and so reach farther. */
  const bool closes = span.high - span.low >= domain->period[c] - axis->rounding;
  if (domain->period[c] == 0 || turns || !(reaches_both_ends || closes)) {
    return 0;
  }
  const double heading = uslip_axis_descends(axis) ? -1 : 1;
  return uslip_count_before(axis->values, axis->size,
                            axis->values[0] + heading * (domain->period[c] - axis->rounding));
}

void uslip_wrap_margins(uslip_axis* axis, double period, double* values) {
  const double turn = uslip_axis_descends(axis) ? -period : period;
  for (int64_t n = 0; n < USLIP_MARGIN; ++n) {
    values[axis->size + n] = values[axis->size + n - axis->cycle] + turn;
    values[-1 - n] = values[axis->cycle - 1 - n] - turn;
  }
  axis->known = (uslip_range){-USLIP_MARGIN, axis->size + USLIP_MARGIN};
}

static void link_block(uslip_domain* domain, int64_t block) {
  for (int a = 0; a < 3; ++a) {
    uslip_axis* axis = &domain->grids[block].axes[a];
    double* values = (double*)axis->values; /* the domain's own memory, with room for margins */
    axis->cycle = cycle_of(domain, axis);
    if (axis->cycle > 0) {
      uslip_wrap_margins(axis, domain->period[axis->coordinate], values);
    } else {
      axis->known.low =
          -uslip_continue_axis(domain, block, a, -1, USLIP_MARGIN, INFINITY, values - 1);
      axis->known.high = axis->size + uslip_continue_axis(domain, block, a, 1, USLIP_MARGIN,
                                                          INFINITY, values + axis->size);
    }
  }
}

static uslip_status link_own(uslip_context* context, void* data, int64_t index, int worker) {
  (void)context, (void)worker;
  uslip_domain* domain = data;
  link_block(domain, domain->first_local + index);
  return USLIP_OK;
}

static uslip_status link_all(uslip_context* context, void* domain) {
  const int64_t count = ((const uslip_domain*)domain)->local_count;
  return uslip_parallel_for(context, (uslip_stage){0, 0}, count, link_own, domain);
}

uslip_status uslip_link_neighbours(uslip_context* context, uslip_domain* domain) {
  USLIP_TRY(uslip_meet_neighbours(context, domain));
  USLIP_TRY(uslip_explore(context, domain, link_all, domain));
  return uslip_renew_grids(context, domain);
}
