/* Each input's gradient across the polar axis is fitted to the rings around it. Those gradients
 * fill a needle: a Cartesian grid, three samples wide and very thin, that lies along the axis. The
 * ordinary sweep through the needle then gives every result there, so no formula is written twice.
 *
 * The rings within reach of the axis need the first pass on it, so that is finished for the whole
 * cap before the second starts. */
#include "stencil/pole.h"

#include "base/lagrange.h"
#include "base/status.h"
#include "domain/axis.h"
#include "stencil/stencil.h"
#include "stencil/tight_ring.h"

static const double NEEDLE_WIDTH = 1e-4; /* of the smallest ring's radius */

typedef struct {
  uslip_job job;
  int64_t pole;
  int64_t own_turn;
  int outward; /* the step from the pole's index to the first ring's */
  int line_axis, ring_axis, turn_axis;
  int64_t turn_samples; /* distinct ones */
  bool is_open;         /* at index `pole` there is a tight ring, not the axis */
  bool is_wedge;        /* the rings do not go all the way round */
  /* The slopes along x and y are the sums of these weights times a unit ring's values. */
  double (*fit)[2];
} cap;

static int64_t sample_of(const cap* polar, const int64_t stride[3], int64_t along, int ring,
                         int64_t turn) {
  return along * stride[polar->line_axis] + turn * stride[polar->turn_axis] +
         (polar->pole + ring * polar->outward) * stride[polar->ring_axis];
}

static int64_t input_sample(const cap* polar, int64_t along, int ring, int64_t turn) {
  const int64_t stride[3] = {1, uslip_grid_sample(&polar->job.grid, 0, 1, 0),
                             uslip_grid_sample(&polar->job.grid, 0, 0, 1)};
  return sample_of(polar, stride, along, ring, turn);
}

static vec3 position_of(const cap* polar, int64_t along, int ring) {
  int64_t index[3] = {0, 0, 0};
  index[polar->line_axis] = along;
  index[polar->ring_axis] = polar->pole + ring * polar->outward;
  const uslip_grid* grid = &polar->job.grid;
  return uslip_position_at(grid->geometry, uslip_grid_coordinates(grid, index));
}

static double ring_radius(const cap* polar, int64_t along, int ring) {
  const vec3 position = position_of(polar, along, ring);
  return hypot(position.e[0], position.e[1]);
}

/* The angle that a sample stands for. */
static double share_of_turn(const uslip_axis* axis, int64_t turn) {
  return fabs(axis->values[uslip_min(turn + 1, axis->known.high - 1)] -
              axis->values[uslip_max(turn - 1, axis->known.low)]);
}

/* Weighted least squares for a constant plus multiples of cos phi and sin phi. */
static void prepare_fit(const cap* polar) {
  const uslip_axis* axis = &polar->job.grid.axes[polar->turn_axis];
  vec3 mean = {{0, 0, 0}}; /* of cos phi and sin phi, and the total weight */
  for (int64_t turn = 0; turn < polar->turn_samples; ++turn) {
    const vec3 terms = {{cos(axis->values[turn]), sin(axis->values[turn]), 1}};
    mean = vec3_add(mean, vec3_scale(terms, share_of_turn(axis, turn)));
  }
  vec3 moments = {{0, 0, 0}}; /* xx, xy, yy */
  for (int64_t turn = 0; turn < polar->turn_samples; ++turn) {
    const double x = cos(axis->values[turn]) - mean.e[0] / mean.e[2];
    const double y = sin(axis->values[turn]) - mean.e[1] / mean.e[2];
    const double weight = share_of_turn(axis, turn);
    moments = vec3_add(moments, vec3_scale((vec3){{x * x, x * y, y * y}}, weight));
    polar->fit[turn][0] = weight * x;
    polar->fit[turn][1] = weight * y;
  }
  const double determinant =
      polar->turn_samples < 3 ? NAN : moments.e[0] * moments.e[2] - moments.e[1] * moments.e[1];
  for (int64_t turn = 0; turn < polar->turn_samples; ++turn) {
    const double x = polar->fit[turn][0];
    const double y = polar->fit[turn][1];
    polar->fit[turn][0] = (moments.e[2] * x - moments.e[1] * y) / determinant;
    polar->fit[turn][1] = (moments.e[0] * y - moments.e[1] * x) / determinant;
  }
}

static vec3 ring_slopes(const cap* polar, int input, int component, int64_t along, int ring) {
  const uslip_input array = polar->job.inputs[input];
  const int components = polar->job.formula->input_components[input];
  const int64_t first = input_sample(polar, along, ring, 0) * components + component;
  const int64_t step = input_sample(polar, along, ring, 1) * components + component - first;
  const double base = uslip_get(array, first);
  vec3 slopes = {{0, 0, 0}};
  for (int64_t turn = 0; turn < polar->turn_samples; ++turn) {
    const double change = uslip_get(array, first + turn * step) - base;
    slopes.e[0] += polar->fit[turn][0] * change;
    slopes.e[1] += polar->fit[turn][1] * change;
  }
  return vec3_scale(slopes, 1 / ring_radius(polar, along, ring));
}

/* A whole ring's error goes as its radius squared; at fourth order a second ring removes that. */
static vec3 slopes_from_rings(const cap* polar, int input, int component, int64_t along) {
  const vec3 inner = ring_slopes(polar, input, component, along, 1);
  const double ratio = polar->job.grid.axes[polar->ring_axis].size < 3
                           ? 0
                           : ring_radius(polar, along, 2) / ring_radius(polar, along, 1);
  if (polar->job.formula->reach == 1 || ratio < 1.1) {
    return inner;
  }
  const vec3 outer = ring_slopes(polar, input, component, along, 2);
  return vec3_add(inner, vec3_scale(vec3_subtract(inner, outer), 1 / (ratio * ratio - 1)));
}

/* An arc's error has every power of its radius, since no opposite arc cancels the odd ones. So the
 * slopes of several arcs are extrapolated to the axis. */
static vec3 slopes_from_arcs(const cap* polar, int input, int component, int64_t along) {
  const uslip_axis* rings = &polar->job.grid.axes[polar->ring_axis];
  const int count = (int)uslip_min(2 * polar->job.formula->reach, rings->size - 1);
  double places[2 * USLIP_MOST_REACH] = {0};
  double weights[2 * USLIP_MOST_REACH];
  for (int n = 0; n < count; ++n) {
    places[n] = rings->values[polar->pole + (n + 1) * polar->outward];
  }
  uslip_lagrange_value(places, count, rings->values[polar->pole], weights);
  vec3 slopes = {{0, 0, 0}};
  for (int n = 0; n < count; ++n) {
    const vec3 of_arc = ring_slopes(polar, input, component, along, n + 1);
    slopes = vec3_add(slopes, vec3_scale(of_arc, weights[n]));
  }
  return slopes;
}

static vec3 slopes_off_centre(const cap* polar, int input, int component, int64_t along) {
  return polar->is_wedge ? slopes_from_arcs(polar, input, component, along)
                         : slopes_from_rings(polar, input, component, along);
}

/* At the centre of a sphere the rings have no size, so the slopes are extrapolated along the axis.
 */
static vec3 slopes_across(const cap* polar, int input, int component, int64_t along) {
  const uslip_axis* line = &polar->job.grid.axes[polar->line_axis];
  if (!uslip_is_at_centre(polar->job.grid.geometry, line, along)) {
    return slopes_off_centre(polar, input, component, along);
  }
  const int outward = along == 0 ? 1 : -1;
  const int count = (int)uslip_min(2 * polar->job.formula->reach + 1, line->size - 1);
  double places[2 * USLIP_MOST_REACH + 1] = {0};
  double weights[2 * USLIP_MOST_REACH + 1];
  for (int n = 0; n < count; ++n) {
    places[n] = line->values[along + (n + 1) * outward];
  }
  uslip_lagrange_value(places, count, 0, weights);
  vec3 slopes = {{0, 0, 0}};
  for (int n = 0; n < count; ++n) {
    const vec3 further = slopes_off_centre(polar, input, component, along + (n + 1) * outward);
    slopes = vec3_add(slopes, vec3_scale(further, weights[n]));
  }
  return slopes;
}

static void fill_needle(const cap* polar, int input, double width, double* values) {
  const int components = polar->job.formula->input_components[input];
  const int64_t length = polar->job.grid.axes[polar->line_axis].size;
  for (int64_t n = 0; n < length * components; ++n) {
    const int64_t along = n / components;
    const int c = (int)(n % components);
    const vec3 slopes = slopes_across(polar, input, c, along);
    const double centre = uslip_get(
        polar->job.inputs[input], input_sample(polar, along, 0, polar->own_turn) * components + c);
    for (int column = 0; column < 9; ++column) {
      const int x = column % 3 - 1;
      const int y = column / 3 - 1;
      values[column * length * components + n] =
          centre + width * (x * slopes.e[0] + y * slopes.e[1]);
    }
  }
}

/* Its axes are z, x and y, and its window is the middle column. */
static uslip_status lay_needle(uslip_context* context, uslip_pool* scratch, const cap* polar,
                               uslip_job* needle) {
  const uslip_axis* line = &polar->job.grid.axes[polar->line_axis];
  const int64_t margin = -line->known.low;
  double* heights = uslip_pool_take(context, scratch, line->size + 2 * margin + 3, sizeof(double));
  USLIP_NEED(heights);
  double width = INFINITY;
  for (int64_t along = line->known.low; along < line->known.high; ++along) {
    heights[margin + along] = position_of(polar, along, 0).e[2];
    const double radius = ring_radius(polar, along, 1);
    width = radius > 0 ? fmin(width, NEEDLE_WIDTH * radius) : width;
  }
  double* across = heights + line->size + 2 * margin;
  across[0] = -width, across[1] = 0, across[2] = width;
  *needle = (uslip_job){
      .formula = polar->job.formula,
      .grid = {.geometry = USLIP_CARTESIAN, .frame = polar->job.grid.frame, .axes = {*line}},
      .window = {{0, line->size}, {1, 2}, {1, 2}}};
  needle->grid.axes[0].coordinate = 2;
  needle->grid.axes[0].values = heights + margin;
  for (int a = 1; a < 3; ++a) {
    needle->grid.axes[a] =
        (uslip_axis){.coordinate = a - 1, .size = 3, .known = {0, 3}, .values = across};
  }
  for (int input = 0; input < USLIP_MOST_INPUTS; ++input) {
    if (polar->job.inputs[input].data) {
      double* values = uslip_pool_take(context, scratch, 9 * line->size, sizeof(vec3));
      USLIP_NEED(values);
      fill_needle(polar, input, width, values);
      needle->inputs[input] = (uslip_input){values, USLIP_FLOAT64};
    }
  }
  return USLIP_OK;
}

/* Gives every sample of the pole in `target`'s window the needle's value. Returns whether all
 * are finite in the target's precision. */
static bool spread(const cap* polar, const uslip_job* target, int result, const double* values) {
  const int components = polar->job.formula->result_components[result];
  const uslip_range line = target->window[polar->line_axis];
  const uslip_range turns = target->window[polar->turn_axis];
  const uslip_output array = target->results[result];
  bool finite = true;
  for (int64_t turn = turns.low; turn < turns.high; ++turn) {
    for (int64_t along = line.low; along < line.high; ++along) {
      const int64_t sample = target->first + sample_of(polar, target->stride, along, 0, turn);
      for (int c = 0; c < components; ++c) {
        uslip_set(array, sample * components + c, values[along * components + c]);
        finite &= isfinite(uslip_get(uslip_as_input(array), sample * components + c)) != 0;
      }
    }
  }
  return finite;
}

/* Computes `target`'s results on the pole itself. */
static uslip_status sweep_pole(uslip_context* context, uslip_pool* scratch, const cap* polar,
                               const uslip_job* target, uslip_workspace* workspace) {
  uslip_job needle;
  USLIP_TRY(lay_needle(context, scratch, polar, &needle));
  needle.window[0] = target->window[polar->line_axis];
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    if (target->results[result].data) {
      needle.results[result].data =
          uslip_pool_take(context, scratch, needle.grid.axes[0].size,
                          polar->job.formula->result_components[result] * sizeof(double));
      USLIP_NEED(needle.results[result].data);
    }
  }
  const int64_t before = workspace->tally.undefined;
  USLIP_TRY(uslip_sweep(context, &needle, workspace));
  const int64_t copies = uslip_range_length(target->window[polar->turn_axis]);
  workspace->tally.undefined = before + copies * (workspace->tally.undefined - before);
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    if (target->results[result].data) {
      workspace->tally.may_be_spoiled |=
          !spread(polar, target, result, needle.results[result].data);
    }
  }
  return USLIP_OK;
}

static uslip_status sweep_cap(uslip_context* context, uslip_pool* scratch, const cap* polar,
                              uslip_job target, uslip_workspace* workspace) {
  uslip_range* rings = &target.window[polar->ring_axis];
  if (!polar->is_open && polar->pole >= rings->low && polar->pole < rings->high) {
    USLIP_TRY(sweep_pole(context, scratch, polar, &target, workspace));
    rings->low += polar->outward > 0;
    rings->high -= polar->outward < 0;
  }
  return uslip_sweep(context, &target, workspace);
}

static uslip_status supply_first_pass(uslip_context* context, uslip_pool* scratch, cap* polar,
                                      uslip_workspace* workspace) {
  uslip_job first_pass = {.formula = polar->job.formula, .grid = polar->job.grid};
  first_pass.inputs[USLIP_IN_FIELD] = polar->job.inputs[USLIP_IN_FIELD];
  uslip_job_cover_grid(&first_pass);
  uslip_output* derivative = &first_pass.results[USLIP_OUT_FIRST_PASS];
  derivative->data =
      uslip_pool_take(context, scratch, uslip_grid_samples(&first_pass.grid), sizeof(vec3));
  USLIP_NEED(derivative->data);
  USLIP_TRY(sweep_cap(context, scratch, polar, first_pass, workspace));
  polar->job.inputs[USLIP_IN_FIRST_PASS] = uslip_as_input(*derivative);
  return USLIP_OK;
}

static void ease_ring(const cap* polar, const uslip_ray* ray, int64_t along, uslip_output eased) {
  const uslip_input given = polar->job.inputs[USLIP_IN_FIRST_PASS];
  vec3 sum = {{0, 0, 0}};
  double count = 0;
  for (int64_t turn = 0; turn < polar->turn_samples; ++turn) {
    const vec3 origin = uslip_origin_of_ray(ray, given, input_sample(polar, along, 0, turn));
    if (isfinite(vec3_length(origin))) {
      sum = vec3_add(sum, origin);
      count += 1;
    }
  }
  for (int64_t turn = 0; turn < polar->job.grid.axes[polar->turn_axis].size; ++turn) {
    const int64_t sample = input_sample(polar, along, 0, turn);
    vec3_set(eased, sample, uslip_value_on_ray(ray, given, sample, vec3_scale(sum, 1 / count)));
  }
}

/* In a copy, since the first pass may be the caller's. */
static uslip_status ease_tight_ring(uslip_context* context, uslip_pool* scratch, cap* polar) {
  const uslip_grid* grid = &polar->job.grid;
  const int64_t samples = uslip_grid_samples(grid);
  const uslip_output eased = {uslip_pool_take(context, scratch, samples, sizeof(vec3)),
                              USLIP_FLOAT64};
  USLIP_NEED(eased.data);
  for (int64_t sample = 0; sample < samples; ++sample) {
    vec3_set(eased, sample, vec3_get(polar->job.inputs[USLIP_IN_FIRST_PASS], sample));
  }
  const double zero =
      uslip_nearest_pole(grid->geometry, grid->axes[polar->ring_axis].values[polar->pole]);
  const uslip_ray ray =
      uslip_ray_from(grid, polar->ring_axis, polar->pole, zero, polar->job.formula->reach);
  for (int64_t along = 0; along < grid->axes[polar->line_axis].size; ++along) {
    ease_ring(polar, &ray, along, eased);
  }
  polar->job.inputs[USLIP_IN_FIRST_PASS] = uslip_as_input(eased);
  return USLIP_OK;
}

static bool goes_all_round(const uslip_axis* turn) {
  const double period = fabs(turn->values[turn->cycle] - turn->values[0]);
  return period > 2 * USLIP_PI - 1e-3;
}

uslip_status uslip_sweep_polar_cap(uslip_context* context, uslip_pool* scratch,
                                   const uslip_job* job, int64_t pole, int64_t own_turn,
                                   uslip_workspace* workspace) {
  const uslip_grid* grid = &job->grid;
  cap polar = {.job = *job, .pole = pole, .own_turn = own_turn, .outward = pole == 0 ? 1 : -1};
  polar.ring_axis = uslip_grid_axis_of(grid, uslip_polar_coordinate_of(grid->geometry));
  polar.turn_axis = uslip_grid_axis_of(grid, uslip_azimuth_of(grid->geometry));
  polar.line_axis = uslip_grid_axis_of(grid, uslip_axial_coordinate_of(grid->geometry));
  const uslip_axis* turn = &grid->axes[polar.turn_axis];
  polar.turn_samples = turn->cycle > 0 ? turn->cycle : turn->size;
  polar.is_open = !uslip_is_on_polar_axis(grid->geometry, &grid->axes[polar.ring_axis], pole);
  polar.is_wedge = !goes_all_round(turn);
  polar.fit = uslip_pool_take(context, scratch, polar.turn_samples, sizeof *polar.fit);
  USLIP_NEED(polar.fit);
  prepare_fit(&polar);
  if (job->formula->passes == 2 && !job->inputs[USLIP_IN_FIRST_PASS].data) {
    USLIP_TRY(supply_first_pass(context, scratch, &polar, workspace));
  }
  if (polar.is_open) {
    USLIP_TRY(ease_tight_ring(context, scratch, &polar));
  }
  return sweep_cap(context, scratch, &polar, polar.job, workspace);
}
