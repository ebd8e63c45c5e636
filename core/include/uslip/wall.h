/* An array on the photosphere: the inner wall of a spherical domain, or the lowest z of a box or a
 * cylinder. If these do not vary with z, it is the lowest y or r. However many blocks and processes
 * share that wall, each process gets all of it. */
#ifndef USLIP_WALL_H
#define USLIP_WALL_H

#include "uslip/domain.h"

USLIP_BEGIN_C

typedef struct uslip_wall uslip_wall;

/* `arrays` has one item per block, with one component or three Cartesian ones; null stands for the
 * domain's own field. The wall is a copy, and may outlive both. */
USLIP_API uslip_status uslip_wall_create(uslip_context* context, const uslip_domain* domain,
                                         const uslip_input* arrays, int components,
                                         uslip_wall** wall);
USLIP_API void uslip_wall_destroy(uslip_wall* wall);

USLIP_END_C

#endif
