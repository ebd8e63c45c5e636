/* Every process sends sketches of some of its blocks to all, and then makes the same fits. */
#include "domain/choose_frame.h"

#include "base/processes.h"
#include "base/status.h"
#include "geometry/fit_frame.h"

#include <string.h>

enum {
  ENOUGH_SKETCHES = 24,
  SKETCH_VALUES = 3 * USLIP_SKETCH_NODES
};

typedef struct {
  uslip_parcel* parcels; /* one to each process, and then one from each */
  uslip_sketch* sketches;
  int64_t count;
} collection;

static uslip_status sketch_own_blocks(uslip_context* context, uslip_assembly* assembly,
                                      const uslip_domain* domain, collection* all) {
  const int processes = domain->processes.count;
  const int64_t count = uslip_min(domain->local_count, uslip_max(ENOUGH_SKETCHES / processes, 1));
  uslip_sketch* own = uslip_pool_take(context, &assembly->scratch, count, sizeof *own);
  USLIP_NEED(own);
  for (int64_t n = 0; n < count; ++n) {
    uslip_sketch_block(&assembly->blocks[n * domain->local_count / count], &own[n]);
  }
  all->parcels = uslip_pool_take(context, &assembly->scratch, 2 * processes, sizeof(uslip_parcel));
  USLIP_NEED(all->parcels);
  for (int peer = 0; peer < processes; ++peer) {
    all->parcels[peer] = (uslip_parcel){(double*)own, count * SKETCH_VALUES};
  }
  all->sketches =
      uslip_pool_take(context, &assembly->scratch, ENOUGH_SKETCHES + processes, sizeof *own);
  return all->sketches ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

static uslip_status collect(uslip_context* context, uslip_assembly* assembly,
                            const uslip_domain* domain, collection* all) {
  const uslip_processes* processes = &domain->processes;
  USLIP_TRY(uslip_agree(context, processes, sketch_own_blocks(context, assembly, domain, all)));
  uslip_parcel* received = all->parcels + processes->count;
  USLIP_TRY(uslip_exchange_parcels(context, &assembly->scratch, processes, all->parcels, received));
  for (int peer = 0; peer < processes->count; ++peer) {
    memcpy(all->sketches + all->count, received[peer].values,
           received[peer].count * sizeof(double));
    all->count += received[peer].count / SKETCH_VALUES;
  }
  return USLIP_OK;
}

/* Brings the nodes near 1, whatever their units, and returns what it divided them by. */
static double normalise(collection* all) {
  double* values = (double*)all->sketches;
  double largest = 0;
  for (int64_t n = 0; n < all->count * SKETCH_VALUES; ++n) {
    largest = fmax(largest, fabs(values[n]));
  }
  for (int64_t n = 0; n < all->count * SKETCH_VALUES; ++n) {
    values[n] /= largest;
  }
  return largest;
}

uslip_status uslip_fit_frames(uslip_context* context, uslip_assembly* assembly,
                              const uslip_domain* domain,
                              uslip_fitted_frame fitted[USLIP_CURVILINEAR]) {
  collection all = {0};
  USLIP_TRY(collect(context, assembly, domain, &all));
  const double size = normalise(&all);
  for (uslip_geometry geometry = USLIP_CARTESIAN; geometry <= USLIP_CYLINDRICAL; ++geometry) {
    uslip_frame* frame = &fitted[geometry].frame;
    fitted[geometry].misfit = uslip_fit_frame(geometry, all.sketches, all.count, frame);
    frame->centre = vec3_scale(frame->centre, size);
  }
  return USLIP_OK;
}
