/* USlipNullPoints: a vertex at each null, with its spine and fan; or at each X and O point of a
 * plane. The first process has them all. */
#include "filters/gather.h"
#include "filters/null_search.h"
#include "filters/output.h"

#include <string.h>

static const uslip_property PROPERTIES[] = {
    USLIP_ARRAY_PROPERTY("MagneticField"), USLIP_NUMBER_PROPERTY("InnerRadius", 0), {0}};

/* Some doubles of each null. A list of them ends with {0}. */
typedef struct {
  const char* name;
  int components;
  size_t offset;
} member;

static const member IN_SPACE[] = {{"Points", 3, offsetof(uslip_null, position)},
                                  {"Eigenvalues", 3, offsetof(uslip_null, eigenvalues)},
                                  {"ImaginaryPart", 1, offsetof(uslip_null, imaginary)},
                                  {"Spine", 3, offsetof(uslip_null, spine)},
                                  {"FanNormal", 3, offsetof(uslip_null, fan_normal)},
                                  {"FanMajor", 3, offsetof(uslip_null, fan[0])},
                                  {"FanMinor", 3, offsetof(uslip_null, fan[1])},
                                  {"Jacobian", 9, offsetof(uslip_null, jacobian)},
                                  {0}};

static const member IN_PLANE[] = {{"Points", 3, offsetof(uslip_plane_null, position)},
                                  {"Eigenvalues", 2, offsetof(uslip_plane_null, eigenvalues)},
                                  {"ImaginaryPart", 1, offsetof(uslip_plane_null, imaginary)},
                                  {"Leaving", 3, offsetof(uslip_plane_null, leaving)},
                                  {"Arriving", 3, offsetof(uslip_plane_null, arriving)},
                                  {"Jacobian", 9, offsetof(uslip_plane_null, jacobian)},
                                  {0}};

/* The first member gives the vertices, and the others give arrays. */
static uslip_status write_members(uslip_run* run, const member* members, const void* nulls,
                                  size_t null_size, int64_t count, uslip_leaf* leaf) {
  for (const member* next = members; next->name; ++next) {
    uslip_output values;
    USLIP_TRY(next == members ? uslip_make_vertices(run, leaf, count, &values)
                              : uslip_add_reals(run, &leaf->arrays, next->name, USLIP_ON_POINTS,
                                                USLIP_FLOAT64, next->components, count, &values));
    for (int64_t n = 0; n < count; ++n) {
      memcpy((double*)values.data + n * next->components,
             (const char*)nulls + n * null_size + next->offset, next->components * sizeof(double));
    }
  }
  return USLIP_OK;
}

static uslip_status write_nulls(uslip_run* run, const uslip_null_list* list, uslip_leaf* leaf) {
  int32_t* signs = uslip_add_codes(run, &leaf->arrays, "Sign", USLIP_ON_POINTS, list->count);
  USLIP_NEED(signs);
  int32_t* spirals = uslip_add_codes(run, &leaf->arrays, "Spiral", USLIP_ON_POINTS, list->count);
  USLIP_NEED(spirals);
  for (int64_t n = 0; n < list->count; ++n) {
    signs[n] = list->nulls[n].sign;
    spirals[n] = list->nulls[n].spiral;
  }
  USLIP_TRY(write_members(run, IN_SPACE, list->nulls, sizeof *list->nulls, list->count, leaf));
  uslip_set_role(leaf, "Sign", USLIP_ACTIVE_SCALARS);
  uslip_set_role(leaf, "Spine", USLIP_ACTIVE_VECTORS);
  return USLIP_OK;
}

static uslip_status write_plane_nulls(uslip_run* run, const uslip_plane_null_list* list,
                                      uslip_leaf* leaf) {
  int32_t* kinds = uslip_add_codes(run, &leaf->arrays, "Kind", USLIP_ON_POINTS, list->count);
  USLIP_NEED(kinds);
  for (int64_t n = 0; n < list->count; ++n) {
    kinds[n] = list->nulls[n].kind;
  }
  uslip_set_role(leaf, "Kind", USLIP_ACTIVE_SCALARS);
  return write_members(run, IN_PLANE, list->nulls, sizeof *list->nulls, list->count, leaf);
}

/* Closes up a list, of which each item has its position at `offset`. Gives the new count. */
static int64_t keep_outside(double radius, void* nulls, size_t size, size_t offset, int64_t count) {
  int64_t kept = 0;
  for (int64_t n = 0; n < count; ++n) {
    const char* null = (char*)nulls + n * size;
    vec3 position;
    memcpy(position.e, null + offset, sizeof position.e);
    if (!(vec3_length(position) < radius)) {
      memmove((char*)nulls + kept++ * size, null, size);
    }
  }
  return kept;
}

static void leave_out_inner_nulls(double radius, uslip_found_nulls* found) {
  uslip_null_list* space = &found->in_space;
  uslip_plane_null_list* plane = &found->in_plane;
  space->count =
      keep_outside(radius, space->nulls, sizeof *space->nulls, IN_SPACE->offset, space->count);
  plane->count =
      keep_outside(radius, plane->nulls, sizeof *plane->nulls, IN_PLANE->offset, plane->count);
}

static uslip_status find_and_write(uslip_run* run, uslip_grids* grids, uslip_found_nulls* found) {
  const uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  USLIP_TRY(uslip_open_whole_grids(run, run->inputs, &settings, NULL, grids));
  USLIP_TRY(uslip_search_for_nulls(run, grids, found));
  leave_out_inner_nulls(uslip_number(run->properties, "InnerRadius"), found);
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  return found->is_plane ? write_plane_nulls(run, &found->in_plane, leaf)
                         : write_nulls(run, &found->in_space, leaf);
}

static uslip_status run_nulls(uslip_run* run) {
  uslip_grids grids = {0};
  uslip_found_nulls found = {0};
  const uslip_status status = find_and_write(run, &grids, &found);
  uslip_release_nulls(&found);
  uslip_close_grids(&grids);
  return status;
}

const uslip_filter_type uslip_nulls_filter = {.name = "USlipNullPoints",
                                              .input_count = 1,
                                              .properties = {uslip_grid_properties, PROPERTIES},
                                              .outline = uslip_outline_poly_data,
                                              .run = run_nulls};
