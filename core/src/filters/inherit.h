/* How much of a record still holds, when other filters have cropped, resampled, moved or scaled the
 * mesh since it was written. They pass it on unchanged, so the mesh and its motion must tell. */
#ifndef USLIP_FILTERS_INHERIT_H
#define USLIP_FILTERS_INHERIT_H

#include "filters/motion.h"
#include "filters/record.h"

/* Collective: the bounds of the leaves of all processes. */
uslip_status uslip_find_bounds(uslip_run* run, const uslip_dataset* data, double bounds[6]);

bool uslip_same_bounds(const double a[6], const double b[6]);

/* Collective. */
void uslip_measure_axes(const uslip_domain* domain, uslip_axis_measure axes[3]);

/* What became of a mesh. */
typedef struct {
  const uslip_found_record* before;
  const uslip_motion* motion;
  const uslip_domain* domain; /* as it is now, without periods */
  bool has_points;            /* it lists its points, as the output of Transform does */
  bool is_resampled;
  const char* rate;  /* the rate whose units matter, or null */
  bool needs_scales; /* the units matter even without a rate */
  bool is_surface;   /* one plane of it is all that the filter needs */
} uslip_mesh_history;

/* Whether all of the record holds for a mesh with these bounds. This needs no domain. */
bool uslip_is_unchanged(const uslip_mesh_history* history, const double bounds[6]);

/* Adds to a blank record, which has the present bounds and axes, what still holds. Says what does
 * not. */
void uslip_inherit(const uslip_run* run, const uslip_mesh_history* history, uslip_record* record);

#endif
