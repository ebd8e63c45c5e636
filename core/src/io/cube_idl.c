/* IDL's save files: a chain of big-endian records, whose bodies may each be compressed. Those that
 * hold reals, or a list of integers, are listed. */
#include "base/values.h"
#include "io/cube_file.h"
#include "io/text.h"
#include "io/zlib_stream.h"

enum {
  RECORD_HEAD = 16,
  VARIABLE_RECORD = 2,
  LAST_RECORD = 6,
  COMPRESSED_FILE = 6,
  SHORT_TYPE = 2, /* which is stored in four bytes too */
  LONG_TYPE = 3,
  SINGLE_TYPE = 4,
  DOUBLE_TYPE = 5,
  ARRAY_FLAG = 4,
  ARRAY_MARK = 8,
  LARGE_ARRAY_MARK = 18, /* its counts have 64 bits */
  VALUES_MARK = 7,
  MOST_AXES = 8
};

/* A place in the body of a record. */
typedef struct {
  uslip_context* context;
  uslip_cube_file* cube;
  uslip_byte_range body;
  bool is_compressed;
  int64_t next; /* from the start of the body, as it is when unpacked */
} record;

static uslip_status bad_record(const record* at) {
  return USLIP_REFUSE(at->context, "The record at offset %" PRId64 " is damaged." USLIP_COPY_AGAIN,
                      at->body.begin - RECORD_HEAD);
}

static uslip_status require_room(const record* at, double bytes) {
  const double stored = (double)(at->body.end - at->body.begin);
  const double most = at->is_compressed ? USLIP_BEST_ZLIB_RATIO * stored : stored;
  return bytes >= 0 && (double)at->next + bytes <= most ? USLIP_OK : bad_record(at);
}

static uslip_status take_bytes(record* at, int64_t count, uint8_t* bytes) {
  USLIP_TRY(require_room(at, (double)count));
  const uslip_file* file = &at->cube->snapshot->file;
  const int64_t offset = at->next;
  at->next += count;
  return at->is_compressed
             ? uslip_zlib_read(at->context, at->cube->state, file, at->body, offset, count, bytes)
             : uslip_file_read(at->context, file, at->body.begin + offset, count, bytes);
}

/* Of 4 or 8 bytes. */
static uslip_status take_integer(record* at, int width, int64_t* value) {
  uint8_t bytes[8];
  USLIP_TRY(take_bytes(at, width, bytes));
  const uslip_file* file = &at->cube->snapshot->file;
  *value = width == 4 ? uslip_int32_at(file, bytes) : uslip_int64_at(file, bytes);
  return USLIP_OK;
}

/* Leaves the name empty if it is too long. */
static uslip_status take_name(record* at, char name[USLIP_CUBE_NAME_SIZE]) {
  int64_t length;
  USLIP_TRY(take_integer(at, 4, &length));
  USLIP_TRY(require_room(at, (double)length));
  if (length < USLIP_CUBE_NAME_SIZE) {
    uint8_t bytes[USLIP_CUBE_NAME_SIZE];
    USLIP_TRY(take_bytes(at, (length + 3) / 4 * 4, bytes));
    uslip_copy_name(bytes, (int)length, name);
  }
  return USLIP_OK;
}

static uslip_status take_shape(record* at, uslip_cube_array* array) {
  int64_t mark;
  USLIP_TRY(take_integer(at, 4, &mark));
  const int width = mark == LARGE_ARRAY_MARK ? 8 : 4;
  int64_t count;
  int64_t rank;
  at->next += 2 * width; /* the bytes in one value and in all */
  USLIP_TRY(take_integer(at, width, &count));
  USLIP_TRY(take_integer(at, 4, &rank));
  at->next += mark == LARGE_ARRAY_MARK ? 8 : 12; /* spare words, and the room for sizes */
  double product = 1;
  for (int axis = 0; axis < MOST_AXES; ++axis) {
    int64_t size;
    USLIP_TRY(take_integer(at, width, &size));
    product *= axis < rank ? (double)uslip_max(size, 0) : 1;
    if (axis < USLIP_CUBE_HIGHEST_RANK) {
      array->size[axis] = size;
    }
  }
  array->rank = (int)rank;
  const bool is_marked = mark == ARRAY_MARK || mark == LARGE_ARRAY_MARK;
  return is_marked && rank >= 1 && rank <= MOST_AXES && product == (double)count
             ? require_room(at, product * (double)uslip_type_size(array->type))
             : bad_record(at);
}

static uslip_status list_variable(record* at) {
  uslip_cube_array array = {0};
  USLIP_TRY(take_name(at, array.name));
  int64_t type = 0;
  int64_t flags = 0;
  if (array.name[0]) {
    USLIP_TRY(take_integer(at, 4, &type));
    USLIP_TRY(take_integer(at, 4, &flags));
  }
  if (type < SHORT_TYPE || type > DOUBLE_TYPE) {
    return USLIP_OK;
  }
  array.type = type == DOUBLE_TYPE ? USLIP_FLOAT64 : USLIP_FLOAT32;
  array.integer_bits = type == SHORT_TYPE ? 16 : type == LONG_TYPE ? 32 : 0;
  USLIP_TRY(flags & ARRAY_FLAG ? take_shape(at, &array) : USLIP_OK);
  if (array.integer_bits > 0 && array.rank > 1) {
    return USLIP_OK;
  }
  int64_t mark;
  USLIP_TRY(take_integer(at, 4, &mark));
  array.offset = at->is_compressed ? at->next : at->body.begin + at->next;
  array.packed = at->is_compressed ? at->body : (uslip_byte_range){0};
  uslip_list_cube_array(at->cube, &array);
  return mark == VALUES_MARK ? USLIP_OK : bad_record(at);
}

/* A head gives the record's type, and then the low and high halves of the next one's offset. */
static uslip_status list_records(uslip_context* context, uslip_cube_file* cube, bool compressed) {
  const uslip_file* file = &cube->snapshot->file;
  for (int64_t offset = 4;;) {
    uint8_t head[RECORD_HEAD];
    USLIP_TRY(uslip_file_read(context, file, offset, sizeof head, head));
    const int32_t type = uslip_int32_at(file, head);
    if (type == LAST_RECORD) {
      return USLIP_OK;
    }
    const uint64_t low = (uint32_t)uslip_int32_at(file, head + 4);
    const uint64_t high = (uint32_t)uslip_int32_at(file, head + 8);
    record at = {context, cube, {offset + RECORD_HEAD, (int64_t)(high << 32 | low)}, compressed, 0};
    if (at.body.end < at.body.begin) {
      return bad_record(&at);
    }
    USLIP_TRY(uslip_file_require(context, file, at.body.begin, at.body.end - at.body.begin));
    if (type == VARIABLE_RECORD) {
      USLIP_TRY(list_variable(&at));
    }
    offset = at.body.end;
  }
}

static uslip_status list_arrays(uslip_context* context, uslip_cube_file* cube) {
  uslip_snapshot* snapshot = cube->snapshot;
  snapshot->file.big_endian = true;
  cube->order = USLIP_XYZ;
  cube->state = uslip_pool_take_zeroed(context, &snapshot->pool, 1, sizeof(uslip_zlib_stream));
  USLIP_NEED(cube->state);
  uint8_t start[4];
  USLIP_TRY(uslip_file_read(context, &snapshot->file, 0, sizeof start, start));
  return list_records(context, cube, start[3] == COMPRESSED_FILE);
}

static uslip_status read_array(uslip_context* context, uslip_cube_file* cube,
                               const uslip_cube_array* array, int64_t first, int64_t count,
                               double* values) {
  const uslip_file* file = &cube->snapshot->file;
  const int64_t width = uslip_type_size(array->type);
  const int64_t offset = array->offset + first * width;
  USLIP_TRY(array->packed.end == 0 ? uslip_file_read(context, file, offset, count * width, values)
                                   : uslip_zlib_read(context, cube->state, file, array->packed,
                                                     offset, count * width, values));
  if (array->integer_bits == 0) {
    uslip_decode_reals(file, array->type, count, values);
  }
  for (int64_t i = count - 1; i >= 0 && array->integer_bits > 0; --i) {
    const int32_t word = uslip_int32_at(file, (const uint8_t*)values + i * width);
    values[i] = array->integer_bits == 16 ? (int16_t)word : word;
  }
  return USLIP_OK;
}

static uslip_status verify(uslip_context* context, uslip_cube_file* cube) {
  return uslip_zlib_verify(context, cube->state);
}

static void close_file(uslip_cube_file* cube) {
  if (cube->state) {
    uslip_zlib_close(cube->state);
  }
}

const uslip_cube_kind uslip_idl_cubes = {
    USLIP_SIGNATURE(USLIP_IDL_SIGNATURE),
    .advice = "Save it as the arrays BX, BY and BZ of reals, outside any structure.",
    .list = list_arrays,
    .read = read_array,
    .verify = verify,
    .close = close_file};
