#include "scene/framing.h"

/* The tangents of half the angles that the points may fill, across and up. They leave a border, and
 * room for colour bars. */
static const double SLOPES[2] = {0.3, 0.25};

uslip_framing uslip_start_framing(const uslip_viewpoint* viewpoint) {
  const vec3 eye = viewpoint->towards_eye;
  const vec3 across = vec3_cross(viewpoint->up, eye);
  const vec3 right = vec3_scale(across, 1 / vec3_length(across));
  uslip_framing framing = {.axes = {{right, vec3_cross(eye, right), eye}}};
  for (int side = 0; side < USLIP_FRAMING_SIDES; ++side) {
    framing.reach[side] = -INFINITY;
  }
  return framing;
}

/* A point that is nearer to the eye reaches farther across the picture. */
void uslip_frame_point(uslip_framing* framing, vec3 point) {
  const vec3 at = uslip_into_basis(&framing->axes, point);
  for (int side = 0; side < USLIP_FRAMING_SIDES; ++side) {
    const int a = side / 2;
    const double reach = (side % 2 ? at.e[a] : -at.e[a]) + (a < 2 ? SLOPES[a] * at.e[2] : 0);
    framing->reach[side] = fmax(framing->reach[side], reach);
  }
}

/* A flat scene sits below the middle, since lines rise from it. */
bool uslip_place_camera(const uslip_framing* framing, uslip_camera* camera) {
  const double* reach = framing->reach;
  const double for_width = (reach[0] + reach[1]) / (2 * SLOPES[0]);
  const double for_height = (reach[2] + reach[3]) / (2 * SLOPES[1]);
  const double spare = fmax(for_width - for_height, 0) * SLOPES[1];
  const vec3 target = {{(reach[1] - reach[0]) / 2, (reach[3] - reach[2]) / 2 + 0.6 * spare,
                        (reach[5] - reach[4]) / 2}};
  const vec3 eye = {{target.e[0], target.e[1], fmax(for_width, for_height)}};
  *camera = (uslip_camera){uslip_from_basis(&framing->axes, eye),
                           uslip_from_basis(&framing->axes, target), framing->axes.unit[1]};
  return eye.e[2] > target.e[2];
}
