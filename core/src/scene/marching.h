/* The part of an isosurface in one cell, by marching tetrahedra; in a plane, by triangles. */
#ifndef USLIP_SCENE_MARCHING_H
#define USLIP_SCENE_MARCHING_H

#include "scene/facets.h"
#include "scene/window.h"

typedef struct {
  uslip_context* context;
  uslip_block_window window; /* it reaches one sample beyond the cell, where there is one */
  double* values;            /* at the window's samples */
  double level;
  int axes[3]; /* those along which the domain varies; as many as a facet has corners */
  uslip_facets* facets;
} uslip_march;

/* `first` is the index of the cell's first corner. A cell with a value that is not finite has no
 * facets. Normals point towards lower values, and triangles turn anticlockwise about them. */
uslip_status uslip_march_cell(const uslip_march* march, const int64_t first[3]);

#endif
