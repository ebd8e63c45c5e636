/* Finding a point's coordinates on a curvilinear grid. */
#ifndef USLIP_SAMPLE_WALK_H
#define USLIP_SAMPLE_WALK_H

#include "sample/cache.h"

/* In cells. Newton's method squares this error in the iteration that detects it. */
#define USLIP_CONVERGED 1e-5

/* From the cursor to a point nearby, which may be a little outside the grid. On failure the cursor
 * stays where it was. */
bool uslip_walk(uslip_cache* cache, uslip_cursor* cursor, vec3 position);

/* To any point within the grid, or failing that to one near it. In search.c. */
bool uslip_search(uslip_cache* cache, uslip_cursor* cursor, vec3 position);

#endif
