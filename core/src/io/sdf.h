/* The SDF container: its header, its 2D or 3D grid, and the arrays on that grid. */
#ifndef USLIP_IO_SDF_H
#define USLIP_IO_SDF_H

#include "io/resample.h"

enum {
  USLIP_SDF_ID_SIZE = 32,
  USLIP_SDF_MOST_ARRAYS = 256
};

typedef struct {
  char id[USLIP_SDF_ID_SIZE + 1];
  int rank;
  uslip_stored_array stored; /* of size 1 beyond the rank */
} uslip_sdf_array;

typedef struct {
  char code_name[USLIP_SDF_ID_SIZE + 1];
  int32_t step;
  double time;
  int64_t first_block;
  int32_t block_count;
  int32_t block_header_size;

  int rank;                 /* of the grid; 0 if the file has none */
  uslip_positions nodes[3]; /* a 2D grid has one, at z = 0 */
  int array_count;
  uslip_sdf_array arrays[USLIP_SDF_MOST_ARRAYS];
} uslip_sdf;

/* Fills the first part of `sdf`, and sets the file's byte order. */
uslip_status uslip_sdf_read_header(uslip_context* context, uslip_file* file, uslip_sdf* sdf);

/* Fills the rest. Every array that it lists lies within the file. */
uslip_status uslip_sdf_read_blocks(uslip_context* context, uslip_pool* pool, const uslip_file* file,
                                   uslip_sdf* sdf);

/* Null if there is none. */
const uslip_sdf_array* uslip_sdf_find(const uslip_sdf* sdf, const char* id);

#endif
