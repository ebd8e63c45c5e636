#include "io/cube_fields.h"

#include "base/array_names.h"
#include "base/values.h"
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
  uslip_cube_field field = {
      .components = components, .arrays = {array, array, array}, .interleaved = interleaved};
  memcpy(field.name, array->name, sizeof field.name);
  memcpy(field.size, array->size + interleaved, sizeof field.size);
  return field;
}

int uslip_face_axis(const uslip_cube_field* field, int component) {
  for (int stored = 0; stored < 3 && field->on_faces; ++stored) {
    if (field->arrays[component]->size[stored] > field->size[stored]) {
      return stored;
    }
  }
  return -1;
}

const char* uslip_cube_dimension(const uslip_cube_field* field, int stored) {
  const int component = uslip_face_axis(field, 0) == stored;
  return field->arrays[component]->dimensions[stored + field->interleaved];
}

int uslip_matching_axis(const uslip_cube_field* b, const uslip_cube_field* field, int stored) {
  int matches[3] = {0, 1, 2};
  for (int n = 0; n < 9; ++n) {
    const char* name = uslip_cube_dimension(field, n / 3);
    if (name[0] && strcmp(name, uslip_cube_dimension(b, n % 3)) == 0) {
      matches[n / 3] = n % 3;
    }
  }
  const bool is_permutation = (1 << matches[0] | 1 << matches[1] | 1 << matches[2]) == 7;
  return is_permutation ? matches[stored] : stored;
}

/* Gives a vector the size of the cells, if its components lie on their faces. */
static bool find_cells(uslip_cube_field* vector) {
  int64_t surplus[3] = {0};
  bool fits = true;
  for (int stored = 0; stored < 3; ++stored) {
    int64_t* cells = &vector->size[stored];
    *cells = uslip_min(vector->arrays[0]->size[stored], vector->arrays[1]->size[stored]);
    int64_t total = 0;
    for (int c = 0; c < 3; ++c) {
      const int64_t more = vector->arrays[c]->size[stored] - *cells;
      fits = fits && more >= 0 && vector->arrays[c]->rank == 3;
      surplus[c] += more;
      total += more;
    }
    fits = fits && total == 1;
  }
  return vector->on_faces = fits && surplus[0] == 1 && surplus[1] == 1;
}

/* Whether three symbols from `first` on, at this place in a scalar's name, give three components.
 */
static bool find_components(const uslip_cube_file* file, size_t place, char first, bool loosely,
                            uslip_cube_field* field) {
  uslip_cube_field vector = *field;
  bool are_alike = true;
  for (int c = 0; c < 3; ++c) {
    vector.name[place] = (char)(first + c);
    vector.arrays[c] = uslip_find_cube_array(file, vector.name);
    if (!vector.arrays[c] || vector.arrays[c]->rank != field->arrays[0]->rank) {
      return false;
    }
    are_alike = are_alike && is_same_size(vector.arrays[c]->size, field->size);
  }
  if (!are_alike && !(loosely && find_cells(&vector))) {
    return false;
  }
  vector.is_numbered = first == '1';
  size_t kept = place;
  kept -= vector.is_numbered && kept > 1 && uslip_lower_case(vector.name[kept - 1]) == 'x';
  kept -= kept > 0 && vector.name[kept - 1] == '_';
  snprintf(vector.name + kept, sizeof vector.name - kept, "%s", field->name + place + 1);
  vector.components = 3;
  *field = vector;
  return true;
}

/* By the last name in its path. The components B/x, B/y and B/z leave their group's name last. */
static bool is_called(const uslip_cube_field* field, const char* pattern) {
  const char* last = field->name;
  for (const char* letter = field->name; *letter; ++letter) {
    last = letter[0] == '/' && letter[1] ? letter + 1 : last;
  }
  return uslip_name_matches(last, pattern);
}

static bool is_magnetic(const uslip_cube_field* field) {
  return field->components == 3 &&
         is_called(field, USLIP_MAGNETIC_VECTOR ";b|mag|magnetic field| c|s|f|fc|face|faces");
}

static bool is_other_vector(const uslip_cube_field* field) {
  return field->components == 3 && is_called(field, USLIP_OTHER_VECTOR);
}

/* Makes a scalar into the vector of which it is a component, if there is one. Digits also count
 * species and tracers, so with them the name must be that of a vector. */
static bool join_components(const uslip_cube_file* file, bool loosely, uslip_cube_field* field) {
  for (size_t place = 0; field->name[place]; ++place) {
    if (strchr("xyzXYZ", field->name[place]) && find_components(file, place, 'x', loosely, field)) {
      return true;
    }
    uslip_cube_field vector = *field;
    if (loosely && strchr("123", field->name[place]) &&
        find_components(file, place, '1', loosely, &vector) &&
        (is_magnetic(&vector) || is_other_vector(&vector))) {
      *field = vector;
      return true;
    }
  }
  return false;
}

/* False for the second or third component of a vector, which has been found from its first. */
static bool make_field(const uslip_cube_file* file, const uslip_cube_array* array, bool loosely,
                       uslip_cube_field* field) {
  *field = field_of(array, 1, false);
  const bool is_component = join_components(file, loosely, field);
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

/* Whether one of the fields that it lists is called like a magnetic one. */
static bool list_fields(const uslip_cube_file* file, bool loosely, uslip_cube_fields* fields) {
  bool has_magnetic = false;
  fields->count = 0;
  for (int i = 0; i < file->array_count; ++i) {
    uslip_cube_field* field = &fields->items[fields->count];
    if (file->arrays[i].rank >= 3 && make_field(file, &file->arrays[i], loosely, field)) {
      has_magnetic = has_magnetic || is_magnetic(field);
      ++fields->count;
    }
  }
  return has_magnetic;
}

void uslip_find_cube_fields(const uslip_cube_file* file, uslip_cube_fields* fields) {
  if (!list_fields(file, false, fields) && !list_fields(file, true, fields)) {
    list_fields(file, false, fields);
  }
}

/* A scalar that is called like a component of B, if there are several. */
static const char* loose_component(const uslip_cube_fields* fields) {
  const char* first = NULL;
  for (const uslip_cube_field* field = fields->items; field < fields->items + fields->count;
       ++field) {
    if (field->components == 1 && is_called(field, USLIP_MAGNETIC_COMPONENT ";b lat|lon")) {
      if (first) {
        return first;
      }
      first = field->name;
    }
  }
  return NULL;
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
  if (loose_component(fields)) {
    return USLIP_REFUSE(
        context,
        "'%s' and the arrays like it are not the x, y and z components of one vector "
        "on a box. Save the field as bx, by and bz of one size, or open a curved "
        "grid with ParaView's own reader and USlip Prepare Field. If the magnetic "
        "field is one of %s, set FieldName to it.",
        loose_component(fields), names);
  }
  return USLIP_REFUSE(context,
                      "It has no vector field called '%s'. If the magnetic field is one of %s, set "
                      "FieldName to it.",
                      wanted, names);
}

static const uslip_cube_field* find_vector(const uslip_cube_fields* fields, const char* name) {
  for (int i = 0; i < fields->count; ++i) {
    if (fields->items[i].components == 3 && is_same_name(fields->items[i].name, name)) {
      return &fields->items[i];
    }
  }
  return NULL;
}

/* The only vector whose name does not say that it is something else. If its name says nothing, then
 * nothing else in the file may be a vector, or look like the field. */
static const uslip_cube_field* likely_magnetic_field(const uslip_cube_fields* fields) {
  const uslip_cube_field* likely = NULL;
  int candidates = 0;
  int vectors = 0;
  for (const uslip_cube_field* field = fields->items; field < fields->items + fields->count;
       ++field) {
    vectors += field->components == 3;
    if (field->components == 3 && !is_other_vector(field)) {
      likely = field;
      ++candidates;
    }
  }
  return candidates == 1 && (is_magnetic(likely) || (vectors == 1 && !loose_component(fields)))
             ? likely
             : NULL;
}

static bool has_shape_of(const uslip_cube_field* b, const uslip_cube_field* field) {
  bool has = true;
  for (int stored = 0; stored < 3; ++stored) {
    has = has && field->size[stored] == b->size[uslip_matching_axis(b, field, stored)];
  }
  return has;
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
  const uslip_cube_field* b = find_vector(all, wanted);
  b = b || *named ? b : likely_magnetic_field(all);
  if (!b) {
    return ask_for_name(context, file, all, wanted);
  }
  fields->items[0] = *b;
  snprintf(fields->items[0].name, sizeof fields->items[0].name, "B");
  fields->count = 1;
  for (const uslip_cube_field* field = all->items; field < all->items + all->count; ++field) {
    if (field != b && has_shape_of(b, field) && !has_field(fields, field->name)) {
      fields->items[fields->count++] = *field;
    }
  }
  return USLIP_OK;
}
