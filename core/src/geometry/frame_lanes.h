/* frame.h for vector code. The frame must not be null. */
#ifndef USLIP_GEOMETRY_FRAME_LANES_H
#define USLIP_GEOMETRY_FRAME_LANES_H

#include "base/lanes.h"
#include "geometry/frame.h"

LANES_INLINE lanes3 lanes3_vector_to_world(const uslip_frame* frame, lanes3 vector) {
  const vec3* axes = frame->axes.unit;
  lanes3 result;
  for (int c = 0; c < 3; ++c) {
    result.e[c] =
        vector.e[0] * axes[0].e[c] + vector.e[1] * axes[1].e[c] + vector.e[2] * axes[2].e[c];
  }
  return result;
}

LANES_INLINE lanes3 lanes3_point_to_frame(const uslip_frame* frame, lanes3 point) {
  lanes3 result = {0};
  for (int n = 0; n < 9; ++n) {
    const int axis = n / 3;
    const int c = n % 3;
    result.e[axis] += (point.e[c] - frame->centre.e[c]) * frame->axes.unit[axis].e[c];
  }
  return result;
}

#endif
