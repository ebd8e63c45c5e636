/* The processes share sketches of a few blocks, and then make the same fits. */
#include "domain/choose_frame.h"

#include "base/processes.h"
#include "base/status.h"
#include "geometry/fit_frame.h"

enum {
  ENOUGH_SKETCHES = 24,
  SKETCH_VALUES = 3 * USLIP_SKETCH_NODES
};

typedef struct {
  uslip_sketch* sketches;
  int64_t count;
} collection;

/* The blocks are evenly spaced in the list of all, however that is divided. */
static uslip_status collect(uslip_context* context, uslip_assembly* assembly,
                            const uslip_domain* domain, collection* all) {
  const uslip_processes* processes = &domain->processes;
  int64_t starts[USLIP_MOST_PROCESSES + 1];
  uslip_number_items(processes, domain->local_count, starts);
  const int64_t blocks = starts[processes->count];
  all->count = uslip_min(blocks, ENOUGH_SKETCHES);
  all->sketches = uslip_pool_take(context, &assembly->scratch, all->count, sizeof(uslip_sketch));
  USLIP_TRY(uslip_agree(context, processes, all->sketches ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  const int64_t first = starts[processes->rank];
  for (int peer = 0; peer <= processes->count; ++peer) {
    starts[peer] = (starts[peer] * all->count + blocks - 1) / blocks;
  }
  for (int64_t n = starts[processes->rank]; n < starts[processes->rank + 1]; ++n) {
    uslip_sketch_block(&assembly->blocks[n * blocks / all->count - first], &all->sketches[n]);
  }
  uslip_complete(processes, starts, sizeof(uslip_sketch), all->sketches);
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
