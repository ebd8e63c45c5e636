/* UFiT's seed files, text or binary. In the library uslip_io. Messages leave it to the caller to
 * name the file. */
#ifndef USLIP_SEEDS_H
#define USLIP_SEEDS_H

#include "uslip/coordinates.h"

USLIP_BEGIN_C

typedef struct {
  uslip_geometry geometry; /* of the file's coordinates: Cartesian, spherical or cylindrical */
  double azimuth_offset;   /* added to phi */
} uslip_seed_options;

/* Either a list or a lattice. Read it, but do not change it. */
typedef struct {
  const double* points; /* x, y, z of each seed in a list; null for a lattice */
  int64_t point_count;
  uslip_lattice lattice;
  const char* warning; /* null, or something that the user should be told */
} uslip_seed_file;

USLIP_API uslip_status uslip_seed_file_read(uslip_context* context, const char* path,
                                            const uslip_seed_options* options,
                                            uslip_seed_file** seeds);
USLIP_API void uslip_seed_file_destroy(uslip_seed_file* seeds);

USLIP_END_C

#endif
