/* Frames and turns, applied to arrays. */
#include "geometry/frame.h"

static void turn_strided(uslip_turn turn, uslip_output array, int64_t first, int64_t stride) {
  vec3 vector;
  for (int c = 0; c < 3; ++c) {
    vector.e[c] = uslip_get(uslip_as_input(array), first + c * stride);
  }
  vector = uslip_turn_vector(turn, vector);
  for (int c = 0; c < 3; ++c) {
    uslip_set(array, first + c * stride, vector.e[c]);
  }
}

void uslip_turn_sample(uslip_turn turn, uslip_output array, int components, int64_t sample) {
  const int rows = components == 3 || components == 9 ? components / 3 : 0;
  for (int row = 0; row < rows; ++row) {
    turn_strided(turn, array, sample * components + 3 * row, 1);
  }
  for (int column = 0; column < 3 && rows == 3; ++column) {
    turn_strided(turn, array, sample * components + column, 3);
  }
}

void uslip_points_to_world(const uslip_frame* frame, uslip_output points, int64_t count) {
  for (int64_t n = 0; n < count && frame; ++n) {
    vec3_set(points, n, uslip_point_to_world(frame, vec3_get(uslip_as_input(points), n)));
  }
}

void uslip_vectors_to_world(const uslip_frame* frame, uslip_output vectors, int64_t count) {
  for (int64_t n = 0; n < count && frame; ++n) {
    vec3_set(vectors, n, uslip_vector_to_world(frame, vec3_get(uslip_as_input(vectors), n)));
  }
}
