/* UFiT's seed files, which hold a list of points or three axes. */
#include "uslip/seeds.h"

#include "geometry/coordinates.h"
#include "io/axes.h"
#include "io/number_source.h"

typedef enum {
  LIST = 0,
  AXES = 1,
  EVEN_AXES = 2
} input_type;

typedef struct {
  uslip_seed_file seeds; /* first, so that its address is the whole's */
  uslip_pool pool;
} owned_seeds;

static bool is_type(int32_t word) {
  return word >= LIST && word <= EVEN_AXES;
}

/* A binary file starts with its type. Zero reads alike in both byte orders, so a list is big-endian
 * only if its count then fits the file exactly. */
static bool starts_as_binary(uslip_number_source* source, const uint8_t* start, input_type* type) {
  uslip_file* file = &source->file;
  file->big_endian = true;
  const int32_t word = uslip_int32_at(file, start);
  const double list_size = 8 + 24.0 * uslip_int32_at(file, start + 4);
  file->big_endian = word == LIST ? list_size == (double)file->size : is_type(word);
  if (file->size < 4 || !is_type(uslip_int32_at(file, start))) {
    return false;
  }
  *type = (input_type)uslip_int32_at(file, start);
  source->offset = 4;
  return true;
}

static uslip_status read_type(uslip_number_source* source, input_type* type) {
  uint8_t start[8] = {0};
  const int64_t size = source->file.size;
  USLIP_TRY(uslip_file_read(source->context, &source->file, 0, uslip_min(size, 8), start));
  if (starts_as_binary(source, start, type)) {
    return USLIP_OK;
  }
  USLIP_TRY(uslip_text_load(source->context, source->pool, &source->file, &source->text));
  const char* line = uslip_text_next_line(&source->text);
  /* A spreadsheet pads the line with separators. */
  size_t end = line ? strlen(line) : 0;
  while (end > 0 && strchr(" ,;\"", line[end - 1])) {
    --end;
  }
  if (end < 2 || !strchr("012", line[end - 1]) || !strchr(" :=,;", line[end - 2]) ||
      strspn(line, "0123456789.+-EeDd ,;") >= end) {
    return USLIP_REFUSE(source->context,
                        "This is not a UFiT seed file: its first line is '%.40s'. Start it with "
                        "'Input type: 0' (or 1, or 2).",
                        line ? line : "");
  }
  *type = (input_type)(line[end - 1] - '0');
  source->line = "";
  return USLIP_OK;
}

static uslip_status read_list(uslip_number_source* source, const uslip_seed_options* options,
                              uslip_seed_file* seeds) {
  USLIP_TRY(uslip_take_counts(source, 1, 1, &seeds->point_count));
  double* points;
  USLIP_TRY(uslip_take_reals(source, seeds->point_count, 3, &points));
  const int azimuth = uslip_azimuth_of(options->geometry);
  for (int64_t i = 0; i < seeds->point_count; ++i) {
    double* point = points + 3 * i;
    const uslip_lattice alone = {options->geometry, {1, 1, 1}, {point, point + 1, point + 2}, {0}};
    const uslip_status status = uslip_check_lattice_ranges(source->context, &alone);
    if (status != USLIP_OK) {
      return USLIP_FAIL(source->context, status, "Seed %" PRId64 ": %s", i + 1,
                        source->context->message);
    }
    if (azimuth >= 0) {
      point[azimuth] += options->azimuth_offset;
    }
    const vec3 position =
        uslip_position_at(options->geometry, (vec3){{point[0], point[1], point[2]}});
    memcpy(point, position.e, sizeof position.e);
  }
  seeds->points = points;
  return USLIP_OK;
}

static uslip_status take_even_axis(uslip_number_source* source, int64_t size, double** values) {
  double* ends;
  USLIP_TRY(uslip_take_reals(source, 1, 2, &ends));
  *values = uslip_pool_take(source->context, source->pool, size, sizeof **values);
  USLIP_NEED(*values);
  for (int64_t i = 0; i < size; ++i) {
    const double share = i > 0 ? (double)i / (size - 1) : 0;
    (*values)[i] = (1 - share) * ends[0] + share * ends[1];
  }
  return USLIP_OK;
}

static uslip_status read_lattice(uslip_number_source* source, const uslip_seed_options* options,
                                 input_type type, uslip_lattice* lattice) {
  lattice->geometry = options->geometry;
  const int64_t* size = lattice->size;
  USLIP_TRY(uslip_take_counts(source, 3, 1, lattice->size));
  /* Even axes take no room in the file, so its size sets them no limit. */
  USLIP_TRY(uslip_require_memory(source->context, 24.0 * size[0] * size[1] * size[2],
                                 "The lattice of seeds"));
  for (int axis = 0; axis < 3; ++axis) {
    double* values;
    USLIP_TRY(type == AXES ? uslip_take_reals(source, 1, size[axis], &values)
                           : take_even_axis(source, size[axis], &values));
    for (int64_t i = 0; i < size[axis] && axis == uslip_azimuth_of(options->geometry); ++i) {
      values[i] += options->azimuth_offset;
    }
    lattice->values[axis] = values;
  }
  return uslip_check_lattice_ranges(source->context, lattice);
}

static uslip_status read_seeds(uslip_number_source* source, const char* path,
                               const uslip_seed_options* options, uslip_seed_file* seeds) {
  USLIP_TRY(uslip_file_open(source->context, path, &source->file));
  input_type type;
  USLIP_TRY(read_type(source, &type));
  USLIP_TRY(type == LIST ? read_list(source, options, seeds)
                         : read_lattice(source, options, type, &seeds->lattice));
  if (uslip_numbers_remain(source)) {
    seeds->warning = "The file has more numbers than its counts call for, and the rest are "
                     "ignored. Check the counts, and that decimals have a point, not a comma.";
  }
  return USLIP_OK;
}

uslip_status uslip_seed_file_read(uslip_context* context, const char* path,
                                  const uslip_seed_options* options, uslip_seed_file** seeds) {
  *seeds = NULL;
  uslip_pool pool = {0};
  owned_seeds* owned = uslip_pool_take_zeroed(context, &pool, 1, sizeof *owned);
  USLIP_NEED(owned);
  owned->pool = pool;
  uslip_number_source source = {.context = context, .pool = &owned->pool};
  const uslip_status status = read_seeds(&source, path, options, &owned->seeds);
  uslip_file_close(&source.file);
  if (status == USLIP_OK) {
    *seeds = &owned->seeds;
  } else {
    uslip_pool_release(&owned->pool);
  }
  return status;
}

void uslip_seed_file_destroy(uslip_seed_file* seeds) {
  if (seeds) {
    uslip_pool_release(&((owned_seeds*)seeds)->pool);
  }
}
