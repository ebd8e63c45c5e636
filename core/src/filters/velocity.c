#include "filters/velocity.h"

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

uslip_status uslip_borrow_velocity(const uslip_run* run, uslip_grids* grids, uslip_input** arrays) {
  const uslip_dataset data = {.leaves = (uslip_leaf*)grids->leaves, .leaf_count = grids->count};
  uslip_choice velocity;
  USLIP_TRY(uslip_choose_velocity(run, &data, &velocity));
  return uslip_borrow_vector(run->context, grids, velocity.name, "Velocity", arrays, NULL);
}
