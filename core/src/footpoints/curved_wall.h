/* A wall of a curvilinear grid: the bilinear surface through its samples, on which lines end. Its
 * coordinates are the grid's indices. Along a direction of symmetry, the coordinate is a length. */
#ifndef USLIP_FOOTPOINTS_CURVED_WALL_H
#define USLIP_FOOTPOINTS_CURVED_WALL_H

#include "sample/photosphere_map.h"

typedef struct {
  vec3 coordinates;
  vec3 position;
  vec3 tangents[2]; /* the position's derivatives along the wall's two axes */
} uslip_wall_point;

/* The point that is nearest to a finite position. Beyond its edges the surface runs straight on. */
uslip_wall_point uslip_nearest_on_curved_wall(const uslip_wall* wall, vec3 position);

#endif
