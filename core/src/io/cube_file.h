/* A file that holds a field on a Cartesian box, as a list of arrays of numbers. Each kind of file
 * only lists and reads its arrays; what they mean is decided in cube_fields.h, cube_rulers.h and
 * cube_order.h. */
#ifndef USLIP_IO_CUBE_FILE_H
#define USLIP_IO_CUBE_FILE_H

#include "io/format.h"
#include "io/packing.h"

enum {
  USLIP_CUBE_NAME_SIZE = 64,
  USLIP_CUBE_UNIT_SIZE = 24,
  USLIP_CUBE_MOST_ARRAYS = 512,
  USLIP_CUBE_HIGHEST_RANK = 4,
  USLIP_CUBE_LONGEST_AXIS = 1 << 20
};

/* The letters name the stored axes, from the one that runs fastest in the file to the slowest. */
typedef enum {
  USLIP_UNKNOWN_ORDER = 0,
  USLIP_XYZ = 1,
  USLIP_ZYX = 2,
  USLIP_XZY = 3,
  USLIP_YXZ = 4,
  USLIP_YZX = 5,
  USLIP_ZXY = 6,
  USLIP_ORDER_END = 7
} uslip_axis_order;

typedef struct {
  char name[USLIP_CUBE_NAME_SIZE];
  int rank;
  int64_t size[USLIP_CUBE_HIGHEST_RANK]; /* fastest first */
  uslip_type type;
  int integer_bits;        /* 0, unless it is an IDL list of integers, each as wide as that type */
  int64_t offset;          /* of its values, in the file or else in what `packed` unpacks to */
  uslip_byte_range packed; /* empty unless it is in a compressed record */
  /* Empty unless the file says. */
  char unit[USLIP_CUBE_UNIT_SIZE];
  char axis;     /* x, y or z, if it is marked as the positions along that */
  bool is_depth; /* it counts downwards */
  char dimensions[USLIP_CUBE_HIGHEST_RANK][USLIP_CUBE_NAME_SIZE]; /* named as their lists are */
} uslip_cube_array;

/* What a header says of one axis of its array. All zeros is nothing. */
typedef struct {
  double step;
  double first; /* position */
  bool has_first;
  char axis; /* x, y or z */
  char unit[USLIP_CUBE_UNIT_SIZE];
} uslip_cube_header_axis;

typedef struct uslip_cube_kind uslip_cube_kind;

typedef struct {
  uslip_snapshot* snapshot;
  const uslip_cube_kind* kind;
  void* state; /* the kind's own */
  int array_count;
  bool is_crowded; /* it has more than are listed */
  uslip_cube_array arrays[USLIP_CUBE_MOST_ARRAYS];

  /* What the file says besides. Each is 0 if it says nothing, except that the time is NaN. */
  uslip_axis_order order;
  bool interleaved;   /* the components of a vector are known to lie side by side */
  bool sizes_are_xyz; /* the arrays' sizes are along x, y and z, whichever of those is fastest */
  double spacing;
  uslip_cube_header_axis header[USLIP_CUBE_HIGHEST_RANK]; /* of its one array, fastest first */
  const char* doubt; /* a sentence on what else it says of positions, which is not used */
  double time;
} uslip_cube_file;

struct uslip_cube_kind {
  const char* signature; /* with which its files start */
  int signature_size;
  const char* advice; /* for a file that holds no field */
  bool has_time;
  uslip_status (*list)(uslip_context* context, uslip_cube_file* file);
  /* Gives consecutive values, which always make a box in the array. */
  uslip_status (*read)(uslip_context* context, uslip_cube_file* file, const uslip_cube_array* array,
                       int64_t first, int64_t count, double* values);
  /* Optional: an attribute of the array or group at a path. The empty path is the whole file. */
  uslip_attribute (*attribute)(const uslip_cube_file* file, const char* path, const char* name);
  /* Optional: refuses if what has been read from the last array fails its checksum. */
  uslip_status (*verify)(uslip_context* context, uslip_cube_file* file);
  void (*close)(uslip_cube_file* file); /* optional; also called if `list` fails */
};

#define USLIP_SIGNATURE(bytes) .signature = (bytes), .signature_size = sizeof(bytes) - 1

#define USLIP_MATLAB_SIGNATURE "MATLAB 7.3"
#define USLIP_CLASSIC_NETCDF_SIGNATURE "CDF"
#define USLIP_NAMED_ARRAYS_ADVICE                                                                  \
  "It needs one dataset B with three components first or last, or else bx, by and bz of one "      \
  "size. Give each time a file of its own."

extern const uslip_cube_kind uslip_idl_cubes;
extern const uslip_cube_kind uslip_numpy_cubes;
extern const uslip_cube_kind uslip_fits_cubes;
extern const uslip_cube_kind uslip_hdf5_cubes;
extern const uslip_cube_kind uslip_matlab_cubes; /* HDF5, after a block of text */
extern const uslip_cube_kind uslip_netcdf_cubes; /* the classic formats */
extern const uslip_cube_kind uslip_raw_cubes;    /* whatever has no signature */

/* Passes over an array that could be no part of a cube, or for which there is no room. Drops an
 * axis of one time. */
void uslip_list_cube_array(uslip_cube_file* file, const uslip_cube_array* array);

/* Fills in the unit, the axis and its direction from the attributes. */
void uslip_label_cube_array(const uslip_cube_file* file, uslip_cube_array* array);

/* The box that consecutive values make in an array of these sizes. */
void uslip_box_of_run(int rank, const int64_t* whole, int64_t first, int64_t count, int64_t* corner,
                      int64_t* size);

/* A double, so that hostile sizes cannot overflow. */
double uslip_cube_array_bytes(const uslip_cube_array* array);

/* The `read` of arrays that lie in the file as they are. */
uslip_status uslip_read_plain_cube_array(uslip_context* context, uslip_cube_file* file,
                                         const uslip_cube_array* array, int64_t first,
                                         int64_t count, double* values);

/* Takes what NF2's converters write beside a field. Without a spacing, the file is not NF2's. */
void uslip_take_nf2_facts(uslip_cube_file* file, double spacing, const char* date);

#endif
