/* Cubes that are nothing but values. Their sizes come from the reader's properties, or from the
 * grid.ini that Wiegelmann's code keeps beside its Bout.bin. */
#include "io/cube_file.h"
#include "io/text.h"

#include <math.h>

typedef struct {
  double size[3]; /* along x, y, z */
  double header_bytes;
  uslip_type type;
  const char* origin; /* of these facts, for messages */
} description;

static bool is_count(double value, double least, double most) {
  return value >= least && value <= most && value == floor(value);
}

/* Null unless the word is nx, ny or nz. */
static double* size_named(const char* word, double size[3]) {
  const int axis = uslip_lower_case(word[0]) == 'n' ? uslip_lower_case(word[1]) - 'x' : -1;
  return axis >= 0 && axis < 3 && strcspn(word, " =") == 2 ? &size[axis] : NULL;
}

/* A name and its value may share a line or not. */
static void take_grid_sizes(uslip_text* text, double size[3]) {
  double* awaited = NULL;
  for (const char* word; (word = uslip_text_next_line(text));) {
    for (; *(word += strspn(word, " =")); word += strcspn(word, " =")) {
      if (awaited) {
        uslip_parse_number(&word, awaited);
      }
      awaited = size_named(word, size);
    }
  }
}

static uslip_status describe_from_grid_ini(uslip_context* context, uslip_cube_file* cube,
                                           description* facts) {
  uslip_snapshot* snapshot = cube->snapshot;
  const char* path = uslip_path_ending_in(context, &snapshot->pool, snapshot->path,
                                          uslip_base_name(snapshot->path), "grid.ini");
  USLIP_NEED(path);
  if (!uslip_system_file_exists(path)) {
    return USLIP_REFUSE(context,
                        "It is not an IDL, NumPy, HDF5 or FITS file, and has no grid.ini beside "
                        "it. If it is a raw cube, set Dimensions and Precision.");
  }
  uslip_text text;
  const uslip_status status = uslip_text_load_path(context, &snapshot->pool, path, &text);
  if (status != USLIP_OK) {
    return USLIP_FAIL(context, status, "It needs the grid.ini beside it. %s", context->message);
  }
  *facts = (description){.type = USLIP_FLOAT64, .origin = "nx, ny and nz in grid.ini"};
  take_grid_sizes(&text, facts->size);
  cube->order = USLIP_ZYX;
  return USLIP_OK;
}

static void describe_from_properties(uslip_snapshot* snapshot, description* facts) {
  *facts = (description){.header_bytes = *uslip_setting(snapshot, "HeaderSize"),
                         .type = *uslip_setting(snapshot, "Precision") != 0 ? USLIP_FLOAT32
                                                                            : USLIP_FLOAT64,
                         .origin = "Dimensions, Precision and HeaderSize"};
  memcpy(facts->size, uslip_setting(snapshot, "Dimensions"), sizeof facts->size);
  snapshot->file.big_endian = *uslip_setting(snapshot, "ByteOrder") != 0;
}

/* A Fortran record ends with a mark as long as the one with which it starts. */
static uslip_status check_file_size(uslip_context* context, const uslip_file* file,
                                    const uslip_cube_array* array, const char* origin) {
  const double expected = (double)array->offset + uslip_cube_array_bytes(array);
  const double extra = (double)file->size - expected;
  const bool may_be_record = array->offset == 4 || array->offset == 8;
  if (extra == 0 || (may_be_record && extra == (double)array->offset)) {
    return USLIP_OK;
  }
  return USLIP_REFUSE(context,
                      "It has %" PRId64 " bytes, where %s call for %.15g. Check those, or copy the "
                      "file again.",
                      file->size, origin, expected);
}

static uslip_status list_array(uslip_context* context, uslip_cube_file* cube) {
  uslip_snapshot* snapshot = cube->snapshot;
  const double* dimensions = uslip_setting(snapshot, "Dimensions");
  description facts;
  if (dimensions[0] == 0 && dimensions[1] == 0 && dimensions[2] == 0) {
    USLIP_TRY(describe_from_grid_ini(context, cube, &facts));
  } else {
    describe_from_properties(snapshot, &facts);
    cube->interleaved = *uslip_setting(snapshot, "Interleaved") != 0;
  }
  uslip_cube_array array = {.name = "B", .rank = 4, .size = {3, 3, 3, 3}, .type = facts.type};
  for (int axis = 0; axis < 3; ++axis) {
    if (!is_count(facts.size[axis], 1, USLIP_CUBE_LONGEST_AXIS) ||
        !is_count(facts.header_bytes, 0, INT32_MAX)) {
      return USLIP_REFUSE(context, "Check %s: they give it %g by %g by %g points after %g bytes.",
                          facts.origin, facts.size[0], facts.size[1], facts.size[2],
                          facts.header_bytes);
    }
    array.size[axis + cube->interleaved] = (int64_t)facts.size[axis];
  }
  array.offset = (int64_t)facts.header_bytes;
  cube->sizes_are_xyz = true;
  uslip_list_cube_array(cube, &array);
  return check_file_size(context, &snapshot->file, &array, facts.origin);
}

const uslip_cube_kind uslip_raw_cubes = {USLIP_SIGNATURE(""), .advice = "", .list = list_array,
                                         .read = uslip_read_plain_cube_array};
