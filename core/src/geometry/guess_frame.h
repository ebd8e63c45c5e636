/* A first frame from a few nodes of one block, and the choices that the nodes leave open. */
#ifndef USLIP_GEOMETRY_GUESS_FRAME_H
#define USLIP_GEOMETRY_GUESS_FRAME_H

#include "geometry/frame.h"
#include "geometry/sketch.h"

enum {
  USLIP_MOST_GUESSES = 6
};

/* Gives a frame for each way in which the block's axes might measure the geometry's coordinates,
 * and returns how many. Those that the nodes cannot support are NaN. */
int uslip_guess_frames(uslip_geometry geometry, const uslip_sketch* sketch,
                       uslip_frame guesses[USLIP_MOST_GUESSES]);

/* Settles which end of the polar axis is north, and where a cylinder's z is 0. */
void uslip_orient_frame(uslip_geometry geometry, const uslip_sketch* sketch, uslip_frame* frame);

/* Right-handed unit axes: the third along `z`, and the second as near to `y` as it can be. */
uslip_basis uslip_axes_along(vec3 y, vec3 z);

#endif
