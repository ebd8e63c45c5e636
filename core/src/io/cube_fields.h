/* The scalars and vectors that the arrays of a cube's file make. */
#ifndef USLIP_IO_CUBE_FIELDS_H
#define USLIP_IO_CUBE_FIELDS_H

#include "io/cube_file.h"

typedef struct {
  char name[USLIP_CUBE_NAME_SIZE];
  int components;
  const uslip_cube_array* arrays[3]; /* of each component; a vector may be one array */
  bool interleaved;                  /* otherwise each component is whole before the next */
  int64_t size[3];                   /* as stored, fastest first. With faces, that of the cells. */
  bool on_faces;    /* each component has one more value along an axis of its own */
  bool is_numbered; /* the names of its components do not say that they are along x, y and z */
} uslip_cube_field;

typedef struct {
  int count;
  uslip_cube_field items[USLIP_CUBE_MOST_ARRAYS];
} uslip_cube_fields;

/* A vector is an array with three components first or last, or else three arrays whose names differ
 * in the letters x, y and z. If that gives no magnetic field, they may differ in the digits 1, 2
 * and 3, or lie on the faces of cells. */
void uslip_find_cube_fields(const uslip_cube_file* file, uslip_cube_fields* fields);

/* Puts the magnetic field first, under the name B, and drops the fields of another shape. */
uslip_status uslip_choose_magnetic_field(uslip_context* context, const uslip_cube_file* file,
                                         uslip_cube_fields* fields);

/* The stored axis across whose faces a component lies, or -1. */
int uslip_face_axis(const uslip_cube_field* field, int component);

/* The stored axis of the magnetic field that is the same dimension as one of another field's. */
int uslip_matching_axis(const uslip_cube_field* b, const uslip_cube_field* field, int stored);

/* The name of a dimension of the field's samples, or an empty one. */
const char* uslip_cube_dimension(const uslip_cube_field* field, int stored);

/* By its whole path, in either case; null if there is none. */
const uslip_cube_array* uslip_find_cube_array(const uslip_cube_file* file, const char* name);

#endif
