/* A patch is a box of places, given as three lists of coordinates. It belongs to one block, its
 * home, but may reach beyond it. Gathering fills it from whichever blocks cover those places, on
 * this process or on others. Such a block is a donor, and its share of the patch is a transfer. */
#ifndef USLIP_HALO_HALO_H
#define USLIP_HALO_HALO_H

#include "halo/transfer.h"

typedef struct {
  int64_t home;
  int64_t size[3]; /* the axes are in the home block's order */
  const double* values[3];
  const double** deliveries; /* from other processes, one for each transfer from them */
  bool finer_levels_only; /* with USLIP_FROM_FINER_SAMPLES: pass over blocks of the home's level */
  bool on_polar_axis;     /* it has one phi, which stands for any */
  bool leaves_gaps;       /* places that no block covers keep the NaN that the caller put there */
  int fewest_points;      /* a donor that would interpolate through fewer covers nothing */
} uslip_patch;

typedef struct {
  const uslip_input* arrays; /* one per block */
  int components;
} uslip_field;

typedef enum {
  /* The home block, then the blocks nearest to it in resolution. Places that no block covers are
   * extrapolated from the home block. */
  USLIP_FROM_NEAREST_LEVEL,
  /* The same, with interpolated values corrected to meet the home block's faces in phi. */
  USLIP_FOR_DIFFERENCES,
  /* Only the finest block at each place, only if it has a sample there, and not the home block. */
  USLIP_FROM_FINER_SAMPLES,
  /* Every block but the home, the nearest in resolution first. Each fills only the places that
   * still hold NaN, so the caller sets the arrays beforehand. */
  USLIP_INTO_GAPS,
  /* Every block but the home, for a caller that visits the plan itself and fills nothing. */
  USLIP_FROM_ALL_OTHERS
} uslip_donor_rule;

static inline bool uslip_asks_all_others(uslip_donor_rule rule) {
  return rule == USLIP_INTO_GAPS || rule == USLIP_FROM_ALL_OTHERS;
}

typedef struct {
  const uslip_domain* domain;
  uslip_donor_rule rule;
  int points; /* along each axis, for interpolation */
  const uslip_field* fields;
  int field_count;
} uslip_gather;

uslip_patch uslip_window_patch(const uslip_domain* domain, int64_t block,
                               const uslip_range window[3]);

static inline int64_t uslip_patch_samples(const uslip_patch* patch) {
  return patch->size[0] * patch->size[1] * patch->size[2];
}

typedef struct {
  uslip_transfer transfer;
  int64_t offset[3]; /* the patch's index of the transfer's first place */
  /* If not empty, the transfer fills nothing. It asks a donor for the home block's own last plane
   * of phi, and whatever the donor gets wrong there is taken out of these planes, which it filled.
   */
  uslip_range corrected;
} uslip_patch_part;

typedef void (*uslip_transfer_visitor)(void* data, const uslip_patch_part* part);

/* Divides a patch among its donors, in the same order every time. Only a rule that asks all
 * others gives a place twice. Corrections come last. */
uslip_status uslip_plan_patch(uslip_context* context, const uslip_gather* gather,
                              const uslip_patch* patch, uslip_transfer_visitor visit, void* data);

/* Writes a local donor's values, one field after another, and returns where they end. */
double* uslip_pack_transfer(const uslip_gather* gather, const uslip_transfer* transfer,
                            double* values);

/* Collective: gets what the patches need from other processes, and sets their deliveries. */
uslip_status uslip_fetch_patches(uslip_context* context, uslip_pool* pool,
                                 const uslip_gather* gather, uslip_patch* patches, int64_t count);

/* Fills one array per field. `interpolated`, unless null, says whether any value was no copy. */
uslip_status uslip_fill_patch(uslip_context* context, const uslip_gather* gather,
                              const uslip_patch* patch, const uslip_output* arrays,
                              bool* interpolated);

#endif
