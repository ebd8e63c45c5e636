#include "io/cube_file.h"

#include "base/array_names.h"
#include "base/values.h"
#include "io/calendar.h"
#include "io/resample.h"
#include "io/text.h"

#include <math.h>
#include <stdio.h>

enum {
  ROOM_FOR_FIELDS = 64 /* which no number of small arrays can take */
};

/* Four axes that do not include three components may be those of one time of a scalar. */
static void drop_time(uslip_cube_array* array) {
  if (array->rank != 4 || array->size[0] == 3 || array->size[3] == 3) {
    return;
  }
  if (array->size[0] == 1 && array->size[3] != 1) {
    memmove(array->size, array->size + 1, 3 * sizeof *array->size);
    memmove(array->dimensions, array->dimensions + 1, 3 * sizeof *array->dimensions);
    array->size[3] = 1;
  }
  array->rank -= array->size[3] == 1;
}

void uslip_list_cube_array(uslip_cube_file* file, const uslip_cube_array* array) {
  bool is_useful = array->name[0] && array->rank <= USLIP_CUBE_HIGHEST_RANK;
  for (int axis = 0; is_useful && axis < array->rank; ++axis) {
    is_useful = array->size[axis] >= 1 && array->size[axis] <= USLIP_CUBE_LONGEST_AXIS;
  }
  const int room = USLIP_CUBE_MOST_ARRAYS - (array->rank < 3 ? ROOM_FOR_FIELDS : 0);
  if (is_useful && file->array_count >= room) {
    file->is_crowded = true;
  } else if (is_useful) {
    file->arrays[file->array_count] = *array;
    drop_time(&file->arrays[file->array_count++]);
  }
}

void uslip_label_cube_array(const uslip_cube_file* file, uslip_cube_array* array) {
  uslip_attribute unit = file->kind->attribute(file, array->name, "units");
  if (!unit.text[0]) {
    unit = file->kind->attribute(file, array->name, "unit");
  }
  snprintf(array->unit, sizeof array->unit, "%.*s", USLIP_CUBE_UNIT_SIZE - 1, unit.text);
  const uslip_attribute axis = file->kind->attribute(file, array->name, "axis");
  const char letter = uslip_lower_case(axis.text[0]);
  array->axis = (char)(letter >= 'x' && letter <= 'z' && !axis.text[1] ? letter : 0);
  const uslip_attribute positive = file->kind->attribute(file, array->name, "positive");
  array->is_depth =
      array->rank == 1 && (positive.text[0] ? uslip_name_matches(positive.text, "down")
                                            : uslip_name_matches(array->name, "depth"));
  array->axis = (char)(array->is_depth ? 'z' : array->axis);
}

void uslip_box_of_run(int rank, const int64_t* whole, int64_t first, int64_t count, int64_t* corner,
                      int64_t* size) {
  int64_t last = first + count - 1;
  for (int axis = 0; axis < rank; ++axis) {
    corner[axis] = first % whole[axis];
    size[axis] = last % whole[axis] - corner[axis] + 1;
    first /= whole[axis];
    last /= whole[axis];
  }
}

double uslip_cube_array_bytes(const uslip_cube_array* array) {
  double bytes = (double)uslip_type_size(array->type);
  for (int axis = 0; axis < array->rank; ++axis) {
    bytes *= (double)array->size[axis];
  }
  return bytes;
}

uslip_status uslip_read_plain_cube_array(uslip_context* context, uslip_cube_file* file,
                                         const uslip_cube_array* array, int64_t first,
                                         int64_t count, double* values) {
  uslip_stored_array row = {
      &file->snapshot->file, array->offset, {first + count, 1, 1}, array->type, 1};
  return uslip_read_stored_plane(context, &row, &(uslip_window){{first}, {count, 1, 1}}, values);
}

void uslip_take_nf2_facts(uslip_cube_file* file, double spacing, const char* date) {
  file->time = uslip_hours_in_date(date);
  if (spacing > 0 && isfinite(spacing)) {
    file->spacing = spacing;
    file->order = USLIP_ZYX;
    file->interleaved = true;
  }
}
