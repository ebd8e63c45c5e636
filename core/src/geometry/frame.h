/* Where a geometry stands in the world. Positions and vectors are in the world's x, y and z
 * everywhere in the library. Only coordinates are measured in the frame.
 *
 * A null frame is upright, and then every function here leaves its argument exactly as it is. */
#ifndef USLIP_GEOMETRY_FRAME_H
#define USLIP_GEOMETRY_FRAME_H

#include "geometry/coordinates.h"

typedef struct {
  vec3 centre;
  uslip_basis axes; /* right-handed; the third is the polar axis */
} uslip_frame;

static inline vec3 uslip_vector_to_world(const uslip_frame* frame, vec3 vector) {
  return frame ? uslip_from_basis(&frame->axes, vector) : vector;
}

static inline vec3 uslip_vector_to_frame(const uslip_frame* frame, vec3 vector) {
  return frame ? uslip_into_basis(&frame->axes, vector) : vector;
}

static inline vec3 uslip_point_to_world(const uslip_frame* frame, vec3 point) {
  return frame ? vec3_add(frame->centre, uslip_from_basis(&frame->axes, point)) : point;
}

static inline vec3 uslip_point_to_frame(const uslip_frame* frame, vec3 point) {
  return frame ? uslip_into_basis(&frame->axes, vec3_subtract(point, frame->centre)) : point;
}

static inline uslip_basis uslip_basis_to_world(const uslip_frame* frame, uslip_basis basis) {
  for (int c = 0; c < 3 && frame; ++c) {
    basis.unit[c] = uslip_vector_to_world(frame, basis.unit[c]);
  }
  return basis;
}

/* The three functions of coordinates.h, for a geometry in a frame. */
static inline vec3 uslip_position_in(uslip_geometry geometry, const uslip_frame* frame,
                                     vec3 coordinates) {
  return uslip_point_to_world(frame, uslip_position_at(geometry, coordinates));
}

static inline vec3 uslip_coordinates_in(uslip_geometry geometry, const uslip_frame* frame,
                                        vec3 position) {
  return uslip_coordinates_at(geometry, uslip_point_to_frame(frame, position));
}

static inline uslip_basis uslip_basis_in(uslip_geometry geometry, const uslip_frame* frame,
                                         vec3 coordinates) {
  return uslip_basis_to_world(frame, uslip_basis_at(geometry, coordinates));
}

/* A turn about the polar axis, towards higher phi. */
typedef struct {
  const uslip_frame* frame;
  double cosine;
  double sine;
} uslip_turn;

static inline uslip_turn uslip_turn_by(const uslip_frame* frame, double angle) {
  return (uslip_turn){frame, cos(angle), sin(angle)};
}

static inline vec3 uslip_turn_vector(uslip_turn turn, vec3 vector) {
  const vec3 own = uslip_vector_to_frame(turn.frame, vector);
  const vec3 turned = {{turn.cosine * own.e[0] - turn.sine * own.e[1],
                        turn.sine * own.e[0] + turn.cosine * own.e[1], own.e[2]}};
  return uslip_vector_to_world(turn.frame, turned);
}

static inline vec3 uslip_turn_point(uslip_turn turn, vec3 point) {
  const vec3 centre = uslip_point_to_world(turn.frame, (vec3){{0, 0, 0}});
  return vec3_add(centre, uslip_turn_vector(turn, vec3_subtract(point, centre)));
}

/* Turns one sample of an array in place: a vector, or a tensor of nine components. Samples of any
 * other size are taken for scalars. */
void uslip_turn_sample(uslip_turn turn, uslip_output array, int components, int64_t sample);

/* Takes an array of the frame's own points, or of vectors in its own components, into the world. */
void uslip_points_to_world(const uslip_frame* frame, uslip_output points, int64_t count);
void uslip_vectors_to_world(const uslip_frame* frame, uslip_output vectors, int64_t count);

#endif
