#include "filters/grids.h"

#include "filters/lattices.h"
#include "filters/masks.h"

#include <stdio.h>
#include <string.h>

const uslip_property uslip_grid_properties[] = {
    USLIP_NUMBER_PROPERTY("PeriodicX", 0), USLIP_NUMBER_PROPERTY("PeriodicY", 0),
    USLIP_NUMBER_PROPERTY("PeriodicZ", 0), USLIP_NUMBERS_PROPERTY("Period", 3, 0),
    USLIP_NUMBER_PROPERTY("Geometry", 0),  {0}};

uslip_grid_settings uslip_grid_settings_of(const uslip_properties* properties) {
  static const char* const periodic[] = {"PeriodicX", "PeriodicY", "PeriodicZ"};
  uslip_grid_settings settings = {
      .field = *uslip_chosen(properties, "MagneticField"),
      .find = uslip_find_magnetic_field,
      .property = "Magnetic Field",
      .options = {.geometry = (uslip_geometry)uslip_integer(properties, "Geometry")}};
  for (int axis = 0; axis < 3; ++axis) {
    settings.options.periodic[axis] = uslip_is_on(properties, periodic[axis]);
    settings.options.period[axis] = uslip_numbers(properties, "Period")[axis];
  }
  return settings;
}

bool uslip_same_grid_settings(const uslip_grid_settings* a, const uslip_grid_settings* b) {
  bool same = strcmp(a->field.name, b->field.name) == 0 && a->field.location == b->field.location &&
              strcmp(a->companion.name, b->companion.name) == 0 &&
              a->options.geometry == b->options.geometry;
  for (int axis = 0; axis < 3; ++axis) {
    same &= a->options.periodic[axis] == b->options.periodic[axis] &&
            a->options.period[axis] == b->options.period[axis];
  }
  return same;
}

static const uslip_named_array* beside_field(const uslip_grids* grids, int64_t block,
                                             const char* name) {
  return uslip_find_array(&grids->leaves[block].arrays, name, grids->field.location);
}

bool uslip_every_block_has(const uslip_grids* grids, const char* name, int components) {
  for (int64_t block = 0; block < grids->count; ++block) {
    const uslip_named_array* array = beside_field(grids, block, name);
    if (!array || array->components != components) {
      return false;
    }
  }
  return true;
}

static uslip_status refuse_missing(uslip_context* context, const uslip_grids* grids, int64_t block,
                                   const char* name, const char* property) {
  char where[40] = "";
  if (grids->count > 1) {
    snprintf(where, sizeof where, " of block %lld", (long long)block);
  }
  return USLIP_FAIL(context, USLIP_BAD_INPUT,
                    "Array '%s' (%s) is not among the numeric %s arrays%s. Choose one that lies on "
                    "the same points or cells as the magnetic field.",
                    name, property, uslip_sample_name(grids->field.location), where);
}

static uslip_status check_shape(uslip_context* context, const uslip_leaf* leaf,
                                const uslip_named_array* array, int components,
                                const char* property) {
  if (array->components != components) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "Array '%s' (%s) has %d component(s), not %d. %s",
                      array->name, property, array->components, components,
                      components == 3 ? "Choose a vector, or make one with USlip Prepare Field."
                                      : "Choose a scalar.");
  }
  const int64_t samples = uslip_sample_count(leaf, array->location);
  if (array->tuples != samples) {
    return USLIP_FAIL(
        context, USLIP_BAD_INPUT,
        "Array '%s' (%s) has %lld values, but the grid needs %lld. Repair the file or "
        "script that made it.",
        array->name, property, (long long)array->tuples, (long long)samples);
  }
  return USLIP_OK;
}

uslip_status uslip_borrow_array(uslip_context* context, uslip_grids* grids, const char* name,
                                int components, const char* property, uslip_input** arrays) {
  *arrays = uslip_pool_take_zeroed(context, &grids->pool, grids->count, sizeof(uslip_input));
  USLIP_NEED(*arrays);
  for (int64_t block = 0; block < grids->count && name[0]; ++block) {
    const uslip_named_array* array = beside_field(grids, block, name);
    if (!array) {
      return refuse_missing(context, grids, block, name, property);
    }
    USLIP_TRY(check_shape(context, &grids->leaves[block], array, components, property));
    uslip_input* values = &(*arrays)[block];
    USLIP_TRY(uslip_real_values(context, &grids->pool, array, values));
    if (grids->trims) {
      const size_t bytes = components * uslip_type_size(values->type);
      USLIP_TRY(
          uslip_trim_values(context, &grids->pool, &grids->trims[block], bytes, &values->data));
    }
  }
  return USLIP_OK;
}

uslip_status uslip_borrow_vector(uslip_context* context, uslip_grids* grids, const char* name,
                                 const char* property, uslip_input** arrays, int64_t* fills) {
  USLIP_TRY(uslip_borrow_array(context, grids, name, 3, property, arrays));
  for (int64_t block = 0; block < grids->count && name[0]; ++block) {
    uslip_input* given = &(*arrays)[block];
    const int64_t samples = uslip_box_samples(grids->trims[block].own);
    if (uslip_count_fill_values(*given, samples) > 0) {
      const size_t bytes = 3 * uslip_type_size(given->type);
      const uslip_output copy = {uslip_pool_take(context, &grids->pool, samples, bytes),
                                 given->type};
      USLIP_NEED(copy.data);
      memcpy(copy.data, given->data, samples * bytes);
      const int64_t count = uslip_blank_fill_values(copy, samples);
      given->data = copy.data;
      if (fills) {
        *fills += count;
      }
    }
  }
  return USLIP_OK;
}

static uslip_status describe_meshes(uslip_context* context, uslip_grids* grids) {
  grids->blocks = uslip_pool_take(context, &grids->pool, grids->count, sizeof(uslip_block));
  USLIP_NEED(grids->blocks);
  for (int64_t n = 0; n < grids->count; ++n) {
    USLIP_TRY(uslip_leaf_block(context, &grids->pool, &grids->leaves[n], &grids->blocks[n]));
  }
  return USLIP_OK;
}

static uslip_status attach_field(uslip_context* context, const uslip_grid_settings* settings,
                                 uslip_grids* grids) {
  if (!grids->blocks) {
    USLIP_TRY(describe_meshes(context, grids));
  }
  if (grids->components == 1) {
    return USLIP_OK;
  }
  uslip_input* field = NULL;
  USLIP_TRY(uslip_borrow_array(context, grids, grids->field.name, 3, settings->property, &field));
  for (int64_t n = 0; n < grids->count; ++n) {
    grids->blocks[n].b = field[n];
  }
  return USLIP_OK;
}

static uslip_status mask_block(uslip_context* context, uslip_grids* grids, int64_t n,
                               const uint8_t** mask) {
  const uslip_leaf* leaf = &grids->leaves[n];
  const uslip_location location = grids->field.location;
  uslip_block* block = &grids->blocks[n];
  uslip_trim* trim = &grids->trims[n];
  uslip_pool* pool = &grids->pool;
  USLIP_TRY(uslip_find_mask(context, pool, leaf, location, block->b, mask));
  USLIP_TRY(uslip_trim_mesh(context, pool, leaf, location, block, trim));
  USLIP_TRY(
      uslip_trim_values(context, pool, trim, 3 * uslip_type_size(block->b.type), &block->b.data));
  const void* trimmed = *mask;
  USLIP_TRY(uslip_trim_values(context, pool, trim, 1, &trimmed));
  *mask = trimmed && uslip_masks_any(trimmed, uslip_box_samples(trim->own)) ? trimmed : NULL;
  return USLIP_OK;
}

uslip_status uslip_complete_blocks(uslip_context* context, const uslip_grid_settings* settings,
                                   uslip_grids* grids) {
  USLIP_TRY(attach_field(context, settings, grids));
  if (settings->ignores_masks) {
    return USLIP_OK;
  }
  USLIP_NEED(grids->masks =
                 uslip_pool_take(context, &grids->pool, grids->count, sizeof *grids->masks));
  USLIP_NEED(grids->trims =
                 uslip_pool_take(context, &grids->pool, grids->count, sizeof(uslip_trim)));
  for (int64_t n = 0; n < grids->count; ++n) {
    USLIP_TRY(mask_block(context, grids, n, &grids->masks[n]));
  }
  return USLIP_OK;
}

uslip_status uslip_find_grid_field(uslip_context* context, const uslip_grid_settings* settings,
                                   uslip_grids* grids) {
  USLIP_TRY(describe_meshes(context, grids));
  if (grids->count > 0) {
    const uslip_named_array* found = NULL;
    USLIP_TRY(settings->find(context, grids->leaves, &settings->field, &found));
    grids->field = uslip_choice_of(found->name, found->location);
    grids->components = settings->may_be_scalar && found->components == 1 ? 1 : 3;
  }
  return USLIP_OK;
}

void uslip_close_grids(uslip_grids* grids) {
  uslip_domain_destroy(grids->domain);
  uslip_pool_release(&grids->pool);
  *grids = (uslip_grids){0};
}
