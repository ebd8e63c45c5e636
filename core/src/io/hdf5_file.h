/* HDF5 files through their library: datasets of numbers, and attributes. */
#ifndef USLIP_IO_HDF5_FILE_H
#define USLIP_IO_HDF5_FILE_H

#include "io/packing.h"

#include <hdf5.h>

enum {
  USLIP_HDF5_HIGHEST_RANK = 4
};

/* All zeros is a closed file. While it is open, the library prints no errors of its own. */
typedef struct {
  hid_t id;
  H5E_auto2_t printer;
  void* printer_data;
} uslip_hdf5;

/* All zeros is a closed dataset. */
typedef struct {
  hid_t id;
  int rank;
  int64_t size[USLIP_HDF5_HIGHEST_RANK]; /* fastest first; 1 beyond the rank */
  uslip_stored_type type;
  int width; /* the bytes in one value */
} uslip_hdf5_dataset;

uslip_status uslip_hdf5_open(uslip_context* context, const char* path, uslip_hdf5* file);
void uslip_hdf5_close(uslip_hdf5* file);

/* Gives the path of each object in the file to `visit`. Links to other files are not followed. */
uslip_status uslip_hdf5_visit(uslip_context* context, const uslip_hdf5* file,
                              void (*visit)(void* data, const char* name), void* data);

/* False, with the dataset closed, unless it holds numbers and has at most four axes. */
bool uslip_hdf5_open_dataset(const uslip_hdf5* file, const char* name, uslip_hdf5_dataset* dataset);
void uslip_hdf5_close_dataset(uslip_hdf5_dataset* dataset);

/* Refuses a dataset whose values are not all in its own file. */
uslip_status uslip_hdf5_check_stored(uslip_context* context, const uslip_hdf5_dataset* dataset,
                                     const char* name);

/* Reads a box, whose lists are as long as the rank and start with the fastest axis. */
uslip_status uslip_hdf5_read(uslip_context* context, const uslip_hdf5_dataset* dataset,
                             const int64_t* first, const int64_t* size, double* values);

/* Of the group or dataset at that path. "." is the root. */
uslip_attribute uslip_hdf5_attribute(const uslip_hdf5* file, const char* path, const char* name);

/* What the attributes of an open dataset say of its numbers. */
uslip_status uslip_hdf5_read_packing(uslip_context* context, const uslip_hdf5* file,
                                     const char* path, const uslip_hdf5_dataset* dataset,
                                     uslip_packing* packing);

/* The path of the dimension scale on one of a dataset's axes, counted from the fastest. That is
 * also how netCDF-4 names a dimension. Empty if there is none or it does not fit. */
void uslip_hdf5_scale(const uslip_hdf5_dataset* dataset, int axis, char* path, size_t room);

/* Numbers of any width, a text, or USLIP_ABSENT for anything else. */
uslip_stored_type uslip_hdf5_stored_type(hid_t type);

#endif
