/* On a sphere or a cylinder, B's own components curve even if the field is uniform, and straight
 * lines between samples would flatten some more than others. So at a fraction f along a cell's
 * edge, B gets f (1 - f) times that edge's bend as well. This makes it meet, half way, the cubic
 * through the four nearest samples.
 *
 * The edges along all three coordinates must bend, or none: in a field with little current, the
 * errors of straight edges partly cancel. */
#ifndef USLIP_SAMPLE_BENDS_H
#define USLIP_SAMPLE_BENDS_H

#include "sample/cell_table.h"

/* B in the window of a brick, and one sample beyond it wherever that is known. */
typedef struct {
  const uslip_grid* grid;
  const uslip_range* window;
  uslip_range padded[3];
  const double* field; /* three a node of the padded window */
} uslip_surroundings;

/* The caller then fills `field`. */
uslip_surroundings uslip_surround(const uslip_grid* grid, const uslip_range window[3],
                                  const double* field);

/* B without the padding. */
void uslip_copy_window(const uslip_surroundings* around, double* field);

/* Gives each node of the window nine values: the bend of the edge that leads up each coordinate,
 * times `factor`. It is zero next to bad data. */
void uslip_find_bends(const uslip_surroundings* around, double factor, float* bends);

#endif
