/* Opening settles the geometry and the periods. The user's settings come first, then the input's
 * record, and then what the points show. */
#include "filters/averages.h"
#include "filters/curl_check.h"
#include "filters/grids.h"
#include "filters/inherit.h"
#include "filters/interpolated.h"
#include "filters/lattices.h"
#include "filters/lost_holes.h"
#include "filters/other_periods.h"
#include "filters/sampling_doubts.h"
#include "geometry/sketch.h"
#include "uslip/geometry.h"
#include "uslip/mask.h"

#include <string.h>

/* Whether a plane's two edges are at right angles. Its third has no length. */
static bool is_rectangle(const uslip_block* block) {
  vec3 edges[3];
  for (int a = 0; a < 3; ++a) {
    int64_t end[3] = {0, 0, 0};
    const vec3 start = uslip_node_position(block, end);
    end[a] = block->size[a] - 1;
    edges[a] = vec3_subtract(uslip_node_position(block, end), start);
  }
  bool square = true;
  for (int a = 0; a < 3; ++a) {
    const vec3 next = edges[(a + 1) % 3];
    square &= fabs(vec3_dot(edges[a], next)) <= 1e-5 * vec3_length(edges[a]) * vec3_length(next);
  }
  return square;
}

/* Only a single plane needs to be told its geometry. Any other mesh shows it, and is not misled by
 * a record that has outlived a rotation. */
static uslip_geometry known_geometry(const uslip_processes* processes, const uslip_grids* grids,
                                     const uslip_grid_settings* settings) {
  bool solid = false;
  bool turned = false;
  bool skewed = false;
  for (int64_t n = 0; n < grids->count; ++n) {
    const int64_t* size = grids->blocks[n].size;
    solid |= size[0] > 1 && size[1] > 1 && size[2] > 1;
    turned |= uslip_is_turned_image(&grids->leaves[n]);
    skewed |= !is_rectangle(&grids->blocks[n]);
  }
  if (uslip_any_process(processes, solid)) {
    return USLIP_AUTOMATIC;
  }
  if (uslip_any_process(processes, turned)) {
    return uslip_any_process(processes, skewed) ? USLIP_CURVILINEAR : USLIP_CARTESIAN;
  }
  return grids->record.geometry != USLIP_AUTOMATIC ? grids->record.geometry
                                                   : settings->plane_geometry;
}

/* What the user set comes first, then what is on record. */
static uslip_domain_options choose_options(const uslip_processes* processes,
                                           const uslip_grids* grids,
                                           const uslip_grid_settings* settings) {
  uslip_domain_options options = settings->options;
  options.cell_centred = grids->field.location == USLIP_ON_CELLS;
  options.processes = *processes;
  if (grids->components == 1) {
    options.geometry = USLIP_SPHERICAL; /* a map is one surface, which cannot show its geometry */
  } else if (options.geometry == USLIP_AUTOMATIC) {
    options.geometry = known_geometry(processes, grids, settings);
  }
  for (int axis = 0; axis < 3; ++axis) {
    options.periodic[axis] |= grids->record.periodic[axis];
    if (options.period[axis] == 0) {
      options.period[axis] = grids->record.period[axis];
    }
  }
  return options;
}

static uslip_status create_domain(uslip_context* context, const uslip_processes* processes,
                                  const uslip_grid_settings* settings, uslip_grids* grids) {
  uslip_domain_destroy(grids->domain);
  const uslip_domain_options options = choose_options(processes, grids, settings);
  USLIP_TRY(uslip_domain_create_masked(context, grids->blocks, grids->masks, grids->count, &options,
                                       &grids->domain));
  grids->domain->counts_points_once = true;
  const uslip_domain_summary found = uslip_domain_summarise(grids->domain);
  grids->record.geometry = found.geometry;
  uslip_measure_axes(grids->domain, grids->record.axes);
  for (int axis = 0; axis < 3; ++axis) {
    grids->record.periodic[axis] = options.periodic[axis];
    if (options.periodic[axis]) {
      grids->record.period[axis] = found.period[axis];
    }
  }
  return USLIP_OK;
}

/* With walls all round, whatever the user has asked for. */
static uslip_status create_walled_domain(uslip_run* run, const uslip_grid_settings* settings,
                                         uslip_grids* grids) {
  uslip_grid_settings walled = *settings;
  memset(walled.options.periodic, 0, sizeof walled.options.periodic);
  return create_domain(run->context, run->processes, &walled, grids);
}

/* A recorded period stops fitting when the samples move within an unchanged mesh. Unless the user
 * asked for that axis to be periodic, the filter can go on without it. */
static uslip_status create_with_fitting_periods(uslip_run* run, const uslip_grid_settings* settings,
                                                uslip_grids* grids) {
  static const char cause[] =
      "The recorded period no longer fits the samples, which leave too wide a gap at the seam. "
      "Resampling and Point Data to Cell Data can do that";
  static const char cure[] = "Leave that step out, or for Lare3d set the reader's Mesh to Nodes.";
  const uslip_status status = create_domain(run->context, run->processes, settings, grids);
  bool asked = false;
  bool inherited = false;
  for (int axis = 0; axis < 3 && status == USLIP_BAD_INPUT; ++axis) {
    const bool from_record = settings->options.period[axis] == 0 && grids->record.period[axis] != 0;
    asked |= from_record && settings->options.periodic[axis];
    inherited |= from_record && grids->record.periodic[axis];
    if (from_record) {
      grids->record.period[axis] = 0;
      grids->record.periodic[axis] = false;
    }
  }
  if (!asked && !inherited) {
    return status;
  }
  USLIP_TRY(create_domain(run->context, run->processes, settings, grids)); /* or it was not that */
  if (asked) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "%s. %s", cause, cure);
  }
  uslip_warn(run, "%s, so the grid now has walls there. %s", cause, cure);
  return USLIP_OK;
}

/* Collective. */
static bool has_array(const uslip_run* run, const uslip_grids* grids, const char* name) {
  return uslip_any_process(
      run->processes,
      grids->count > 0 && uslip_find_array(&grids->leaves->arrays, name, grids->field.location));
}

/* Copies of a periodic wedge may fill the turn, which then closes by itself. */
static void forget_period_of_closed_wedge(const uslip_domain* walled, uslip_record* record) {
  const int azimuth = uslip_azimuth_of(walled->geometry);
  if (azimuth >= 0 && walled->geometry == record->geometry && walled->period[azimuth] > 0) {
    record->periodic[azimuth] = false;
    record->period[azimuth] = 0;
  }
}

/* Collective. Sets the record to as much of the input's as still holds. */
static uslip_status take_record(uslip_run* run, const uslip_dataset* data,
                                const uslip_grid_settings* settings, uslip_grids* grids,
                                uslip_motion* motion, bool* knows_axes) {
  const char* rate = settings->rate ? settings->rate : "Sigma";
  rate = strcmp(rate, "Sigma") == 0 && !has_array(run, grids, rate) ? "SigmaAlpha" : rate;
  const bool has_rate = has_array(run, grids, rate);
  const bool has_points = grids->count > 0 && grids->leaves->kind == USLIP_STRUCTURED_GRID;
  uslip_found_record found;
  USLIP_TRY(uslip_find_record(run, data, rate, &found));
  *motion = uslip_find_motion(run, data, has_rate && !found.is_label ? rate : NULL);
  motion->scales |= (grids->past.since_origin & USLIP_RESHAPED) != 0;
  *knows_axes =
      found.exists && (uslip_has_axes(&found.record) || found.record.geometry == USLIP_CARTESIAN);
  uslip_mesh_history history = {.before = &found,
                                .motion = motion,
                                .has_points = uslip_any_process(run->processes, has_points),
                                .is_resampled = uslip_was_resampled(run, grids),
                                .rate = has_rate && settings->rate ? rate : NULL,
                                .needs_scales = settings->needs_scales || settings->rate,
                                .is_surface = settings->options.wall_only};
  uslip_record* record = &grids->record;
  *record = (uslip_record){.units = uslip_default_units()};
  USLIP_TRY(uslip_find_bounds(run, data, record->bounds));
  grids->has_record = found.exists;
  if (found.exists && uslip_is_unchanged(&history, record->bounds)) {
    *record = found.record;
  } else if (found.exists) {
    /* A plane needs to be told its geometry, which only resampling onto a box can change. */
    const bool same_place = uslip_same_bounds(found.record.bounds, record->bounds);
    record->geometry = same_place || history.has_points ? found.record.geometry : USLIP_AUTOMATIC;
    USLIP_TRY(create_walled_domain(run, settings, grids));
    history.domain = grids->domain;
    forget_period_of_closed_wedge(grids->domain, &found.record);
    uslip_inherit(run, &history, record);
  }
  return USLIP_OK;
}

/* A filter upstream that has recorded the geometry has said this already. */
static void warn_of_rough_fit(const uslip_run* run, uslip_geometry nearly,
                              uslip_geometry recorded) {
  if (nearly != USLIP_AUTOMATIC && recorded != USLIP_CURVILINEAR) {
    uslip_warn(run,
               "The points are close to a %s mesh, but too far from it for rounding to six digits, "
               "so the grid was taken as curvilinear. Set Geometry to say which it is.",
               uslip_geometry_name(nearly));
  }
}

static void warn_of_doubts(const uslip_run* run, const uslip_grids* grids,
                           uslip_geometry recorded) {
  const uslip_doubts doubts = uslip_domain_doubts(grids->domain);
  const uslip_domain_summary found = uslip_domain_summarise(grids->domain);
  warn_of_rough_fit(run, doubts.nearly, recorded);
  for (int c = 0; c < 3; ++c) {
    if (doubts.rough_seam[c]) {
      uslip_warn(run,
                 "The period along %s was taken to be %.9g, but '%s' is not smooth across that "
                 "seam, or its two sides differ in resolution. So results near it are doubtful. "
                 "Set Period, or switch Periodic %c off.",
                 uslip_coordinate_name(found.geometry, c), found.period[c], grids->field.name,
                 "XYZ"[c]);
    }
  }
}

uslip_status uslip_join_grids(uslip_context* context, const uslip_processes* processes,
                              const uslip_grid_settings* settings, uslip_grids* grids) {
  USLIP_TRY(uslip_agree(context, processes, uslip_complete_blocks(context, settings, grids)));
  USLIP_TRY(create_domain(context, processes, settings, grids));
  return uslip_join_field(context, grids);
}

uslip_status uslip_open_grids(uslip_run* run, const uslip_dataset* data,
                              const uslip_grid_settings* settings, uslip_grids* grids) {
  *grids = (uslip_grids){.leaves = data->leaves, .count = data->leaf_count};
  USLIP_TRY(uslip_together(run, uslip_find_grid_field(run->context, settings, grids)));
  /* A process with no grid takes the choice of the first that has one. */
  if (!uslip_share_first(run->processes, grids->count > 0, &grids->field, sizeof grids->field)) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "%s", ""); /* whatever emptied it said why */
  }
  grids->components = (int)uslip_largest_of_all(run->processes, grids->components);
  USLIP_TRY(uslip_together(run, uslip_complete_blocks(run->context, settings, grids)));
  grids->past = uslip_find_past(run, data, &grids->field);
  uslip_motion motion;
  bool knows_axes = false;
  USLIP_TRY(take_record(run, data, settings, grids, &motion, &knows_axes));
  const uslip_geometry recorded = grids->record.geometry;
  const uslip_domain_options given = choose_options(run->processes, grids, settings);
  USLIP_TRY(create_with_fitting_periods(run, settings, grids));
  bool changed = false;
  USLIP_TRY(uslip_take_periods_from_other_vectors(run, &given, grids, &changed));
  USLIP_TRY(changed ? create_domain(run->context, run->processes, settings, grids) : USLIP_OK);
  warn_of_doubts(run, grids, recorded);
  uslip_warn_of_sampling(run, settings, grids, knows_axes);
  if (!settings->rate || !has_array(run, grids, settings->rate)) { /* or the record has said so */
    uslip_warn_of_scaled_field(run, grids, &motion);
  }
  USLIP_TRY(settings->ignores_masks ? USLIP_OK : uslip_join_field(run->context, grids));
  USLIP_TRY(uslip_warn_of_lost_holes(run, data, grids));
  return uslip_check_supplied_curl(run, grids, &motion);
}
