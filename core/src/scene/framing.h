/* Where to put a camera, so that what is drawn fills the picture. */
#ifndef USLIP_SCENE_FRAMING_H
#define USLIP_SCENE_FRAMING_H

#include "scene/viewpoint.h"

enum {
  USLIP_FRAMING_SIDES = 6
};

/* The smallest pyramid of sight that holds some points. Framings from one viewpoint combine by
 * taking the larger of each reach. */
typedef struct {
  uslip_basis axes;                  /* to the right, upward, and towards the eye */
  double reach[USLIP_FRAMING_SIDES]; /* against and along each axis in turn */
} uslip_framing;

typedef struct {
  vec3 position;
  vec3 focal_point;
  vec3 up;
} uslip_camera;

uslip_framing uslip_start_framing(const uslip_viewpoint* viewpoint);

void uslip_frame_point(uslip_framing* framing, vec3 point);

/* For a picture that is 30 degrees high and wider than that. False without two distinct points. */
bool uslip_place_camera(const uslip_framing* framing, uslip_camera* camera);

#endif
