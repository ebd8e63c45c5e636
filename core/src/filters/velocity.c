#include "filters/velocity.h"

#include "filters/interpolated.h"
#include "filters/masks.h"
#include "filters/turns.h"

#include <string.h>

uslip_status uslip_choose_velocity(const uslip_run* run, const uslip_dataset* data,
                                   uslip_choice* velocity) {
  *velocity = uslip_choice_of("", USLIP_ON_POINTS);
  if (data->leaf_count == 0 || uslip_is_on(run->properties, "PlasmaAtRest")) {
    return USLIP_OK;
  }
  const uslip_named_array* found = NULL;
  const uslip_status status = uslip_find_velocity(
      run->context, data->leaves, uslip_chosen(run->properties, "Velocity"), &found);
  if (status != USLIP_OK) {
    return USLIP_FAIL(run->context, status, "%s If there is no flow, tick Plasma At Rest.",
                      run->context->message);
  }
  *velocity = uslip_choice_of(found->name, found->location);
  return USLIP_OK;
}

uslip_status uslip_share_velocity(uslip_run* run, const uslip_dataset* data,
                                  uslip_choice* velocity) {
  USLIP_TRY(uslip_together(run, uslip_choose_velocity(run, data, velocity)));
  uslip_share_first(run->processes, data->leaf_count > 0, velocity, sizeof *velocity);
  return USLIP_OK;
}

/* A uniform flow is the same wherever its samples are put. */
static bool varies(const uslip_dataset* data, const uslip_choice* velocity) {
  double first[3] = {NAN, NAN, NAN};
  for (const uslip_leaf* leaf = data->leaves; leaf < data->leaves + data->leaf_count; ++leaf) {
    const uslip_named_array* flow = uslip_find_chosen(leaf, velocity);
    const uslip_named_array* valid =
        uslip_find_array(&leaf->arrays, USLIP_VALIDITY_ARRAY, velocity->location);
    for (int64_t n = 0; flow && n < uslip_value_count(flow); ++n) {
      if (!valid || n / 3 >= valid->tuples || uslip_value_at(valid, n / 3) != 0) {
        const double value = uslip_value_at(flow, n);
        first[n % 3] = isnan(first[n % 3]) ? value : first[n % 3];
        if (fabs(value - first[n % 3]) > 1e-6 * fabs(value)) {
          return true;
        }
      }
    }
  }
  return false;
}

void uslip_warn_of_velocity_samples(const uslip_run* run, const uslip_grids* grids,
                                    const uslip_choice* velocity) {
  if (!velocity->name[0]) {
    return;
  }
  uslip_warn_of_unturned_velocity(run, grids, velocity);
  const bool is_alone = strcmp(velocity->name, grids->field.name) == 0;
  const uslip_choice b = is_alone ? uslip_choice_of("B", velocity->location) : grids->field;
  const uslip_past own = uslip_find_past(run, run->inputs, velocity);
  const unsigned unsaid =
      (own.ever & ~uslip_find_past(run, run->inputs, &b).ever) | (is_alone ? own.since_origin : 0);
  const bool is_staircase =
      unsaid & USLIP_RESAMPLED_FROM_CELLS || (is_alone && uslip_is_staircase(run, grids));
  if (!(is_staircase || unsaid & USLIP_THINNED_CELLS) ||
      !uslip_any_process(run->processes, varies(run->inputs, velocity))) {
    return;
  }
  if (is_staircase) {
    uslip_warn(run,
               "'%s' has been resampled from cells, and each point took the value of the nearest "
               "cell. The flow is then a staircase, and is not the one at the wall. Use the cell "
               "data here, or Cell Data to Point Data if B is on the points.",
               velocity->name);
  } else {
    uslip_warn(run,
               "A sample rate has kept the first cell of each group, so '%s' is off centre in the "
               "larger cells. Use the whole grid here.",
               velocity->name);
  }
}

uslip_status uslip_borrow_velocity(const uslip_run* run, uslip_grids* grids, uslip_input** arrays) {
  const uslip_dataset data = {.leaves = (uslip_leaf*)grids->leaves, .leaf_count = grids->count};
  uslip_choice velocity;
  USLIP_TRY(uslip_choose_velocity(run, &data, &velocity));
  return uslip_borrow_vector(run->context, grids, velocity.name, "Velocity", arrays, NULL);
}
