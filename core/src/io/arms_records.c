#include "io/arms_records.h"

#include "base/values.h"

#include <math.h>

enum {
  MARKER = 4,
  LONGEST_NAME = 99,
  FLICKS_TREE = 84, /* bytes in a block's first record */
  BFIELD_TREE = 140,
  MOST_REALS = 999,
  LEAF = 1,
  HIGH_ANCESTOR = 3
};

typedef struct {
  uslip_context* context;
  const uslip_file* file;
  int64_t offset;
  uint8_t record[BFIELD_TREE + 2 * MARKER];
} cursor;

uslip_status uslip_arms_check_record(uslip_context* context, const uslip_file* file,
                                     const uint8_t* record, int64_t offset, int32_t length) {
  for (int at = 0; at <= MARKER + length; at += MARKER + length) {
    if (uslip_int32_at(file, record + at) != length) {
      return USLIP_UNEXPECTED(context, offset + at, "a record's length is %d, not %d",
                              uslip_int32_at(file, record + at), length);
    }
  }
  return USLIP_OK;
}

/* The length of the record that starts `skip` bytes ahead. */
static uslip_status peek(cursor* at, int64_t skip, int32_t* length) {
  USLIP_TRY(uslip_file_read(at->context, at->file, at->offset + skip, MARKER, at->record));
  *length = uslip_int32_at(at->file, at->record);
  return USLIP_OK;
}

static uslip_status take(cursor* at, int32_t length) {
  USLIP_TRY(uslip_file_read(at->context, at->file, at->offset, length + 2 * MARKER, at->record));
  USLIP_TRY(uslip_arms_check_record(at->context, at->file, at->record, at->offset, length));
  at->offset += length + 2 * MARKER;
  return USLIP_OK;
}

static int32_t word(const cursor* at, int index) {
  return uslip_int32_at(at->file, at->record + MARKER + 4 * index);
}

static double real(const cursor* at, uslip_type type, int index) {
  return uslip_real_at(at->file, at->record + MARKER + uslip_type_size(type) * index, type);
}

/* A flicks file starts with a name, and a bfield file does not. */
static uslip_status skip_name(cursor* at, uslip_file* file, uslip_arms_records* records) {
  int32_t length;
  USLIP_TRY(peek(at, 0, &length));
  file->big_endian = at->record[0] == 0;
  length = uslip_int32_at(file, at->record);
  if (length < 1 || length > LONGEST_NAME) {
    return USLIP_REFUSE(at->context, "This is not an ARMS snapshot: there is no Fortran record at "
                                     "offset 0. Choose a file such as flicks.0000100.");
  }
  int32_t third = 0;
  if (length == 8) {
    USLIP_TRY(peek(at, 2 * (8 + 2 * MARKER), &third));
  }
  records->only_b = third == BFIELD_TREE;
  return records->only_b ? USLIP_OK : take(at, length);
}

uslip_status uslip_arms_read_start(uslip_context* context, uslip_file* file,
                                   uslip_arms_records* records) {
  cursor at = {.context = context, .file = file};
  USLIP_TRY(skip_name(&at, file, records));
  int32_t length;
  USLIP_TRY(peek(&at, 0, &length));
  records->type = length == 4 ? USLIP_FLOAT32 : USLIP_FLOAT64;
  const int64_t start = at.offset;
  USLIP_TRY(take(&at, (int32_t)uslip_type_size(records->type)));
  records->time = real(&at, records->type, 0);
  USLIP_TRY(take(&at, records->only_b ? 8 : 12));
  records->block_count = word(&at, 0);
  records->leaf_count = word(&at, 1);
  records->first_block = at.offset;
  if (!isfinite(records->time) || records->leaf_count < 1 ||
      records->leaf_count > records->block_count) {
    return USLIP_UNEXPECTED(context, start, "the time is %g, with %d blocks and %d leaves",
                            records->time, word(&at, 0), word(&at, 1));
  }
  return USLIP_OK;
}

static uint64_t block_name(const cursor* at, int index) {
  return (uint64_t)(uint32_t)word(at, index + 1) << 32 | (uint32_t)word(at, index);
}

static uslip_status read_block(cursor* at, const uslip_arms_records* records,
                               uslip_arms_block* block) {
  block->offset = at->offset;
  USLIP_TRY(take(at, records->only_b ? BFIELD_TREE : FLICKS_TREE));
  if (word(at, 2) < LEAF || word(at, 2) > HIGH_ANCESTOR) {
    return USLIP_UNEXPECTED(at->context, block->offset, "a block has the type %d", word(at, 2));
  }
  block->name = block_name(at, 0);
  block->is_leaf = word(at, 2) == LEAF;
  block->parent = block_name(at, 3);
  block->is_root = word(at, 3) < 1;
  USLIP_TRY(take(at, 6 * (int32_t)uslip_type_size(records->type)));
  for (int i = 0; i < 6; ++i) {
    block->bounds[i / 2][i % 2] = real(at, records->type, i);
    if (!(fabs(block->bounds[i / 2][i % 2]) < 1e300)) {
      return USLIP_UNEXPECTED(at->context, block->offset, "a block has the bound %g",
                              block->bounds[i / 2][i % 2]);
    }
  }
  block->data_offset = at->offset;
  return USLIP_OK;
}

/* The first node's record tells how many reals every node has. */
static uslip_status skip_nodes(cursor* at, int64_t nodes, uslip_arms_records* records) {
  const int width = (int)uslip_type_size(records->type);
  if (records->reals == 0) {
    int32_t length;
    USLIP_TRY(peek(at, 0, &length));
    records->reals = length / width;
    if (length % width != 0 || records->reals < 3 ||
        records->reals > (records->only_b ? 3 : MOST_REALS)) {
      return USLIP_UNEXPECTED(at->context, at->offset, "a node's record has %d bytes", length);
    }
  }
  const int64_t bytes = nodes * (records->reals * width + 2 * MARKER);
  USLIP_TRY(uslip_file_require(at->context, at->file, at->offset, (double)bytes));
  at->offset += bytes;
  return USLIP_OK;
}

uslip_status uslip_arms_read_blocks(uslip_context* context, uslip_pool* pool,
                                    const uslip_file* file, int64_t nodes_in_block,
                                    uslip_arms_records* records) {
  cursor at = {.context = context, .file = file, .offset = records->first_block};
  USLIP_TRY(
      uslip_file_require(context, file, at.offset, (double)records->block_count * FLICKS_TREE));
  records->blocks = uslip_pool_take(context, pool, records->block_count, sizeof *records->blocks);
  USLIP_NEED(records->blocks);
  int64_t leaves = 0;
  for (int64_t i = 0; i < records->block_count; ++i) {
    USLIP_TRY(read_block(&at, records, &records->blocks[i]));
    if (records->blocks[i].is_leaf) {
      USLIP_TRY(skip_nodes(&at, nodes_in_block, records));
      ++leaves;
    }
  }
  if (leaves != records->leaf_count || at.offset != file->size) {
    return USLIP_UNEXPECTED(context, at.offset,
                            "the blocks end with %" PRId64 " of %" PRId64
                            " leaves found, and %" PRId64 " bytes to go",
                            leaves, records->leaf_count, file->size - at.offset);
  }
  return USLIP_OK;
}
