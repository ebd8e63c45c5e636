/* The photosphere's map: one array's samples on that wall, as a table over its two coordinates. Its
 * public name is uslip_wall. Any other wall can be mapped in the same way. */
#ifndef USLIP_SAMPLE_PHOTOSPHERE_MAP_H
#define USLIP_SAMPLE_PHOTOSPHERE_MAP_H

#include "domain/axis.h"
#include "uslip/wall.h"

/* On a periodic axis any index will do: it runs on through the copies. */
typedef struct {
  int coordinate;
  int64_t size;
  double* values;       /* ascending, with no repeated last plane */
  double period;        /* 0 unless periodic */
  uslip_interval edges; /* what the mesh covers */
} uslip_photosphere_axis;

struct uslip_wall {
  uslip_pool pool;
  uslip_geometry geometry;
  const uslip_frame* frame; /* these two as in the domain, which the map may outlive */
  uslip_frame own_frame;
  int normal;   /* the coordinate that is constant */
  int side;     /* 0 at its low end, and 1 at its high end */
  double level; /* its value at the samples */
  double edge;  /* and at the mesh's own wall, which is further out for cell data */
  bool pole[2]; /* these two are as in the domain */
  bool cell_centred;
  uslip_photosphere_axis axes[2];
  int components;
  double* values; /* the second axis runs faster than the first */

  /* A wall for the feet of field lines owns the map of B, and on a curvilinear grid that of the
   * points. If that grid is one plane, `symmetry` is a step across it. */
  uslip_wall* field;
  uslip_wall* points;
  vec3 symmetry;
};

/* One end of a coordinate or, with a radius, a sphere about the origin. */
typedef struct {
  int normal;
  int side;
  double radius;
} uslip_wall_place;

/* As uslip_wall_create, for any wall of any grid. A sphere needs one that is not curvilinear. */
uslip_status uslip_map_wall(uslip_context* context, const uslip_domain* domain,
                            uslip_wall_place place, const uslip_input* arrays, int components,
                            uslip_wall** wall);

static inline int64_t uslip_photosphere_index(const uslip_photosphere_axis* axis, int64_t index) {
  return (index % axis->size + axis->size) % axis->size;
}

static inline double uslip_photosphere_node(const uslip_photosphere_axis* axis, int64_t index) {
  const int64_t stored = uslip_photosphere_index(axis, index);
  const int64_t copy = (index - stored) / axis->size;
  return axis->values[stored] + (double)copy * axis->period;
}

/* The first of the two samples around a finite coordinate; beyond a wall, of the nearest two. */
static inline int64_t uslip_photosphere_cell(const uslip_photosphere_axis* axis, double value) {
  if (axis->period == 0) {
    return uslip_clamp(uslip_count_before(axis->values, axis->size, value) - 1, 0, axis->size - 2);
  }
  const double copy = floor((value - axis->values[0]) / axis->period);
  return (int64_t)copy * axis->size - 1 +
         uslip_count_before(axis->values, axis->size, value - copy * axis->period);
}

static inline vec3 uslip_photosphere_coordinates(const uslip_wall* map, double first,
                                                 double second) {
  vec3 coordinates;
  coordinates.e[map->normal] = map->level;
  coordinates.e[map->axes[0].coordinate] = first;
  coordinates.e[map->axes[1].coordinate] = second;
  return coordinates;
}

#endif
