#include "filters/inherit.h"

#include "domain/axis.h"
#include "filters/sampling_doubts.h"
#include "geometry/axis_order.h"

#include <string.h>

/* Lengths may have been saved with six digits, or resampled a little inside their bounds. */
static const double SAME_LENGTH = 2e-5;

static void include_point(double bounds[6], int axis, double value) {
  bounds[2 * axis] = fmin(bounds[2 * axis], value);
  bounds[2 * axis + 1] = fmax(bounds[2 * axis + 1], value);
}

static uslip_status include_leaf(uslip_run* run, const uslip_leaf* leaf, double bounds[6]) {
  if (!isnan(leaf->bounds[0])) {
    for (int n = 0; n < 6; ++n) {
      include_point(bounds, n / 2, leaf->bounds[n]);
    }
    return USLIP_OK;
  }
  uslip_block block;
  USLIP_TRY(uslip_leaf_block(run->context, &run->scratch, leaf, &block));
  for (int axis = 0; axis < 3; ++axis) {
    const bool listed = block.points.data != NULL;
    for (int64_t n = 0; n < (listed ? leaf->point_count : block.size[axis]); ++n) {
      include_point(bounds, uslip_listed_coordinate(&block, axis),
                    listed ? uslip_get(block.points, 3 * n + axis) : block.axes[axis][n]);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_find_bounds(uslip_run* run, const uslip_dataset* data, double bounds[6]) {
  for (int n = 0; n < 6; ++n) {
    bounds[n] = n % 2 ? -INFINITY : INFINITY;
  }
  uslip_status status = USLIP_OK;
  for (int64_t n = 0; n < data->leaf_count && status == USLIP_OK; ++n) {
    status = include_leaf(run, &data->leaves[n], bounds);
  }
  for (int n = 0; n < 6; ++n) {
    const double sign = n % 2 ? 1 : -1;
    bounds[n] = sign * uslip_largest_of_all(run->processes, sign * bounds[n]);
  }
  return uslip_together(run, status);
}

/* Whether the first box lies within the second. */
static bool is_within(const double inner[6], const double outer[6]) {
  double size = 0;
  for (int axis = 0; axis < 3; ++axis) {
    size = fmax(size, outer[2 * axis + 1] - outer[2 * axis]);
  }
  bool within = true;
  for (int n = 0; n < 6; ++n) {
    const double beyond = n % 2 ? inner[n] - outer[n] : outer[n] - inner[n];
    within &= beyond <= SAME_LENGTH / 4 * (size + fabs(outer[n]));
  }
  return within;
}

bool uslip_same_bounds(const double a[6], const double b[6]) {
  return is_within(a, b) && is_within(b, a);
}

static uslip_axis_measure measure_coordinate(const uslip_domain* domain, int coordinate) {
  double spacing = INFINITY;
  for (int64_t block = domain->first_local; uslip_is_local(domain, block); ++block) {
    const uslip_axis* axis = uslip_block_axis(domain, block, coordinate);
    const int64_t cells = uslip_max(1, axis->size - !domain->cell_centred);
    spacing = fmin(spacing, (axis->edges[1] - axis->edges[0]) / (double)cells);
  }
  const double* edges = domain->edges[coordinate];
  return (uslip_axis_measure){coordinate, edges[1] - edges[0],
                              uslip_least_of_all(&domain->processes, spacing)};
}

/* The coordinates of a curvilinear grid are indices, so its first block's edge gives it a size. */
static double mean_step(const uslip_domain* domain, int a) {
  const uslip_grid* grid = domain->grids;
  const int64_t steps = grid->axes[a].size - 1;
  const int64_t stride = uslip_grid_sample(grid, a == 0, a == 1, a == 2);
  const bool is_ours = domain->owners[0] == domain->processes.rank;
  double step = 0;
  for (int64_t n = 0; n < steps && is_ours; ++n) {
    const vec3 from = vec3_get(grid->points, n * stride);
    step +=
        vec3_length(vec3_subtract(vec3_get(grid->points, (n + 1) * stride), from)) / (double)steps;
  }
  return uslip_largest_of_all(&domain->processes, step);
}

void uslip_measure_axes(const uslip_domain* domain, uslip_axis_measure axes[3]) {
  for (int a = 0; a < 3; ++a) {
    axes[a] = measure_coordinate(domain, domain->grids->axes[a].coordinate);
    const double scale = domain->geometry == USLIP_CURVILINEAR ? mean_step(domain, a) : 1;
    axes[a].span *= scale;
    axes[a].spacing *= scale;
  }
}

static bool same_length(double a, double b) {
  return fabs(a - b) <= SAME_LENGTH * fmax(a, b);
}

/* A damaged record may hold any number. */
static int coordinate_of(uslip_axis_measure axis) {
  return (int)uslip_clamp(uslip_to_integer(axis.coordinate), 0, 2);
}

/* Whether the record is of a box whose coordinates were x, y and z. */
static bool was_upright(const uslip_record* before) {
  bool upright = before->geometry == USLIP_CARTESIAN;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis_measure axis = before->axes[a];
    const int c = coordinate_of(axis);
    upright &=
        axis.span == 0 || same_length(axis.span, before->bounds[2 * c + 1] - before->bounds[2 * c]);
  }
  return upright;
}

/* The record does not say how a box stood, unless it was upright. */
static bool is_turn_known(const uslip_mesh_history* history) {
  const uslip_motion* motion = history->motion;
  return motion->is_whole && (!motion->turns || was_upright(&history->before->record));
}

/* Transform lists its points, takes a rate's label, and keeps the order in which axes are stored.
 */
static bool follows_storage(const uslip_mesh_history* history) {
  return history->has_points && !history->before->is_label && !is_turn_known(history);
}

/* How nearly a box's present coordinate runs along what has become of a former one. */
static double alignment(const uslip_mesh_history* history, int from, int to) {
  const vec3 former = vec3_unit(history->motion->moved.unit[from]);
  return fabs(uslip_vector_to_frame(history->domain->frame, former).e[to]);
}

/* The coordinate of an upright box that has become a present one, by the best of all pairings. */
static int turned_from(const uslip_mesh_history* history, int to) {
  static const int pairings[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                     {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
  int best = 0;
  double fits[6] = {0};
  for (int n = 0; n < 6; ++n) {
    for (int c = 0; c < 3; ++c) {
      fits[n] += alignment(history, pairings[n][c], c);
    }
    best = fits[n] > fits[best] ? n : best;
  }
  return pairings[best][to];
}

static uslip_axis_measure recorded_axis(const uslip_record* before, int coordinate) {
  if (!uslip_has_axes(before)) { /* but the bounds of a box say nearly as much */
    const double* ends = &before->bounds[2 * coordinate];
    const bool is_length = before->geometry == USLIP_CARTESIAN ||
                           (before->geometry == USLIP_CYLINDRICAL && coordinate == 2);
    return (uslip_axis_measure){coordinate, is_length ? ends[1] - ends[0] : 0, 0};
  }
  const uslip_axis_measure* axes = before->axes;
  return axes[axes[0].coordinate == coordinate ? 0 : axes[1].coordinate == coordinate ? 1 : 2];
}

/* The recorded axis that has become one of the present ones. Only a box's coordinates change places
 * in a turn. An axis that resampling has crossed at a slant has no span. */
static uslip_axis_measure former_axis(const uslip_mesh_history* history, const uslip_record* now,
                                      int a) {
  const uslip_record* before = &history->before->record;
  const int to = (int)now->axes[a].coordinate;
  if (before->geometry != USLIP_CARTESIAN || history->domain->geometry != USLIP_CARTESIAN) {
    return recorded_axis(before, to);
  }
  if (follows_storage(history)) {
    return uslip_has_axes(before) ? before->axes[a] : recorded_axis(before, a);
  }
  if (!was_upright(before)) {
    return recorded_axis(before, to);
  }
  const int from = turned_from(history, to);
  const bool is_parallel = history->has_points || alignment(history, from, to) > 1 - 1e-9;
  return is_parallel ? recorded_axis(before, from) : (uslip_axis_measure){from, 0, 0};
}

/* A mirror gives a curl the wrong sign, which matters only if the voltage is made from one. */
static bool is_distorted(const uslip_mesh_history* history) {
  const uslip_record* before = &history->before->record;
  return history->motion->scales ||
         (history->motion->mirrors && (before->curl_b[0] || before->non_ideal[0]));
}

/* A quarter turn can leave the bounds as they were, and yet move a period to another axis. */
bool uslip_is_unchanged(const uslip_mesh_history* history, const double bounds[6]) {
  const uslip_record* before = &history->before->record;
  const bool has_period =
      before->period[0] != 0 || before->period[1] != 0 || before->period[2] != 0;
  const uslip_motion* motion = history->motion;
  return uslip_same_bounds(before->bounds, bounds) && !is_distorted(history) &&
         !(has_period && (motion->turns || motion->is_hidden || history->has_points));
}

static bool is_angle(uslip_geometry geometry, int coordinate) {
  return coordinate == uslip_azimuth_of(geometry) ||
         (geometry == USLIP_SPHERICAL && coordinate == 1);
}

/* Whether a grid unit is as long as it was. Unless the motion settles that, the mesh must have kept
 * some length, or its place. So must one that lists its points, which any filter may have moved. */
static bool keeps_its_scale(const uslip_mesh_history* history, const uslip_record* now) {
  const bool is_rigid = history->motion->is_scale_known || history->before->is_label;
  if (is_distorted(history) || (is_rigid && !history->has_points)) {
    return !is_distorted(history);
  }
  const uslip_record* before = &history->before->record;
  const uslip_geometry geometry = history->domain->geometry;
  bool scaled = false;
  bool kept_a_length = false;
  for (int a = 0; a < 3 && geometry == before->geometry; ++a) {
    const uslip_axis_measure was = former_axis(history, now, a);
    const uslip_axis_measure is = now->axes[a];
    if (was.span > 0 && is.span > 0 && !is_angle(geometry, (int)is.coordinate)) {
      const bool same_cells =
          was.spacing > 0 && same_length(was.span / was.spacing, is.span / is.spacing);
      scaled |= history->has_points && !same_length(was.span, is.span) &&
                !same_length(was.spacing, is.spacing) && (same_cells || is.span > was.span);
      kept_a_length |= same_length(was.span, is.span) || same_length(was.spacing, is.spacing);
    }
  }
  const bool only_cut =
      is_within(now->bounds, before->bounds) && (is_rigid || !history->has_points);
  return !scaled && (kept_a_length || only_cut || uslip_same_bounds(now->bounds, before->bounds));
}

static void inherit_units(const uslip_mesh_history* history, uslip_record* record,
                          uslip_sentences* losses) {
  const uslip_record* before = &history->before->record;
  if (keeps_its_scale(history, record)) {
    record->units = before->units;
    memcpy(record->resistivity, before->resistivity, USLIP_NAME_SIZE);
    memcpy(record->curl_b, before->curl_b, USLIP_NAME_SIZE);
    memcpy(record->non_ideal, before->non_ideal, USLIP_NAME_SIZE);
  } else if (history->rate) {
    uslip_add_sentence(
        losses,
        "The grid was scaled or reshaped after USlip, so '%s' and its units no longer "
        "fit it. Integrals along lines are over grid length, for a resistivity of 1. "
        "Change the grid first, then apply USlip.",
        history->rate);
  } else if (history->needs_scales && before->units.system != USLIP_SCALED) {
    uslip_add_sentence(losses,
                       "The grid was scaled or reshaped after USlip, so its units no longer fit "
                       "it. Results are in grid units. Change the grid first, then apply USlip.");
  }
}

/* Half an axis, scaled by two, is as long as the whole was. */
static bool is_stretched(const uslip_mesh_history* history, uslip_axis_measure was,
                         uslip_axis_measure is) {
  if (history->motion->is_whole && was_upright(&history->before->record)) {
    return !same_length(vec3_length(history->motion->moved.unit[coordinate_of(was)]), 1);
  }
  return history->motion->scales && !same_length(was.spacing, is.spacing);
}

static void inherit_along(const uslip_mesh_history* history, int a, uslip_record* record,
                          uslip_sentences* losses) {
  const uslip_record* before = &history->before->record;
  const uslip_geometry geometry = history->domain->geometry;
  const uslip_axis_measure was = former_axis(history, record, a);
  const uslip_axis_measure is = record->axes[a];
  const int from = coordinate_of(was);
  const int to = (int)is.coordinate;
  const bool is_flat = history->domain->symmetric[to];
  const bool is_whole = same_length(was.span, is.span) && !is_stretched(history, was, is);
  if (geometry == before->geometry && is_whole) {
    record->period[to] = before->period[from];
    record->periodic[to] = before->periodic[from];
  } else if (is_flat && was.span > 1.5 * fmax(is.span, was.spacing) && !history->is_surface) {
    uslip_note_cut_plane(geometry, to, losses);
  } else if (before->periodic[from] && !is_flat) {
    uslip_add_sentence(
        losses,
        "The grid was periodic along %s, but it has been cropped or changed there, so "
        "it now has walls. To keep the period, keep that axis whole.",
        uslip_coordinate_name(before->geometry, from));
  }
}

/* Whether a turn could have moved a period to another axis of the same length. */
static bool has_twin_axes(const uslip_record* before) {
  bool found = false;
  for (int c = 0; c < 3 && before->geometry == USLIP_CARTESIAN; ++c) {
    const int next = (c + 1) % 3;
    found |= before->periodic[c] != before->periodic[next] &&
             same_length(recorded_axis(before, c).span, recorded_axis(before, next).span);
  }
  return found;
}

static void note_doubts(const uslip_mesh_history* history, uslip_sentences* losses) {
  const uslip_record* before = &history->before->record;
  const uslip_motion* motion = history->motion;
  if ((motion->is_hidden || motion->turns) && !is_turn_known(history) && uslip_has_axes(before) &&
      (!history->has_points || history->is_resampled) && has_twin_axes(before)) {
    uslip_add_sentence(losses,
                       "If the grid was turned before it was resampled or rebuilt, a period "
                       "may now be on the wrong axis. Apply USlip again, with its periods.");
  }
  if (motion->is_hidden && !motion->is_scale_known && history->is_resampled && history->rate &&
      before->units.system != USLIP_SCALED) {
    uslip_add_sentence(losses,
                       "If the grid was scaled before it was resampled, the units of '%s' are "
                       "wrong. Resample first, or apply USlip last.",
                       history->rate);
  }
}

void uslip_inherit(const uslip_run* run, const uslip_mesh_history* history, uslip_record* record) {
  uslip_sentences losses = {0};
  memcpy(record->field, history->before->record.field, USLIP_NAME_SIZE);
  inherit_units(history, record, &losses);
  for (int a = 0; a < 3; ++a) {
    inherit_along(history, a, record, &losses);
  }
  if (!losses.text[0]) {
    note_doubts(history, &losses);
  }
  uslip_warn_in_sentences(run, &losses);
}
