/* The header of an MPI-AMRVAC snapshot, in version 5 of its .dat format. */
#ifndef USLIP_IO_AMRVAC_HEADER_H
#define USLIP_IO_AMRVAC_HEADER_H

#include "io/file.h"
#include "uslip/snapshot.h"

enum {
  USLIP_AMRVAC_NAME_WIDTH = 16,
  USLIP_AMRVAC_MOST_NAMES = 256
};

typedef char uslip_amrvac_name[USLIP_AMRVAC_NAME_WIDTH + 1];

/* In a run of two dimensions, the third axis has one cell of no width, at 0. */
typedef struct {
  double start;
  double end;
  int32_t cells; /* at level 1 */
  int32_t block_cells;
  bool periodic;
  int coordinate; /* of the geometry: AMRVAC's "cylindrical" has the axes r, z, phi */
} uslip_amrvac_axis;

typedef struct {
  double time;
  int64_t leaves_offset; /* of the lists of their levels, positions and offsets */
  int64_t blocks_offset;
  int32_t leaf_count;
  int dimensions; /* of the mesh */
  int directions; /* the components that vectors have; there may be more than dimensions */
  uslip_geometry geometry;
  uslip_amrvac_axis axes[3];
  bool staggered;
  int name_count;
  uslip_amrvac_name* names; /* of the stored variables */
  uslip_amrvac_name physics;
  int constant_count;
  uslip_constant* constants;
} uslip_amrvac_header;

/* The format has no magic number, but its first integers are all small. Both of these set the
 * file's byte order. */
bool uslip_amrvac_starts_like_snapshot(uslip_context* context, uslip_file* file);
uslip_status uslip_amrvac_read_header(uslip_context* context, uslip_pool* pool, uslip_file* file,
                                      uslip_amrvac_header* header);

#endif
