/* A snapshot's blocks, joined into few large boxes. VTK spends far longer on each block than we do
 * on its samples, so this is what makes a run of many small blocks fast. */
#ifndef USLIP_IO_MERGED_H
#define USLIP_IO_MERGED_H

#include "io/format.h"

typedef struct {
  uslip_snapshot* snapshot; /* borrowed until the merged one is closed */
  int64_t first_block;
  int64_t block_count;
  const bool* wanted; /* for each variable, whether it will be read */
} uslip_merge_request;

/* Gives a snapshot whose blocks are the boxes. Only whole boxes and wanted variables may be read
 * from it. Close it whatever the status. */
uslip_status uslip_merge_snapshot(uslip_context* context, const uslip_merge_request* request,
                                  uslip_snapshot** merged);

#endif
