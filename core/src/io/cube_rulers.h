/* The many ways in which a file states where a cube's samples are, brought to one. */
#ifndef USLIP_IO_CUBE_RULERS_H
#define USLIP_IO_CUBE_RULERS_H

#include "io/cube_fields.h"

/* The positions along one axis, in the order in which they are stored. All zeros is none. */
typedef struct {
  const double* list; /* null if they are evenly spaced */
  int64_t size;       /* of the list */
  double step;
  double first;
  bool has_first;
  const char* unit; /* may be null or empty */
} uslip_cube_ruler;

typedef struct {
  uslip_cube_ruler stored[3]; /* for each stored axis, fastest first. These come first. */
  uslip_cube_ruler named[3];  /* for x, y and z, whichever stored axes those are */
  char names[3];              /* x, y or z, where the file says which a stored axis is */
  const char* unused;         /* the name of something that may give positions, or null */
  const char* depth; /* the name of a list that counts downwards, and was negated; or null */
} uslip_cube_rulers;

/* The rulers borrow from the file and its pool. */
uslip_status uslip_find_cube_rulers(uslip_context* context, uslip_cube_file* file,
                                    const uslip_cube_field* b, uslip_cube_rulers* rulers);

#endif
