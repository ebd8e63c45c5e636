/* NumPy's .npy files: one array, after a header that is a Python dictionary in text. */
#include "base/values.h"
#include "io/cube_file.h"
#include "io/text.h"

enum {
  VERSION_OFFSET = 6,
  LENGTH_OFFSET = 8,
  LONGEST_HEADER = 1024 /* those of plain arrays take 128 bytes; more is padding */
};

#define ADVICE "Save one array of float32 or float64, such as np.stack([bx, by, bz], axis=-1)."

/* The text of a key's value and all after it; empty if there is no such key. */
static const char* value_of(const char* header, const char* key) {
  const char* found = strstr(header, key);
  const char* colon = found ? strchr(found, ':') : NULL;
  return colon ? uslip_skip_blanks(colon + 1) : "";
}

/* From a text such as '<f8'. */
static bool take_type(const char* text, uslip_file* file, uslip_type* type) {
  if (!text[0] || (text[1] != '<' && text[1] != '>') || text[2] != 'f' ||
      (text[3] != '4' && text[3] != '8') || text[4] != text[0]) {
    return false;
  }
  file->big_endian = text[1] == '>';
  *type = text[3] == '4' ? USLIP_FLOAT32 : USLIP_FLOAT64;
  return true;
}

/* From a text such as (5, 6, 7, 3). False unless it has four sizes. */
static bool take_shape(const char* text, bool first_is_fastest, uslip_cube_array* array) {
  array->rank = USLIP_CUBE_HIGHEST_RANK;
  for (int axis = 0; axis < array->rank; ++axis) {
    if (*text != (axis == 0 ? '(' : ',')) {
      return false;
    }
    text = uslip_skip_blanks(text + 1);
    double size;
    if (!uslip_parse_number(&text, &size) || !(size >= 1 && size <= USLIP_CUBE_LONGEST_AXIS)) {
      return false;
    }
    array->size[first_is_fastest ? axis : array->rank - 1 - axis] = (int64_t)size;
    text += strspn(text, "L "); /* Python 2's long integers */
  }
  return text[strspn(text, ", ")] == ')';
}

static uslip_status read_header(uslip_context* context, const uslip_file* file,
                                char header[LONGEST_HEADER + 1], int64_t* end) {
  uint8_t start[LENGTH_OFFSET + 4];
  USLIP_TRY(uslip_file_read(context, file, 0, sizeof start, start));
  const bool is_short = start[VERSION_OFFSET] == 1; /* its length has two bytes, not four */
  const uint32_t length = uslip_int32_at(file, start + LENGTH_OFFSET) & (is_short ? 0xffff : ~0U);
  const int64_t begin = LENGTH_OFFSET + (is_short ? 2 : 4);
  *end = begin + length;
  return uslip_file_read(context, file, begin, uslip_min(length, LONGEST_HEADER), header);
}

static uslip_status list_array(uslip_context* context, uslip_cube_file* cube) {
  uslip_file* file = &cube->snapshot->file;
  uslip_cube_array array = {.name = "B"};
  char header[LONGEST_HEADER + 1] = "";
  USLIP_TRY(read_header(context, file, header, &array.offset));
  const bool first_is_fastest = *value_of(header, "fortran_order") == 'T';
  if (!take_type(value_of(header, "descr"), file, &array.type) ||
      !take_shape(value_of(header, "shape"), first_is_fastest, &array)) {
    return USLIP_REFUSE(context, "Its array does not have four indices and real values. " ADVICE);
  }
  uslip_list_cube_array(cube, &array);
  return uslip_file_require(context, file, array.offset, uslip_cube_array_bytes(&array));
}

const uslip_cube_kind uslip_numpy_cubes = {USLIP_SIGNATURE("\x93NUMPY"), .advice = ADVICE,
                                           .list = list_array, .read = uslip_read_plain_cube_array};
