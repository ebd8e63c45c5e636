#include "io/sdf.h"

#include "base/values.h"
#include "io/text.h"

#include <math.h>

/* Offsets in the file's header. */
enum {
  BYTE_ORDER_WORD = 4,
  VERSION = 8,
  CODE_NAME = 16,
  FIRST_BLOCK = 48,
  BLOCK_COUNT = 68,
  BLOCK_HEADER_SIZE = 72,
  STEP = 76,
  TIME = 80,
  SUBDOMAIN_FLAG = 105,
  HEADER_END = 106
};

/* Offsets in a block's header. */
enum {
  NEXT_BLOCK = 0,
  DATA_OFFSET = 8,
  ID = 16,
  DATA_SIZE = 48,
  KIND = 56,
  TYPE = 60,
  DIMENSIONS = 64,
  BLOCK_HEADER_END = 68
};

/* The metadata of a grid: so many bytes for each axis come before its geometry, and before its
 * sizes. Then offsets in the metadata of an array. */
enum {
  BEFORE_GRID_GEOMETRY = 72,
  BEFORE_GRID_SIZES = 88,
  ARRAY_GRID_ID = 40,
  ARRAY_SIZES = 72,
  INTEGER = 4
};

enum {
  BYTE_ORDER_VALUE = 0x01020E0F,
  GRID_KIND = 1,
  ARRAY_KIND = 3,
  FLOAT32_TYPE = 3,
  FLOAT64_TYPE = 4,
  CARTESIAN_GEOMETRY = 1
};

static const char grid_id[] = "grid";

typedef struct {
  int64_t offset;
  int64_t metadata;
  int64_t data_size;
  uslip_sdf_array array;
} block;

static uslip_status check_header(uslip_context* context, const uslip_file* file,
                                 const uint8_t* bytes, const uslip_sdf* sdf) {
  if (uslip_int32_at(file, bytes + VERSION) != 1) {
    return USLIP_REFUSE(context, "The file has version %d of SDF. Only version 1 can be read.",
                        uslip_int32_at(file, bytes + VERSION));
  }
  if (bytes[SUBDOMAIN_FLAG]) {
    return USLIP_REFUSE(context, "The file holds one part of a split domain. Open a whole one.");
  }
  if (sdf->block_count < 1 || sdf->block_header_size < BLOCK_HEADER_END || !isfinite(sdf->time)) {
    return USLIP_REFUSE(context, "The SDF header is unfinished or damaged." USLIP_COPY_AGAIN);
  }
  return USLIP_OK;
}

uslip_status uslip_sdf_read_header(uslip_context* context, uslip_file* file, uslip_sdf* sdf) {
  uint8_t bytes[HEADER_END] = {0};
  USLIP_TRY(uslip_file_read(context, file, 0, uslip_min(file->size, HEADER_END), bytes));
  file->big_endian = bytes[BYTE_ORDER_WORD] == 1;
  if (memcmp(bytes, "SDF1", 4) != 0 ||
      uslip_int32_at(file, bytes + BYTE_ORDER_WORD) != BYTE_ORDER_VALUE) {
    return USLIP_REFUSE(context, "This is not an SDF file. Choose a Lare3d snapshot, such as "
                                 "0001.sdf, or another reader.");
  }
  USLIP_TRY(uslip_file_require(context, file, 0, HEADER_END));
  uslip_copy_name(bytes + CODE_NAME, USLIP_SDF_ID_SIZE, sdf->code_name);
  sdf->step = uslip_int32_at(file, bytes + STEP);
  sdf->time = uslip_real_at(file, bytes + TIME, USLIP_FLOAT64);
  sdf->first_block = uslip_int64_at(file, bytes + FIRST_BLOCK);
  sdf->block_count = uslip_int32_at(file, bytes + BLOCK_COUNT);
  sdf->block_header_size = uslip_int32_at(file, bytes + BLOCK_HEADER_SIZE);
  return check_header(context, file, bytes, sdf);
}

/* Decodes the sizes, and checks the reals that they call for against the block and the file. */
static uslip_status take_sizes(uslip_context* context, block* found, const uint8_t* bytes,
                               bool is_grid) {
  uslip_stored_array* stored = &found->array.stored;
  double count = is_grid ? 0 : 1;
  bool positive = true;
  stored->size[2] = 1;
  for (int axis = 0; axis < found->array.rank; ++axis) {
    const int32_t size = uslip_int32_at(stored->file, bytes + INTEGER * axis);
    stored->size[axis] = size;
    positive = positive && size > 0;
    count = is_grid ? count + size : count * size;
  }
  if (!positive || count * uslip_type_size(stored->type) != (double)found->data_size) {
    return USLIP_REFUSE(context,
                        "The sizes of '%s', in the block at offset %" PRId64
                        ", do not fit its data." USLIP_COPY_AGAIN,
                        found->array.id, found->offset);
  }
  return uslip_file_require(context, stored->file, stored->offset, (double)found->data_size);
}

static uslip_status read_nodes(uslip_context* context, uslip_pool* pool,
                               const uslip_sdf_array* grid, uslip_sdf* sdf) {
  static const double origin = 0;
  const uslip_stored_array* stored = &grid->stored;
  const int64_t* size = stored->size;
  const int64_t count = size[0] + size[1] + (grid->rank == 3 ? size[2] : 0);
  double* values;
  USLIP_TRY(uslip_file_take_reals(context, pool, stored->file, stored->offset, count, stored->type,
                                  &values));
  sdf->rank = grid->rank;
  sdf->nodes[2] = (uslip_positions){&origin, 1};
  for (int axis = 0; axis < grid->rank; values += size[axis++]) {
    sdf->nodes[axis] = (uslip_positions){values, size[axis]};
    USLIP_TRY(uslip_check_positions(context, sdf->nodes[axis], (char[]){(char)('x' + axis), 0}));
  }
  return USLIP_OK;
}

static uslip_status read_grid(uslip_context* context, uslip_pool* pool, block* found,
                              uslip_sdf* sdf) {
  const uslip_file* file = found->array.stored.file;
  const int rank = found->array.rank;
  const int sizes = BEFORE_GRID_SIZES * rank + INTEGER;
  uint8_t bytes[3 * (BEFORE_GRID_SIZES + INTEGER) + INTEGER];
  USLIP_TRY(uslip_file_read(context, file, found->metadata, sizes + INTEGER * rank, bytes));
  if (uslip_int32_at(file, bytes + BEFORE_GRID_GEOMETRY * rank) != CARTESIAN_GEOMETRY) {
    return USLIP_REFUSE(context, "The grid is not Cartesian. Choose a snapshot from Lare3d.");
  }
  USLIP_TRY(take_sizes(context, found, bytes + sizes, true));
  return read_nodes(context, pool, &found->array, sdf);
}

static uslip_status add_array(uslip_context* context, block* found, uslip_sdf* sdf) {
  uint8_t bytes[ARRAY_SIZES + 3 * INTEGER];
  USLIP_TRY(uslip_file_read(context, found->array.stored.file, found->metadata,
                            ARRAY_SIZES + INTEGER * found->array.rank, bytes));
  char its_grid[USLIP_SDF_ID_SIZE + 1];
  uslip_copy_name(bytes + ARRAY_GRID_ID, USLIP_SDF_ID_SIZE, its_grid);
  if (strcmp(its_grid, grid_id) != 0 || !found->array.id[0] ||
      uslip_sdf_find(sdf, found->array.id)) {
    return USLIP_OK;
  }
  if (sdf->array_count == USLIP_SDF_MOST_ARRAYS) {
    return USLIP_REFUSE(context, "The file has more than %d variables. Write fewer.",
                        USLIP_SDF_MOST_ARRAYS);
  }
  USLIP_TRY(take_sizes(context, found, bytes + ARRAY_SIZES, false));
  sdf->arrays[sdf->array_count++] = found->array;
  return USLIP_OK;
}

/* Reads the block at `*offset`, and moves to the next. */
static uslip_status read_block(uslip_context* context, uslip_pool* pool, const uslip_file* file,
                               int64_t* offset, uslip_sdf* sdf) {
  uint8_t bytes[BLOCK_HEADER_END];
  USLIP_TRY(uslip_file_read(context, file, *offset, BLOCK_HEADER_END, bytes));
  const int32_t kind = uslip_int32_at(file, bytes + KIND);
  const int32_t type = uslip_int32_at(file, bytes + TYPE);
  block found = {.offset = *offset,
                 .metadata = *offset + sdf->block_header_size,
                 .data_size = uslip_int64_at(file, bytes + DATA_SIZE),
                 .array.rank = uslip_int32_at(file, bytes + DIMENSIONS),
                 .array.stored = {.file = file,
                                  .offset = uslip_int64_at(file, bytes + DATA_OFFSET),
                                  .type = type == FLOAT32_TYPE ? USLIP_FLOAT32 : USLIP_FLOAT64,
                                  .stride = 1}};
  uslip_copy_name(bytes + ID, USLIP_SDF_ID_SIZE, found.array.id);
  *offset = uslip_int64_at(file, bytes + NEXT_BLOCK);
  if (found.array.rank < 2 || found.array.rank > 3 ||
      (type != FLOAT32_TYPE && type != FLOAT64_TYPE)) {
    return USLIP_OK;
  }
  if (kind == GRID_KIND && strcmp(found.array.id, grid_id) == 0 && sdf->rank == 0) {
    return read_grid(context, pool, &found, sdf);
  }
  return kind == ARRAY_KIND ? add_array(context, &found, sdf) : USLIP_OK;
}

/* A slice may name the grid that it was cut from, and may come before it in the file. */
static void drop_slices(uslip_sdf* sdf) {
  int kept = 0;
  for (int i = 0; i < sdf->array_count; ++i) {
    if (sdf->arrays[i].rank == sdf->rank) {
      sdf->arrays[kept++] = sdf->arrays[i];
    }
  }
  sdf->array_count = kept;
}

uslip_status uslip_sdf_read_blocks(uslip_context* context, uslip_pool* pool, const uslip_file* file,
                                   uslip_sdf* sdf) {
  /* This also bounds the time spent on a chain that loops. */
  USLIP_TRY(
      uslip_file_require(context, file, 0, (double)sdf->block_count * sdf->block_header_size));
  int64_t offset = sdf->first_block;
  for (int32_t i = 0; i < sdf->block_count; ++i) {
    USLIP_TRY(read_block(context, pool, file, &offset, sdf));
  }
  drop_slices(sdf);
  return USLIP_OK;
}

const uslip_sdf_array* uslip_sdf_find(const uslip_sdf* sdf, const char* id) {
  for (int i = 0; i < sdf->array_count; ++i) {
    if (strcmp(sdf->arrays[i].id, id) == 0) {
      return &sdf->arrays[i];
    }
  }
  return NULL;
}
