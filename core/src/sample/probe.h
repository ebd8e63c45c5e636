/* The grid and the field at single points: seeds, feet, and the points of finished lines. */
#ifndef USLIP_SAMPLE_PROBE_H
#define USLIP_SAMPLE_PROBE_H

#include "sample/cache.h"

typedef struct {
  vec3 coordinates;
  uslip_cell cell;
  vec3 direction;  /* of B; NaN where B is zero or not finite */
  double strength; /* NaN where there is no data */
  vec3 normals[3]; /* unit vectors along the coordinates' gradients */
} uslip_probe;

/* NaN if there are none. On a curvilinear grid the cursor must be near. */
vec3 uslip_coordinates_of(uslip_cache* cache, uslip_cursor* cursor, vec3 position);

/* One of them, which for the commonest walls is quicker to find. */
static inline double uslip_coordinate_of(uslip_cache* cache, uslip_cursor* cursor, vec3 position,
                                         int coordinate) {
  const uslip_domain* domain = cache->sampler->domain;
  if (!domain->frame && domain->geometry == USLIP_CARTESIAN) {
    return position.e[coordinate];
  }
  if (!domain->frame && domain->geometry == USLIP_SPHERICAL && coordinate == 0) {
    return vec3_length(position);
  }
  return uslip_coordinates_of(cache, cursor, position).e[coordinate];
}

/* The point with one coordinate changed a little, to `value`. */
vec3 uslip_move_along(uslip_cache* cache, uslip_cursor* cursor, vec3 position, int coordinate,
                      double value);

/* A cursor for any point. False if it is nowhere near a curvilinear grid. */
bool uslip_start_cursor(uslip_cache* cache, vec3 position, uslip_cursor* cursor);

/* How far a probe is inside a coordinate's low (0) or high (1) wall, in cells. B is extrapolated
 * where this is negative. Infinite if there is no such wall. */
static inline double uslip_cells_inside(const uslip_probe* probe, const double walls[3][2],
                                        int coordinate, int side) {
  const double beyond_low = probe->coordinates.e[coordinate] - walls[coordinate][side];
  return (side ? -beyond_low : beyond_low) * probe->cell.spans[coordinate]->inverse_width;
}

/* False if no cell is there. */
bool uslip_probe_at(uslip_cache* cache, uslip_cursor* cursor, vec3 position, uslip_probe* probe);

#endif
