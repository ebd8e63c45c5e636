#include "filters/smoothing_bias.h"

#include "filters/motion.h"
#include "smooth/near_walls.h"

#include <string.h>

static const char LENGTH_ARRAY[] = "USlipSmoothingLength";

/* The values of that array. After the length they tell of each direction of storage. */
typedef struct {
  double length;
  double spans[3];
  double cells[3];
  double has_walls[3];
} smoothing;

enum {
  VALUES = sizeof(smoothing) / sizeof(double)
};

static bool read_smoothing(const uslip_named_array* array, smoothing* found) {
  double values[VALUES] = {0};
  for (int64_t n = 0; array && n < uslip_min(VALUES, uslip_value_count(array)); ++n) {
    values[n] = uslip_value_at(array, n);
  }
  if (values[0] > found->length) {
    memcpy(found, values, sizeof values);
  }
  return found->length > 0;
}

static smoothing smoothing_of(const uslip_grids* grids, double length) {
  smoothing now = {.length = length};
  for (int a = 0; a < 3; ++a) {
    const uslip_axis_measure axis = grids->record.axes[a];
    const int c = (int)axis.coordinate;
    now.spans[a] = uslip_is_angle(grids->domain->geometry, c) ? 0 : axis.span;
    now.cells[a] = axis.spacing > 0 ? round(axis.span / axis.spacing) : 0;
    now.has_walls[a] = uslip_has_wall(grids->domain, c, 0) && uslip_has_wall(grids->domain, c, 1);
  }
  return now;
}

/* Collective. How much the grid has grown. An axis that has kept its cells shows that even after a
 * saved file. If all are cropped, the Transforms upstream do. */
static double stretch_since(const uslip_run* run, const smoothing* before, const smoothing* now) {
  const uslip_motion motion = uslip_find_motion(run, run->inputs, NULL);
  double stretch = 0;
  for (int a = 0; a < 3; ++a) {
    if (before->spans[a] > 0 && before->cells[a] == now->cells[a]) {
      stretch = fmax(stretch, now->spans[a] / before->spans[a]);
    }
  }
  stretch =
      stretch > 0 && !motion.scales ? stretch : fmax(stretch, uslip_greatest_stretch(&motion));
  return uslip_largest_of_all(run->processes, stretch);
}

/* Collective. The length is in the grid's present units, and 0 if the input was not smoothed. It
 * travels as a record does. */
static smoothing earlier_smoothing(const uslip_run* run, const uslip_grids* grids) {
  const uslip_dataset* input = run->inputs;
  smoothing found = {0};
  bool exists = read_smoothing(uslip_find_mark(input, LENGTH_ARRAY), &found);
  for (int64_t n = 0; n < input->leaf_count; ++n) {
    const uslip_named_arrays* arrays = &input->leaves[n].arrays;
    exists = read_smoothing(uslip_find_array(arrays, LENGTH_ARRAY, USLIP_IN_FIELD_DATA), &found);
  }
  if (uslip_share_first(run->processes, exists, &found, sizeof found)) {
    const smoothing now = smoothing_of(grids, 0);
    found.length *= stretch_since(run, &found, &now);
  }
  return found;
}

uslip_status uslip_record_smoothing(uslip_run* run, const uslip_grids* grids, double length) {
  const smoothing before = earlier_smoothing(run, grids);
  smoothing total = smoothing_of(grids, hypot(before.length, length));
  for (int a = 0; a < 3; ++a) {
    total.has_walls[a] = fmax(total.has_walls[a], before.has_walls[a]);
  }
  double values[VALUES];
  memcpy(values, &total, sizeof values);
  return uslip_together(run,
                        uslip_add_field_numbers(run, run->outputs, LENGTH_ARRAY, values, VALUES));
}

/* Whether the grid now goes on beyond a wall that it was smoothed with. */
static bool has_grown(const uslip_grids* grids, const smoothing* before) {
  const smoothing now = smoothing_of(grids, 0);
  bool grown = false;
  for (int a = 0; a < 3; ++a) {
    grown |= before->has_walls[a] > 0 && now.cells[a] > before->cells[a] + 0.5 &&
             (before->spans[a] == 0 || now.spans[a] > 1.01 * before->spans[a]);
  }
  return grown && !(grids->past.ever & USLIP_RESAMPLED);
}

void uslip_warn_of_smoothed_seams(const uslip_run* run, const uslip_grids* grids) {
  const smoothing before = earlier_smoothing(run, grids);
  for (int a = 0; a < 3; ++a) {
    const int c = (int)grids->record.axes[a].coordinate;
    if (before.has_walls[a] > 0 && grids->record.periodic[c]) {
      uslip_warn(run,
                 "'%s' was smoothed with walls where it is now periodic, so the rates within %g of "
                 "the seams are wrong. Set the same periods on USlip Smooth Field.",
                 grids->field.name, 4 * before.length);
      return;
    }
  }
  if (has_grown(grids, &before)) {
    uslip_warn(run,
               "'%s' was smoothed in parts, so the rates within %g of their joins are wrong, and "
               "SigmaError does not allow for that. Join the blocks first, and then smooth them.",
               grids->field.name, 4 * before.length);
  }
}

static void doubt_rate(uslip_output sigma, const uslip_error_arrays* errors, int64_t sample) {
  const double rate = vec3_length(vec3_get(uslip_as_input(sigma), sample));
  if (rate > uslip_get(uslip_as_input(errors->error), sample)) {
    uslip_set(errors->error, sample, rate);
    uslip_set(errors->significant_magnitude, sample, 0);
  }
}

uslip_status uslip_allow_for_smoothing(uslip_run* run, const uslip_grids* grids,
                                       const uslip_slippage_arrays* rates,
                                       const uslip_error_arrays* errors) {
  const uslip_domain* domain = grids->domain;
  const double length = earlier_smoothing(run, grids).length;
  if (!(length > 0)) {
    return USLIP_OK;
  }
  bool** is_near = NULL;
  const uslip_status status =
      uslip_find_near_walls(run->context, &run->scratch, domain, length, &is_near);
  if (status == USLIP_BAD_INPUT) { /* a grid that Smooth Field would refuse */
    uslip_warn(run,
               "The grid has changed since it was smoothed, so SigmaError leaves out the bias "
               "within %g of its walls. Apply USlip straight after USlip Smooth Field.",
               3 * length);
    return USLIP_OK;
  }
  for (int64_t n = 0; n < domain->local_count && status == USLIP_OK; ++n) {
    const int64_t samples = uslip_grid_samples(&domain->grids[domain->first_local + n]);
    for (int64_t sample = 0; sample < samples; ++sample) {
      if (is_near[n][sample]) {
        doubt_rate(rates[n].results[USLIP_SIGMA], &errors[n], sample);
      }
    }
  }
  return status;
}
