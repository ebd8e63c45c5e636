/* A walk through the header of a classic netCDF file, to check it against the file's size. */
#include "io/netcdf_file.h"

#include <math.h>
#include <netcdf.h>

enum {
  DIMENSION_TAG = 10,
  VARIABLE_TAG = 11,
  ATTRIBUTE_TAG = 12
};

typedef struct {
  uslip_context* context;
  uslip_file file;
  int version;
  int64_t offset;
  int64_t dimension_count;
  int64_t lengths[NC_MAX_DIMS]; /* 0 for the record dimension */
  double records_start;
  double record_bytes;
} walk;

static uslip_status refuse_word(const walk* at) {
  return USLIP_REFUSE(
      at->context, "The netCDF header is damaged just before offset %" PRId64 "." USLIP_COPY_AGAIN,
      at->offset);
}

static uslip_status take(walk* at, int width, int64_t low, int64_t high, int64_t* value) {
  uint8_t bytes[8];
  USLIP_TRY(uslip_file_read(at->context, &at->file, at->offset, width, bytes));
  at->offset += width;
  *value =
      width == 8 ? uslip_int64_at(&at->file, bytes) : (uint32_t)uslip_int32_at(&at->file, bytes);
  return *value >= low && *value <= high ? USLIP_OK : refuse_word(at);
}

static uslip_status take_count(walk* at, int64_t low, int64_t high, int64_t* value) {
  return take(at, at->version == 5 ? 8 : 4, low, high, value);
}

static uslip_status take_type_size(walk* at, int64_t* size) {
  static const int sizes[] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
  int64_t type;
  USLIP_TRY(take(at, 4, NC_BYTE, at->version == 5 ? NC_UINT64 : NC_DOUBLE, &type));
  *size = sizes[type];
  return USLIP_OK;
}

/* Skips a count, and then that many items with their padding. */
static uslip_status skip_items(walk* at, int64_t fewest, int64_t most, int64_t item_size) {
  int64_t count;
  USLIP_TRY(take_count(at, fewest, most, &count));
  USLIP_TRY(uslip_file_require(at->context, &at->file, at->offset, (double)count * item_size));
  at->offset += (count * item_size + 3) / 4 * 4;
  return USLIP_OK;
}

/* Every entry of a list starts with a name. */
static uslip_status walk_list(walk* at, int tag, int64_t most, uslip_status (*entry)(walk*)) {
  int64_t its_tag;
  int64_t count;
  USLIP_TRY(take(at, 4, 0, tag, &its_tag));
  USLIP_TRY(take_count(at, 0, its_tag == tag ? most : 0, &count));
  for (int64_t i = 0; i < count; ++i) {
    USLIP_TRY(skip_items(at, 1, NC_MAX_NAME, 1));
    USLIP_TRY(entry(at));
  }
  return USLIP_OK;
}

static uslip_status walk_dimension(walk* at) {
  return take_count(at, 0, INT32_MAX, &at->lengths[at->dimension_count++]);
}

static uslip_status walk_attribute(walk* at) {
  int64_t item_size;
  USLIP_TRY(take_type_size(at, &item_size));
  return skip_items(at, 0, at->file.size, item_size);
}

static uslip_status walk_variable(walk* at) {
  int64_t rank;
  USLIP_TRY(take_count(at, 0, NC_MAX_VAR_DIMS, &rank));
  double count = 1;
  bool has_records = false;
  for (int64_t d = 0; d < rank; ++d) {
    int64_t dimension;
    USLIP_TRY(take_count(at, 0, at->dimension_count - 1, &dimension));
    has_records = has_records || at->lengths[dimension] == 0;
    count *= fmax(1, at->lengths[dimension]);
  }
  USLIP_TRY(walk_list(at, ATTRIBUTE_TAG, NC_MAX_ATTRS, walk_attribute));
  int64_t item_size;
  int64_t stated_size;
  int64_t start;
  USLIP_TRY(take_type_size(at, &item_size));
  USLIP_TRY(take_count(at, 0, INT64_MAX, &stated_size));
  USLIP_TRY(take(at, at->version == 1 ? 4 : 8, 0, INT64_MAX / 4, &start));
  if (!has_records) {
    return uslip_file_require(at->context, &at->file, start, count * item_size);
  }
  at->records_start = fmin(at->records_start, start);
  at->record_bytes += count * item_size;
  return at->record_bytes < 1e18 ? USLIP_OK : refuse_word(at);
}

uslip_status uslip_netcdf_check_classic(uslip_context* context, const uslip_file* file) {
  walk at = {.context = context, .file = *file, .records_start = (double)file->size};
  at.file.big_endian = true;
  int64_t magic;
  USLIP_TRY(take(&at, 4, 0, UINT32_MAX, &magic));
  at.version = (int)(magic & 0xFF);
  if (at.version != 1 && at.version != 2 && at.version != 5) {
    return refuse_word(&at);
  }
  int64_t records;
  USLIP_TRY(take_count(&at, 0, INT32_MAX, &records));
  USLIP_TRY(walk_list(&at, DIMENSION_TAG, NC_MAX_DIMS, walk_dimension));
  USLIP_TRY(walk_list(&at, ATTRIBUTE_TAG, NC_MAX_ATTRS, walk_attribute));
  USLIP_TRY(walk_list(&at, VARIABLE_TAG, NC_MAX_VARS, walk_variable));
  return uslip_file_require(context, file, (int64_t)at.records_start, records * at.record_bytes);
}
