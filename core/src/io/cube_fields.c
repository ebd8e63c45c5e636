#include "io/cube_fields.h"

#include "io/text.h"

#include <stdio.h>

static bool is_same_name(const char* name, const char* other) {
  for (; *name && uslip_lower_case(*name) == uslip_lower_case(*other); ++name) {
    ++other;
  }
  return !*name && !*other;
}

const uslip_cube_array* uslip_find_cube_array(const uslip_cube_file* file, const char* name) {
  for (int i = 0; i < file->array_count; ++i) {
    if (is_same_name(file->arrays[i].name, name)) {
      return &file->arrays[i];
    }
  }
  return NULL;
}

static bool is_same_size(const int64_t size[3], const int64_t other[3]) {
  return size[0] == other[0] && size[1] == other[1] && size[2] == other[2];
}

static uslip_cube_field field_of(const uslip_cube_array* array, int components, bool interleaved) {
  uslip_cube_field field = {"", components, {array, array, array}, interleaved, {0}};
  memcpy(field.name, array->name, sizeof field.name);
  memcpy(field.size, array->size + interleaved, sizeof field.size);
  return field;
}

/* Whether other letters at this place in a scalar's name give the other two components. */
static bool find_components(const uslip_cube_file* file, size_t place, uslip_cube_field* field) {
  uslip_cube_field vector = *field;
  for (int c = 0; c < 3; ++c) {
    vector.name[place] = (char)('x' + c);
    vector.arrays[c] = uslip_find_cube_array(file, vector.name);
    if (!vector.arrays[c] || vector.arrays[c]->rank != field->arrays[0]->rank ||
        !is_same_size(vector.arrays[c]->size, field->size)) {
      return false;
    }
  }
  const size_t kept = place > 0 && vector.name[place - 1] == '_' ? place - 1 : place;
  snprintf(vector.name + kept, sizeof vector.name - kept, "%s", field->name + place + 1);
  vector.components = 3;
  *field = vector;
  return true;
}

/* Makes a scalar into the vector of which it is a component, if there is one. */
static bool join_components(const uslip_cube_file* file, uslip_cube_field* field) {
  for (size_t place = 0; field->name[place]; ++place) {
    if (strchr("xyzXYZ", field->name[place]) && find_components(file, place, field)) {
      return true;
    }
  }
  return false;
}

/* False for the second or third component of a vector, which has been found from its first. */
static bool make_field(const uslip_cube_file* file, const uslip_cube_array* array,
                       uslip_cube_field* field) {
  *field = field_of(array, 1, false);
  const bool is_component = join_components(file, field);
  if (array->rank == 3) {
    return !is_component || (field->arrays[0] == array && field->name[0]);
  }
  const bool prefers_interleaved =
      file->interleaved ||
      (!file->sizes_are_xyz && *uslip_setting(file->snapshot, "Interleaved") != 0);
  const bool interleaved = array->size[0] == 3 && (array->size[3] != 3 || prefers_interleaved);
  *field = field_of(array, 3, interleaved);
  return !is_component && (interleaved || array->size[3] == 3); /* or it has three times */
}

void uslip_find_cube_fields(const uslip_cube_file* file, uslip_cube_fields* fields) {
  fields->count = 0;
  for (int i = 0; i < file->array_count; ++i) {
    if (file->arrays[i].rank >= 3) {
      fields->count += make_field(file, &file->arrays[i], &fields->items[fields->count]);
    }
  }
}

static uslip_status ask_for_name(uslip_context* context, const uslip_cube_file* file,
                                 const uslip_cube_fields* fields, const char* wanted) {
  char names[USLIP_MESSAGE_SIZE / 2] = "";
  for (int i = 0; i < fields->count; ++i) {
    const size_t length = strlen(names);
    if (fields->items[i].components == 3) {
      snprintf(names + length, sizeof names - length, "%s'%s'", length > 0 ? ", " : "",
               fields->items[i].name);
    }
  }
  if (!names[0]) {
    return USLIP_REFUSE(context, "It holds no vector field in three dimensions. %s",
                        file->kind->advice);
  }
  return USLIP_REFUSE(context, "It has no vector field called '%s'. Set FieldName to one of %s.",
                      wanted, names);
}

/* The vector of that name. Failing that, and if allowed, the only vector. Failing that, null. */
static const uslip_cube_field* find_vector(const uslip_cube_fields* fields, const char* name,
                                           bool or_only) {
  const uslip_cube_field* last = NULL;
  int count = 0;
  for (const uslip_cube_field* field = fields->items; field < fields->items + fields->count;
       ++field) {
    if (field->components == 3) {
      if (is_same_name(field->name, name)) {
        return field;
      }
      last = field;
      ++count;
    }
  }
  return or_only && count == 1 ? last : NULL;
}

static bool has_field(const uslip_cube_fields* fields, const char* name) {
  bool has = false;
  for (int i = 0; i < fields->count; ++i) {
    has = has || is_same_name(fields->items[i].name, name);
  }
  return has;
}

uslip_status uslip_choose_magnetic_field(uslip_context* context, const uslip_cube_file* file,
                                         uslip_cube_fields* fields) {
  const char* named = uslip_text_setting(file->snapshot, "FieldName");
  const char* wanted = *named ? named : "B";
  uslip_cube_fields* all = uslip_pool_take(context, &file->snapshot->pool, 1, sizeof *all);
  USLIP_NEED(all);
  *all = *fields;
  const uslip_cube_field* b = find_vector(all, wanted, !*named);
  if (!b) {
    return ask_for_name(context, file, all, wanted);
  }
  fields->items[0] = *b;
  snprintf(fields->items[0].name, sizeof fields->items[0].name, "B");
  fields->count = 1;
  for (const uslip_cube_field* field = all->items; field < all->items + all->count; ++field) {
    if (field != b && is_same_size(field->size, b->size) && !has_field(fields, field->name)) {
      fields->items[fields->count++] = *field;
    }
  }
  return USLIP_OK;
}
