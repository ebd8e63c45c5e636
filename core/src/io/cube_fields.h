/* The scalars and vectors that the arrays of a cube's file make. */
#ifndef USLIP_IO_CUBE_FIELDS_H
#define USLIP_IO_CUBE_FIELDS_H

#include "io/cube_file.h"

typedef struct {
  char name[USLIP_CUBE_NAME_SIZE];
  int components;
  const uslip_cube_array* arrays[3]; /* of each component; a vector may be one array */
  bool interleaved;                  /* otherwise each component is whole before the next */
  int64_t size[3];                   /* as stored, fastest first */
} uslip_cube_field;

typedef struct {
  int count;
  uslip_cube_field items[USLIP_CUBE_MOST_ARRAYS];
} uslip_cube_fields;

/* A vector is an array with three components first or last, or else three arrays whose names differ
 * in the letters x, y and z. */
void uslip_find_cube_fields(const uslip_cube_file* file, uslip_cube_fields* fields);

/* Puts the magnetic field first, under the name B, and drops the fields of another size. */
uslip_status uslip_choose_magnetic_field(uslip_context* context, const uslip_cube_file* file,
                                         uslip_cube_fields* fields);

/* By its whole path, in either case; null if there is none. */
const uslip_cube_array* uslip_find_cube_array(const uslip_cube_file* file, const char* name);

#endif
