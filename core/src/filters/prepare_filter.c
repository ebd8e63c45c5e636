/* USlipPrepareField: another code's field, brought into real space and Cartesian components. Where
 * the names and the mesh leave a doubt it asks, since a guess would give a plausible wrong field.
 */
#include "domain/domain.h"
#include "filters/boxes.h"
#include "filters/derive.h"
#include "filters/field_source.h"
#include "filters/grids.h"
#include "filters/masks.h"
#include "filters/prepared.h"
#include "filters/turns.h"
#include "filters/unbent_box.h"

#include <ctype.h>
#include <string.h>

enum {
  SOUTHWARD = 1,
  NORTHWARD = 2
};

/* Field data that says that some vectors are converted, and which way theta pointed. */
static const char PREPARED_MARK[] = "USlipPrepared";

typedef struct {
  uslip_run* run;
  const char* name;    /* of the result */
  uslip_dataset input; /* with any scalars that were chosen as parts of a vector */
  uslip_field_source source;
  uslip_components components;
  uslip_output* vectors; /* to convert: the field in each leaf, then each other vector likewise */
  const char** names;    /* of those vectors */
  int vector_count;
  uslip_matches left; /* other vectors that may need converting, but are not */
  uslip_grids grids;
} preparation;

static const uslip_property PROPERTIES[] = {USLIP_ARRAY_PROPERTY("MagneticField"),
                                            USLIP_ARRAY_PROPERTY("Component1"),
                                            USLIP_ARRAY_PROPERTY("Component2"),
                                            USLIP_ARRAY_PROPERTY("Component3"),
                                            {.name = "ResultName", .text = {.name = "B"}},
                                            USLIP_NUMBER_PROPERTY("Coordinates", 0),
                                            USLIP_NUMBER_PROPERTY("SphericalAxes", 0),
                                            USLIP_NUMBER_PROPERTY("CylindricalAxes", 0),
                                            USLIP_NUMBER_PROPERTY("AngleUnit", 0),
                                            USLIP_NUMBER_PROPERTY("RadialAxis", USLIP_RADIUS),
                                            USLIP_NUMBER_PROPERTY("PolarAxis", USLIP_COLATITUDE),
                                            USLIP_NUMBER_PROPERTY("Geometry", USLIP_AUTOMATIC),
                                            USLIP_NUMBER_PROPERTY("Basis", USLIP_AUTOMATIC),
                                            USLIP_NUMBER_PROPERTY("ComponentOrder", 0),
                                            USLIP_NUMBER_PROPERTY("ThetaComponent", 0),
                                            USLIP_NUMBER_PROPERTY("ConvertOtherVectors", 1),
                                            {0}};

/* Whether the input is a box whose axes stand for a radius and angles. */
static bool is_box(const uslip_properties* properties) {
  return uslip_is_on(properties, "Coordinates");
}

static uslip_box_meaning box_meaning_of(const uslip_properties* properties) {
  static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                   {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
  const uslip_geometry geometry = (uslip_geometry)uslip_integer(properties, "Coordinates");
  const int number =
      uslip_integer(properties, geometry == USLIP_SPHERICAL ? "SphericalAxes" : "CylindricalAxes");
  const int* order = orders[number > 0 ? number % 6 : 0];
  return (uslip_box_meaning){geometry,
                             {order[0], order[1], order[2]},
                             uslip_is_on(properties, "AngleUnit"),
                             (uslip_radial_axis)uslip_integer(properties, "RadialAxis"),
                             (uslip_polar_axis)uslip_integer(properties, "PolarAxis")};
}

/* Refuses unless the names and the mesh together show the basis. */
static uslip_status check_implied_basis(const preparation* job, const uslip_leaf* leaf) {
  const uslip_geometry named = job->source.hint.basis;
  const bool numbered = job->source.hint.order == USLIP_AXIS_ORDER;
  const bool box = is_box(job->run->properties);
  const bool curved = !box && leaf->kind == USLIP_STRUCTURED_GRID;
  const uslip_matches names = uslip_source_names(&job->source);
  if (named > USLIP_CARTESIAN && !box && !curved) {
    return USLIP_FAIL(
        job->run->context, USLIP_BAD_INPUT,
        "The components %s are not Cartesian, but the mesh is a box. If its axes stand "
        "for a radius and angles, set Coordinates; if they are x, y and z, choose the "
        "Basis.",
        names.names);
  }
  if ((named == USLIP_CARTESIAN && box) || (named == USLIP_AUTOMATIC && !numbered && curved)) {
    return USLIP_FAIL(job->run->context, USLIP_BAD_INPUT,
                      "The components in %s may be Cartesian or the mesh's own. Choose the Basis.",
                      names.names);
  }
  return USLIP_OK;
}

/* A box has never been bent, whatever its vectors were before they were put on it. */
static bool is_prepared(const preparation* job, const char* vector) {
  return !is_box(job->run->properties) && uslip_is_prepared(job->run->inputs, vector);
}

/* SOUTHWARD or NORTHWARD, or 0 if this is the first Prepare Field. */
static double earlier_direction(const uslip_run* run) {
  const uslip_named_array* mark = uslip_find_mark(run->inputs, PREPARED_MARK);
  return !is_box(run->properties) && mark && mark->tuples > 0 ? uslip_value_at(mark, 0) : 0;
}

static uslip_status choose_theta_direction(preparation* job) {
  const uslip_properties* properties = job->run->properties;
  const int chosen = uslip_integer(properties, "ThetaComponent");
  const bool latitude = (uslip_integer(properties, "Coordinates") == USLIP_SPHERICAL &&
                         uslip_integer(properties, "PolarAxis") != USLIP_COLATITUDE) ||
                        earlier_direction(job->run) == NORTHWARD;
  if (chosen == SOUTHWARD || chosen == NORTHWARD) {
    job->components.northward = chosen == NORTHWARD;
  } else if (latitude && !job->components.northward && job->components.basis != USLIP_CARTESIAN) {
    const uslip_matches names = uslip_source_names(&job->source);
    return USLIP_FAIL(job->run->context, USLIP_BAD_INPUT,
                      "The polar axis is latitude, here or in an earlier Prepare Field, so the "
                      "theta component in %s may point north or "
                      "south. Choose the Theta Component.",
                      names.names);
  }
  return USLIP_OK;
}

static uslip_status choose_components(preparation* job, const uslip_leaf* leaf) {
  const uslip_properties* properties = job->run->properties;
  const uslip_geometry named = job->source.hint.basis;
  uslip_components* components = &job->components;
  *components = job->source.hint;
  if (uslip_is_on(properties, "Basis")) {
    components->basis = (uslip_geometry)uslip_integer(properties, "Basis");
  } else {
    USLIP_TRY(check_implied_basis(job, leaf));
  }
  if (named != USLIP_AUTOMATIC && named != components->basis) {
    components->order = USLIP_AXIS_ORDER; /* x, y and z then only name the box's axes */
  }
  if (uslip_is_on(properties, "ComponentOrder") && components->order != USLIP_STANDARD_ORDER) {
    components->order = (uslip_component_order)uslip_integer(properties, "ComponentOrder");
  }
  return choose_theta_direction(job);
}

static uslip_status add_vector(preparation* job, const uslip_field_source* source,
                               const char* name) {
  uslip_run* run = job->run;
  const int64_t count = run->inputs->leaf_count;
  job->names[job->vector_count] = name;
  uslip_output* vectors = job->vectors + count * job->vector_count++;
  for (int64_t n = 0; n < count; ++n) {
    USLIP_TRY(uslip_join_components(run, &job->input.leaves[n], source, name,
                                    &run->outputs->leaves[n], &vectors[n]));
  }
  return USLIP_OK;
}

/* Named scalars do not show the order or the basis of a vector beside them, except on a box whose
 * axes have the standard order. After another Prepare Field, any vector may be Cartesian. */
static bool shows_basis_of_others(const preparation* job) {
  const uslip_box_meaning box = box_meaning_of(job->run->properties);
  const bool is_standard = box.coordinate[0] == 0 && box.coordinate[1] == 1;
  return (job->source.count == 1 && earlier_direction(job->run) == 0) ||
         (is_box(job->run->properties) &&
          (is_standard || job->components.order == USLIP_AXIS_ORDER));
}

/* Unsigned integers are colours or indices. */
static bool may_have_basis(const uslip_named_array* array) {
  return array->location <= USLIP_ON_CELLS && array->components == 3 &&
         (uslip_is_real(array) || array->type == USLIP_VALUES_INT8 ||
          array->type == USLIP_VALUES_INT16 || array->type == USLIP_VALUES_INT32 ||
          array->type == USLIP_VALUES_INT64);
}

static uslip_status add_other_vector(preparation* job, const uslip_named_array* other) {
  if (!may_have_basis(other) || strcmp(other->name, job->name) == 0 ||
      is_prepared(job, other->name)) {
    return USLIP_OK;
  }
  if (other->location == job->source.arrays->location && uslip_is_real(other) &&
      shows_basis_of_others(job)) {
    const uslip_field_source alone = {.arrays = {uslip_choice_of(other->name, other->location)},
                                      .count = 1};
    return add_vector(job, &alone, other->name);
  }
  if (strcmp(other->name, job->source.arrays->name) != 0) {
    uslip_add_match(&job->left, other);
  }
  return USLIP_OK;
}

static uslip_status add_vectors(preparation* job) {
  uslip_run* run = job->run;
  const uslip_named_arrays* arrays = &run->inputs->leaves->arrays;
  job->vectors =
      uslip_pool_take(run->context, &run->scratch, run->inputs->leaf_count * (arrays->count + 1),
                      sizeof(uslip_output));
  USLIP_NEED(job->vectors);
  USLIP_NEED(job->names = uslip_pool_take(run->context, &run->scratch, arrays->count + 1,
                                          sizeof *job->names));
  USLIP_TRY(add_vector(job, &job->source, job->name));
  for (int n = 0; n < arrays->count && uslip_is_on(run->properties, "ConvertOtherVectors"); ++n) {
    USLIP_TRY(add_other_vector(job, &arrays->items[n]));
  }
  for (int64_t n = 0; n < run->inputs->leaf_count; ++n) {
    uslip_set_role(&run->outputs->leaves[n], job->name, USLIP_ACTIVE_VECTORS);
  }
  return USLIP_OK;
}

static uslip_status add_meshes(uslip_run* run) {
  uslip_leaf* copies = uslip_add_leaves(run, 0, run->inputs->leaf_count);
  USLIP_NEED(copies);
  const uslip_box_meaning meaning = box_meaning_of(run->properties);
  for (int64_t n = 0; n < run->inputs->leaf_count && is_box(run->properties); ++n) {
    USLIP_TRY(uslip_bend_box(run, &meaning, &run->inputs->leaves[n], &copies[n]));
  }
  return USLIP_OK;
}

/* Makes the output, but for the basis of its vectors, and gives it as a whole data set. */
static uslip_status draft(preparation* job, uslip_dataset* drafted) {
  uslip_run* run = job->run;
  const uslip_properties* properties = run->properties;
  if (!job->name[0]) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "The Result Name is empty. Name it B.");
  }
  USLIP_TRY(add_meshes(run));
  if (run->inputs->leaf_count > 0) {
    const uslip_choice scalars[3] = {*uslip_chosen(properties, "Component1"),
                                     *uslip_chosen(properties, "Component2"),
                                     *uslip_chosen(properties, "Component3")};
    for (int c = 0; c < 3; ++c) {
      USLIP_TRY(uslip_derive_component(run, run->inputs, scalars[c].name));
    }
    USLIP_TRY(uslip_apply_changes(run, run->inputs, run->outputs, &job->input));
    USLIP_TRY(uslip_find_field_source(run->context, job->input.leaves,
                                      uslip_chosen(properties, "MagneticField"), scalars,
                                      &job->source));
    USLIP_TRY(choose_components(job, run->inputs->leaves));
    USLIP_TRY(add_vectors(job));
  }
  return uslip_apply_changes(run, run->inputs, run->outputs, drafted);
}

static uslip_grid_settings settings_for(const preparation* job, const uslip_dataset* drafted) {
  const uslip_properties* properties = job->run->properties;
  uslip_grid_settings settings = uslip_grid_settings_of(properties);
  settings.field = uslip_choice_of(job->name, job->source.arrays->location);
  settings.ignores_masks = true;
  settings.rate = "Sigma"; /* whose record it passes on */
  if (is_box(properties)) {
    settings.options.geometry = box_meaning_of(properties).geometry;
  }
  /* A single plane cannot show its geometry, so it is taken to be that of the basis. */
  const bool curved = drafted->leaf_count > 0 && drafted->leaves->kind == USLIP_STRUCTURED_GRID;
  const double basis =
      uslip_largest_of_all(job->run->processes, curved ? job->components.basis : 0);
  settings.plane_geometry = basis > USLIP_CARTESIAN ? (uslip_geometry)basis : USLIP_AUTOMATIC;
  return settings;
}

static bool turns(const preparation* job) {
  return job->components.basis != USLIP_CARTESIAN && job->grids.record.geometry != USLIP_CARTESIAN;
}

/* Collective. In another basis, no later filter could tell a fill value from data. */
static void blank_fill_values(const preparation* job, const uslip_dataset* drafted) {
  const uslip_location location = job->grids.field.location;
  int64_t own_count = 0;
  for (int64_t n = 0; n < job->vector_count * drafted->leaf_count && turns(job); ++n) {
    const uslip_leaf* leaf = &drafted->leaves[n % drafted->leaf_count];
    own_count += uslip_blank_fill_values(job->vectors[n], uslip_sample_count(leaf, location));
  }
  const double count = uslip_sum_of_all(job->run->processes, (double)own_count);
  if (count > 0) {
    uslip_warn(job->run,
               "%.0f vectors hold a fill value, such as -999, in all three components. They are "
               "NaN in the result.",
               count);
  }
}

/* Collective. Numbered components do not show that a box stands for a radius and angles. */
static void warn_of_unbent_box(const preparation* job) {
  const uslip_run* run = job->run;
  const bool guessed = run->inputs->leaf_count > 0 && job->source.hint.order == USLIP_AXIS_ORDER &&
                       !uslip_is_on(run->properties, "Basis");
  const uslip_geometry likely = uslip_any_process(run->processes, guessed)
                                    ? uslip_likely_geometry(&job->grids)
                                    : USLIP_CARTESIAN;
  if (likely != USLIP_CARTESIAN) {
    uslip_warn(run,
               "The grid was taken as a Cartesian box, but the field has far less divergence if "
               "its axes are %s coordinates. If they are, set Coordinates. If not, set Basis to "
               "Cartesian.",
               uslip_geometry_name(likely));
  }
}

/* A mesh cannot say where in a cell its sample lies. In a polar cell, the middle in the sine of
 * latitude is 0.71 of the way from the pole, however fine the grid. */
static void warn_of_moved_centres(const preparation* job) {
  const uslip_domain* domain = job->grids.domain;
  const uslip_box_meaning box = box_meaning_of(job->run->properties);
  if (box.geometry == USLIP_SPHERICAL && box.polar == USLIP_SINE_LATITUDE && domain->cell_centred &&
      (domain->low[1] < 3 * (domain->low[1] - domain->edges[1][0]) ||
       USLIP_PI - domain->high[1] < 3 * (domain->edges[1][1] - domain->high[1]))) {
    uslip_warn(job->run,
               "Each cell's values are placed at its middle in theta. If they belong to its middle "
               "in the sine of latitude, results beside the poles are wrong. Then give them as "
               "point data, on a box whose points are the centres of these cells.");
  }
}

/* Collective. */
static void warn_of_vectors_left(preparation* job) {
  if (uslip_share_first(job->run->processes, job->left.count > 0 && turns(job), job->left.names,
                        sizeof job->left.names)) {
    uslip_warn(
        job->run,
        "Other vectors were not converted, and later filters will take their components as "
        "Cartesian: %s. If they are not, give each a Prepare Field of its own, with its name as "
        "the Result Name. To confirm "
        "either, untick Convert Other Vectors here.",
        job->left.names);
  }
}

/* Collective. Components such as Bx or b1 are meant to replace a B, but V or vx is not. */
static void warn_of_replaced_vector(const preparation* job) {
  const uslip_run* run = job->run;
  const uslip_choice result = uslip_choice_of(job->name, job->source.arrays->location);
  const uslip_named_array* old =
      run->inputs->leaf_count > 0 ? uslip_find_chosen(run->inputs->leaves, &result) : NULL;
  const bool is_other =
      tolower((unsigned char)job->source.arrays->name[0]) != tolower((unsigned char)job->name[0]);
  uslip_matches names = uslip_source_names(&job->source);
  if (uslip_share_first(run->processes, old && old->components == 3 && is_other, names.names,
                        sizeof names.names)) {
    uslip_warn(run,
               "The input's vector '%s' has been replaced by one made from %s. To keep both, set "
               "another Result Name, such as V for a velocity.",
               job->name, names.names);
  }
}

/* A vector that was only joined on a Cartesian box may yet be given another meaning. */
static uslip_status label_vectors(const preparation* job) {
  uslip_run* run = job->run;
  if (job->grids.record.geometry == USLIP_CARTESIAN && job->components.basis <= USLIP_CARTESIAN) {
    return USLIP_OK;
  }
  USLIP_TRY(uslip_mark_prepared(run, job->names, job->vector_count, !is_box(run->properties)));
  const double direction =
      job->components.northward || earlier_direction(run) == NORTHWARD ? NORTHWARD : SOUTHWARD;
  return uslip_add_field_numbers(run, run->outputs, PREPARED_MARK, &direction, 1);
}

static uslip_status prepare(preparation* job) {
  uslip_run* run = job->run;
  uslip_dataset drafted = {0};
  USLIP_TRY(uslip_together(run, draft(job, &drafted)));
  const uslip_grid_settings settings = settings_for(job, &drafted);
  USLIP_TRY(uslip_open_grids(run, &drafted, &settings, &job->grids));
  warn_of_unbent_box(job);
  warn_of_moved_centres(job);
  blank_fill_values(job, &drafted);
  warn_of_vectors_left(job);
  const bool keeps_field = job->source.count == 1 && is_prepared(job, job->source.arrays->name);
  warn_of_replaced_vector(job);
  if (!uslip_any_process(run->processes, keeps_field) && !is_box(run->properties)) {
    uslip_warn_of_turned_components(run, &job->grids, &job->source, &job->components);
  }
  for (int n = keeps_field; n < job->vector_count; ++n) {
    USLIP_TRY(uslip_domain_to_cartesian(run->context, job->grids.domain, &job->components,
                                        job->vectors + n * drafted.leaf_count));
  }
  USLIP_TRY(label_vectors(job));
  return uslip_write_record(run, run->outputs, &job->grids.record);
}

static uslip_status run_prepare(uslip_run* run) {
  preparation job = {.run = run, .name = uslip_text(run->properties, "ResultName")};
  const uslip_status status = prepare(&job);
  uslip_close_grids(&job.grids);
  return status;
}

static void outline_prepare(uslip_context* context, uslip_filter* filter, uslip_outline* outline) {
  (void)context;
  outline->copy_of = 0;
  outline->kind = is_box(&filter->properties) ? USLIP_STRUCTURED_GRID : USLIP_SAME_MESH;
}

const uslip_filter_type uslip_prepare_filter = {.name = "USlipPrepareField",
                                                .input_count = 1,
                                                .properties = {PROPERTIES},
                                                .outline = outline_prepare,
                                                .run = run_prepare};
