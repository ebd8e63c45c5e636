#include "io/cube_file.h"

#include "base/values.h"
#include "io/calendar.h"
#include "io/resample.h"

#include <math.h>

void uslip_list_cube_array(uslip_cube_file* file, const uslip_cube_array* array) {
  const bool may_be_axis = array->rank == 1 && strlen(array->name) == 1;
  bool is_useful = may_be_axis || array->rank == 3 || array->rank == 4;
  for (int axis = 0; is_useful && axis < array->rank; ++axis) {
    is_useful = array->size[axis] >= 1 && array->size[axis] <= USLIP_CUBE_LONGEST_AXIS;
  }
  if (is_useful && array->name[0] && file->array_count < USLIP_CUBE_MOST_ARRAYS) {
    file->arrays[file->array_count++] = *array;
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
