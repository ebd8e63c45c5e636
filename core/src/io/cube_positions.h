/* Where the samples of a cube are, once the order of its axes is assumed. */
#ifndef USLIP_IO_CUBE_POSITIONS_H
#define USLIP_IO_CUBE_POSITIONS_H

#include "io/cube_rulers.h"
#include "io/cube_window.h"

/* One way to understand a cube. */
typedef struct {
  uslip_axis_order order;
  uslip_cube_field b;
  uslip_lattice lattice;
  bool falls[3];   /* x, y or z is stored from high to low */
  bool guessed[3]; /* its spacing is 1, for want of any other */
  bool lists_fit;
  bool has_mixed_units; /* which cannot be converted into each other */
} uslip_cube_layout;

/* Gives a lattice that has its sizes the positions, in the order in which they are stored. Along
 * each axis the user's Spacing comes first, then the file's own positions, and then 1. */
uslip_status uslip_place_cube(uslip_context* context, const uslip_cube_file* file,
                              const uslip_cube_rulers* rulers, uslip_cube_layout* layout);

/* For the layout that is chosen: makes every axis rise, and warns of a doubtful spacing. */
void uslip_settle_cube(uslip_context* context, const uslip_cube_file* file,
                       const uslip_cube_rulers* rulers, uslip_cube_layout* layout);

#endif
