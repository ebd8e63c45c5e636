#include "io/cube_doubts.h"

#include "base/array_names.h"
#include "io/cube_names.h"

void uslip_warn_also(uslip_context* context, uslip_snapshot* snapshot) {
  uslip_set_message(context, "%s%s%s", snapshot->warning, snapshot->warning[0] ? " " : "",
                    context->message);
  uslip_snapshot_warn(context, snapshot);
}

static bool are_apart(const char* dimension, const char* other) {
  return dimension[0] && other[0] && strcmp(dimension, other) != 0;
}

static bool warn_of_unlike_components(uslip_context* context, const uslip_cube_file* file,
                                      const uslip_cube_field* field) {
  const uslip_cube_array* first = field->arrays[0];
  for (int c = 1; c < 3; ++c) {
    const uslip_cube_array* other = field->arrays[c];
    bool is_apart = false;
    for (int n = 0; n < 3 && !field->on_faces; ++n) {
      is_apart |= are_apart(first->dimensions[n], other->dimensions[n]);
    }
    if (is_apart || uslip_unit_ratio(first->unit, other->unit) != 1) {
      uslip_set_message(context,
                        "'%s' and '%s' have different %s, but are taken to be alike. Save the "
                        "three components at the same points and in one unit.",
                        first->name, other->name, is_apart ? "dimensions" : "units");
      uslip_warn_also(context, file->snapshot);
      return true;
    }
  }
  return false;
}

/* A dimension that has no positions says nothing of where the samples are. */
static bool warn_of_other_points(uslip_context* context, const uslip_cube_file* file,
                                 const uslip_cube_field* b, const uslip_cube_field* field) {
  for (int stored = 0; stored < 3; ++stored) {
    const char* own = uslip_cube_dimension(field, stored);
    const char* usual = uslip_cube_dimension(b, uslip_matching_axis(b, field, stored));
    if (are_apart(own, usual) && uslip_find_cube_array(file, own)) {
      uslip_set_message(context,
                        "'%s' has the dimension '%s' where B has '%s', but is taken to be at the "
                        "same points. Save it at the points of B.",
                        field->name, own, usual);
      uslip_warn_also(context, file->snapshot);
      return true;
    }
  }
  return false;
}

/* Codes that number their axes do so in every geometry. */
static void warn_of_numbered_axes(uslip_context* context, const uslip_cube_file* file,
                                  const uslip_cube_field* b) {
  bool has_numbered_axis = false;
  for (int i = 0; i < file->array_count; ++i) {
    has_numbered_axis |= uslip_axis_in_name(file->arrays[i].name) &&
                         uslip_name_matches(file->arrays[i].name, "* x2 *");
  }
  if (b->is_numbered && has_numbered_axis && !*uslip_text_setting(file->snapshot, "FieldName")) {
    uslip_set_message(
        context, "The axes and the components are only numbered, and are taken as x, y and z. "
                 "If they stand for a radius and angles, apply USlip Prepare Field and set its "
                 "Coordinates. Set FieldName to confirm either.");
    uslip_warn_also(context, file->snapshot);
  }
}

void uslip_warn_of_cube_fields(uslip_context* context, const uslip_cube_file* file,
                               const uslip_cube_fields* fields) {
  warn_of_numbered_axes(context, file, fields->items);
  bool has_warned = false;
  for (int i = 0; i < fields->count && !has_warned; ++i) {
    has_warned = warn_of_unlike_components(context, file, &fields->items[i]) ||
                 warn_of_other_points(context, file, fields->items, &fields->items[i]);
  }
}
