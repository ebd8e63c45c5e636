/* The Fortran records of an ARMS snapshot, flicks or bfield. */
#ifndef USLIP_IO_ARMS_RECORDS_H
#define USLIP_IO_ARMS_RECORDS_H

#include "io/file.h"

/* Refuses what does not follow the format, saying where. */
#define USLIP_UNEXPECTED(context, offset, what, ...)                                               \
  USLIP_REFUSE(context,                                                                            \
               "At offset %" PRId64 ", " what ". Check that the file is whole, and that the "      \
               "header is its own.",                                                               \
               (int64_t)(offset), __VA_ARGS__)

typedef struct {
  int64_t offset;      /* of its first record */
  int64_t data_offset; /* of a leaf's first node */
  uint64_t name;       /* its local number and processor together */
  uint64_t parent;
  bool is_root;
  bool is_leaf;
  double bounds[3][2];
} uslip_arms_block;

typedef struct {
  bool only_b; /* a bfield file */
  uslip_type type;
  double time;
  int64_t block_count;
  int64_t leaf_count;
  int64_t first_block;

  uslip_arms_block* blocks;
  int reals; /* in a node's record */
} uslip_arms_records;

/* Fills the first part of `records`, and sets the file's byte order. */
uslip_status uslip_arms_read_start(uslip_context* context, uslip_file* file,
                                   uslip_arms_records* records);

/* Fills the rest, skipping the leaves' nodes. */
uslip_status uslip_arms_read_blocks(uslip_context* context, uslip_pool* pool,
                                    const uslip_file* file, int64_t nodes_in_block,
                                    uslip_arms_records* records);

/* Checks the two markers round a payload of `length` bytes. The record came from `offset`. */
uslip_status uslip_arms_check_record(uslip_context* context, const uslip_file* file,
                                     const uint8_t* record, int64_t offset, int32_t length);

#endif
