/* A data set as the filters of filter.h take and give it: meshes with named arrays, and field data.
 * It has the shape of VTK's data model, so that a front end only lists pointers. */
#ifndef USLIP_DATASET_H
#define USLIP_DATASET_H

#include "uslip/array.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_ON_POINTS = 0,
  USLIP_ON_CELLS = 1,
  USLIP_IN_FIELD_DATA = 2,
  USLIP_IN_MESH = 3, /* it is part of the mesh: see uslip_mesh_kind */
  /* The text, ending in a zero byte, that labels the units of the last array before it of that
   * name. A label goes wherever its array does. */
  USLIP_IN_LABEL = 4
} uslip_location;

typedef enum {
  USLIP_VALUES_FLOAT64 = 0, /* these two equal their uslip_type */
  USLIP_VALUES_FLOAT32 = 1,
  USLIP_VALUES_INT8 = 2,
  USLIP_VALUES_UINT8 = 3,
  USLIP_VALUES_INT16 = 4,
  USLIP_VALUES_UINT16 = 5,
  USLIP_VALUES_INT32 = 6,
  USLIP_VALUES_UINT32 = 7,
  USLIP_VALUES_INT64 = 8,
  USLIP_VALUES_UINT64 = 9
} uslip_value_type;

/* Marks the arrays that a viewer shows first. */
typedef enum {
  USLIP_NO_ROLE = 0,
  USLIP_ACTIVE_SCALARS = 1,
  USLIP_ACTIVE_VECTORS = 2,
  USLIP_ACTIVE_NORMALS = 3
} uslip_role;

typedef struct {
  const char* name;
  uslip_location location;
  uslip_value_type type;
  uslip_role role;
  int components;
  int64_t tuples;
  const void* data; /* contiguous, with the components of a tuple side by side */
} uslip_named_array;

typedef struct {
  uslip_named_array* items;
  int count;
} uslip_named_arrays;

/* The comments name the arrays that make up each kind of mesh. */
typedef enum {
  USLIP_SAME_MESH = 0, /* in an output: the mesh of the input that it copies */
  USLIP_IMAGE = 1,     /* "Origin", "Spacing", and "Direction" (3 x 3, by rows) */
  /* "X", "Y" and "Z". With an array "ZFastest" of one value, the first index runs along z and the
   * last along x, in the extent too. That is the order of a C array b[x][y][z][3]. */
  USLIP_RECTILINEAR_GRID = 2,
  USLIP_STRUCTURED_GRID = 3, /* "Points" */
  /* "Points"; and "VertexOffsets" with "VertexConnectivity", and the same for "Line", "Polygon" and
   * "Strip", where there are such cells. */
  USLIP_POLY_DATA = 4,
  /* "Points"; and, if the cells are known, "CellOffsets", "CellConnectivity" and "CellTypes". */
  USLIP_UNSTRUCTURED_GRID = 5
} uslip_mesh_kind;

/* One mesh with its arrays. */
typedef struct {
  uslip_mesh_kind kind;
  int64_t extent[6]; /* of an image or a grid: the first and last index along each axis */
  int64_t point_count;
  int64_t cell_count;
  double bounds[6]; /* the least and greatest x, y and z. With NaN, the core finds them. */
  uslip_named_arrays arrays;
} uslip_leaf;

typedef struct {
  uslip_leaf* leaves; /* those of this process that have points */
  int64_t leaf_count;
  uslip_named_arrays fields; /* the field data of the whole */
  double time;               /* NaN if it has none */
  /* Unless it is 0, the number that an input had in the filter's last run promises the same values
   * at the same addresses. A filter may then use the tables that it built in that run. */
  uint64_t version;
  /* Many filters drop field data. This is that of the nearest data set upstream that has the array
   * "USlipFormatVersion", if the front end can tell. */
  uslip_named_arrays upstream_fields;
} uslip_dataset;

/* The values of an output's array last until its filter runs again or is destroyed. To use them for
 * longer, keep them, and release them when done. Any thread may do either. */
USLIP_API void uslip_keep_values(const void* data);
USLIP_API void uslip_release_values(void* data);

USLIP_END_C

#endif
