/* The steps of the search. Position is interpolated with the same weights as B, which makes the
 * method exact for a linear field on any grid. */
#ifndef USLIP_NULLS_SEARCH_H
#define USLIP_NULLS_SEARCH_H

#include "domain/axis.h"
#include "nulls/zeros.h"
#include "uslip/nulls.h"

/* A null as one cell sees it. Several cells may see the same one. */
typedef struct {
  vec3 position;
  mat3 jacobian;
  double cell_size;
  double order; /* its place along a line, for sorting */
} uslip_sighting;

/* One worker's findings. */
typedef struct {
  const uslip_domain* domain;
  uslip_pool pool;
  uslip_sighting* sightings;
  int64_t count;
  int64_t room;
  int64_t degenerate_cells;
  int64_t bad_samples;
} uslip_null_search;

/* Searches the cell whose first corner has these indices. */
uslip_status uslip_search_cell(uslip_context* context, uslip_null_search* search, int64_t block,
                               const int64_t first[3]);

/* Searches the wedges between the polar axis and a block's ring of samples nearest to it. */
uslip_status uslip_search_wedges(uslip_context* context, uslip_null_search* search, int64_t block,
                                 int pole);

/* The zeros of one cell. A prism has its triangles on corners 0 to 2 and 4 to 6. */
uslip_zeros uslip_cell_zeros(const uslip_grid* grid, const uslip_trilinear* b,
                             const uslip_trilinear* positions, bool is_prism);

/* Whether a ring of samples lies on the polar axis. */
bool uslip_ring_is_on_axis(const uslip_grid* grid, int axis, int64_t index);

/* B and position at the samples of a window. */
uslip_status uslip_read_samples(uslip_context* context, const uslip_null_search* search,
                                int64_t block, const uslip_range window[3], vec3* b,
                                vec3* positions);

/* Keeps a null, unless it lies where a finer block searches. `place` is in the grid's coordinates.
 */
uslip_status uslip_record_sighting(uslip_context* context, uslip_null_search* search, int64_t block,
                                   vec3 place, vec3 position, const mat3* b_slopes,
                                   const mat3* position_slopes);

/* Fills in everything but the position. */
void uslip_classify_null(const mat3* jacobian, uslip_null* null);

#endif
