/* An array that was never averaged has equal copies, which joining leaves as they are. So one
 * decision serves for all the arrays beside the field. */
#include "filters/averages.h"

#include "filters/interpolated.h"
#include "halo/unmask.h"

#include <string.h>

uslip_status uslip_join_field(uslip_context* context, uslip_grids* grids) {
  uslip_domain* domain = grids->domain;
  const double* period = domain->period;
  if (domain->cell_centred ||
      (domain->block_count == 1 && period[0] + period[1] + period[2] == 0)) {
    return USLIP_OK;
  }
  const bool is_averaged = domain->b && uslip_was_averaged_to_points(grids);
  grids->has_averages = is_averaged || grids->past.ever & USLIP_BESIDE_AVERAGES;
  return is_averaged ? uslip_average_shared_faces(context, &grids->pool, domain,
                                                  (uslip_averaged_kind){3, false}, domain->b)
                     : USLIP_OK;
}

static uslip_status join(uslip_context* context, uslip_grids* grids, uslip_averaged_kind kind,
                         uslip_input* arrays) {
  const uslip_domain* domain = grids->domain;
  if (!grids->has_averages ||
      !uslip_any_process(&domain->processes, grids->count > 0 && arrays->data)) {
    return USLIP_OK;
  }
  const uslip_input* mended = arrays;
  USLIP_TRY(uslip_unmask(context, &grids->pool, domain, kind.components, &mended));
  memmove(arrays, mended, grids->count * sizeof *arrays);
  return uslip_average_shared_faces(context, &grids->pool, domain, kind, arrays);
}

uslip_status uslip_join_array(uslip_context* context, uslip_grids* grids, int components,
                              uslip_input* arrays) {
  return join(context, grids, (uslip_averaged_kind){components, false}, arrays);
}

uslip_status uslip_join_sampled_array(uslip_context* context, uslip_grids* grids, int components,
                                      uslip_input* arrays) {
  return join(context, grids, (uslip_averaged_kind){components, true}, arrays);
}
