/* What the cells find, and how it becomes a list in which each null appears once. */
#ifndef USLIP_NULLS_SIGHTINGS_H
#define USLIP_NULLS_SIGHTINGS_H

#include "base/matrix.h"
#include "domain/axis.h"

/* A null as one cell sees it. Several cells may see the same one. */
typedef struct {
  vec3 position;
  mat3 jacobian;
  double cell_size;
  double order; /* how far it is along a line, for sorting */
  vec3 place;   /* in the grid's coordinates */
  int64_t block;
} uslip_sighting;

typedef struct uslip_plane uslip_plane;

/* One worker's findings. */
typedef struct {
  const uslip_domain* domain;
  const uslip_plane* plane; /* null if the domain is three-dimensional */
  uslip_pool pool;
  uslip_sighting* sightings;
  int64_t count;
  int64_t room;
  int64_t degenerate_cells;
  int64_t bad_samples;
} uslip_null_search;

/* A turn in phi, or round a closed curvilinear grid, leads back to the same place instead. */
static inline bool uslip_period_is_distance(const uslip_domain* domain, int coordinate) {
  return domain->geometry != USLIP_CURVILINEAR && coordinate != uslip_azimuth_of(domain->geometry);
}

/* Keeps a null, unless its Jacobian is not finite. */
uslip_status uslip_record_sighting(uslip_context* context, uslip_null_search* search, int64_t block,
                                   vec3 place, vec3 position, const mat3* b_slopes,
                                   const mat3* position_slopes);

/* Leaves one sighting of each null at the start of the list, and gives their number. */
int64_t uslip_merge_sightings(const uslip_domain* domain, uslip_sighting* sightings, int64_t count);

#endif
