/* A data set's structured grids as one domain, with the array that the filter works on. */
#ifndef USLIP_FILTERS_GRIDS_H
#define USLIP_FILTERS_GRIDS_H

#include "base/values.h"
#include "filters/ghost_layers.h"
#include "filters/past.h"
#include "filters/record.h"
#include "filters/search.h"

#include <math.h>

/* PeriodicX, PeriodicY, PeriodicZ, Period and Geometry. */
extern const uslip_property uslip_grid_properties[];

typedef struct {
  uslip_choice field;
  uslip_array_finder* find;
  const char* property;   /* that chooses the field, for messages */
  bool may_be_scalar;     /* the domain then has no field of its own */
  bool ignores_masks;     /* for work on each sample alone, ghosts and all */
  bool needs_scales;      /* the results are in the recorded units, though they use no rate */
  const char* rate;       /* the array whose units the filter needs, if the input has it; or null */
  uslip_choice companion; /* an array that must stay beside the field if the grids are gathered */
  uslip_geometry plane_geometry; /* for a single plane whose geometry is not on record */
  uslip_domain_options options;  /* as the user set them */
} uslip_grid_settings;

/* From the grid properties and MagneticField. */
uslip_grid_settings uslip_grid_settings_of(const uslip_properties* properties);
bool uslip_same_grid_settings(const uslip_grid_settings* a, const uslip_grid_settings* b);

/* All zeros is closed. It borrows the data set's values, so it may outlive the run if they do. */
typedef struct {
  uslip_pool pool;
  const uslip_leaf* leaves; /* of this process. They last only for the run. */
  int64_t count;
  uslip_block* blocks;   /* one for each leaf, without its ghost layers */
  uslip_trim* trims;     /* the same; null if masks are ignored */
  const uint8_t** masks; /* likewise; a null item masks nothing */
  uslip_choice field;    /* where it was found */
  int components;        /* of the field */
  uslip_record record;   /* the input's, with the geometry and the periods that are now in force */
  bool has_record;       /* whether the input had any */
  uslip_past past;       /* of the field */
  bool has_averages;     /* whose copies on common faces must be joined: see averages.h */
  uslip_domain* domain;
} uslip_grids;

/* Collective. Close the grids whatever the status. */
uslip_status uslip_open_grids(uslip_run* run, const uslip_dataset* data,
                              const uslip_grid_settings* settings, uslip_grids* grids);
void uslip_close_grids(uslip_grids* grids);

/* The second half of opening, for grids that have their leaves, field and record. Collective among
 * the given processes. */
uslip_status uslip_join_grids(uslip_context* context, const uslip_processes* processes,
                              const uslip_grid_settings* settings, uslip_grids* grids);

/* Two steps of opening, on this process alone. The first describes the meshes and finds the field.
 * The second gives the blocks that field, takes off their ghost layers, and lists their masks. */
uslip_status uslip_find_grid_field(uslip_context* context, const uslip_grid_settings* settings,
                                   uslip_grids* grids);
uslip_status uslip_complete_blocks(uslip_context* context, const uslip_grid_settings* settings,
                                   uslip_grids* grids);

/* The named array of each block, without ghost layers, or absent ones for an empty name. Refuses,
 * on this process alone, unless it lies beside the field with that many components. `property` is
 * for the message. */
uslip_status uslip_borrow_array(uslip_context* context, uslip_grids* grids, const char* name,
                                int components, const char* property, uslip_input** arrays);

/* The same for a vector other than the field, with NaN in place of its fill values. Unless `fills`
 * is null, it gains the number of those. */
uslip_status uslip_borrow_vector(uslip_context* context, uslip_grids* grids, const char* name,
                                 const char* property, uslip_input** arrays, int64_t* fills);

/* Whether each of this process's blocks has such an array beside the field. */
bool uslip_every_block_has(const uslip_grids* grids, const char* name, int components);

#endif
