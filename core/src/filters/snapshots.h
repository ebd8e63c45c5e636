/* The step of a series that is wanted, with the two nearest others. Each is a whole copy, so that
 * playing reads one new step for each frame, and puts out one that was read for the frame before.
 */
#ifndef USLIP_FILTERS_SNAPSHOTS_H
#define USLIP_FILTERS_SNAPSHOTS_H

#include "filters/output.h"
#include "filters/steps.h"

enum {
  USLIP_MOST_SNAPSHOTS = 3
};

/* Tells meshes apart without keeping them. */
typedef struct {
  uint64_t shape;  /* a hash of the extents */
  double places;   /* the sum of all coordinates, each with a weight of its own */
  double rounding; /* of that sum. Interpolation in time rounds the points of a steady mesh. */
} uslip_mesh_print;

/* All zeros is empty. */
typedef struct {
  bool is_held;
  int64_t step;
  uslip_mesh_print mesh;
  uslip_pool pool;
  uslip_dataset arrays; /* all but the mesh's. Their values are kept results. */
} uslip_snapshot;

/* All zeros is empty. */
typedef struct {
  uslip_steps steps;
  int64_t target;
  int64_t asked;      /* the step that the input is at, or USLIP_NO_STEP */
  bool names_no_time; /* the update does not: it is for whichever step the input was at */
  int process_count;
  uslip_snapshot held[USLIP_MOST_SNAPSHOTS];
} uslip_snapshots;

/* These three serve a filter type whose state is a uslip_snapshots. */
void uslip_release_snapshots(void* snapshots);
uslip_status uslip_schedule_snapshots(uslip_context* context, uslip_filter* filter,
                                      const uslip_times* inputs, uslip_times* outputs);
double uslip_next_snapshot_time(uslip_filter* filter, double wanted);

/* Collective. Takes in the run's input, and leaves the filter unfinished if it needs another. It
 * refuses a series of one step, and a mesh that changes. */
uslip_status uslip_take_snapshot(uslip_run* run, uslip_snapshots* series);

/* Once the filter is finished: makes its output a copy of the wanted step, and gives that step as a
 * data set that lasts for the run. */
uslip_status uslip_put_out_snapshot(uslip_run* run, const uslip_snapshots* series,
                                    uslip_dataset* now);

/* The same data set for one of the other steps, with its time. `other` is below this count. */
int uslip_other_snapshot_count(const uslip_snapshots* series);
uslip_status uslip_other_snapshot(uslip_run* run, const uslip_snapshots* series, int other,
                                  uslip_dataset* then);

#endif
