/* The library refuses an identifier that is not valid, so a failure passes down a chain of calls
 * and only the last needs checking. */
#include "io/hdf5_file.h"

#include "base/values.h"

#include <math.h>

enum {
  CHUNK_CACHE_SLOTS = 10007
};

static uslip_status damaged(uslip_context* context) {
  return USLIP_REFUSE(context, "The HDF5 library cannot read it: it is cut short or damaged, or "
                               "another program has it open for writing." USLIP_COPY_AGAIN);
}

uslip_status uslip_hdf5_open(uslip_context* context, const char* path, uslip_hdf5* file) {
  H5Eget_auto2(H5E_DEFAULT, &file->printer, &file->printer_data);
  H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  file->id = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
  if (file->id < 0) {
    uslip_hdf5_close(file);
    return damaged(context);
  }
  return USLIP_OK;
}

void uslip_hdf5_close(uslip_hdf5* file) {
  if (file->id != 0) {
    H5Fclose(file->id);
    if (file->printer) { /* of several open files, only the first has seen it */
      H5Eset_auto2(H5E_DEFAULT, file->printer, file->printer_data);
    }
    file->id = 0;
  }
}

typedef struct {
  void (*visit)(void* data, const char* name);
  void* data;
} visitor;

static herr_t visit_link(hid_t group, const char* name, const H5L_info_t* link, void* data) {
  (void)group;
  const visitor* caller = data;
  if (link->type == H5L_TYPE_HARD) {
    caller->visit(caller->data, name);
  }
  return 0;
}

uslip_status uslip_hdf5_visit(uslip_context* context, const uslip_hdf5* file,
                              void (*visit)(void* data, const char* name), void* data) {
  visitor caller = {visit, data};
  const herr_t result = H5Lvisit(file->id, H5_INDEX_NAME, H5_ITER_INC, visit_link, &caller);
  return result < 0 ? damaged(context) : USLIP_OK;
}

uslip_stored_type uslip_hdf5_stored_type(hid_t type) {
  switch (H5Tget_class(type)) {
  case H5T_STRING:
    return USLIP_STORED_TEXT;
  case H5T_INTEGER:
    return USLIP_STORED_INTEGER;
  case H5T_FLOAT:
    return H5Tget_size(type) <= sizeof(float) ? USLIP_STORED_SINGLE : USLIP_STORED_DOUBLE;
  default:
    return USLIP_ABSENT;
  }
}

static bool describe(uslip_hdf5_dataset* dataset) {
  const hid_t type = H5Dget_type(dataset->id);
  const hid_t space = H5Dget_space(dataset->id);
  const int rank = dataset->rank = H5Sget_simple_extent_ndims(space);
  hsize_t size[USLIP_HDF5_HIGHEST_RANK];
  dataset->type = uslip_hdf5_stored_type(type);
  dataset->width = (int)H5Tget_size(type);
  const bool is_usable = dataset->type >= USLIP_STORED_INTEGER &&
                         H5Sget_simple_extent_type(space) != H5S_NULL && rank >= 0 &&
                         rank <= USLIP_HDF5_HIGHEST_RANK &&
                         H5Sget_simple_extent_dims(space, size, NULL) == rank;
  for (int axis = 0; is_usable && axis < USLIP_HDF5_HIGHEST_RANK; ++axis) {
    dataset->size[axis] = axis < rank ? (int64_t)size[rank - 1 - axis] : 1;
  }
  H5Sclose(space);
  H5Tclose(type);
  return is_usable;
}

/* Of the chunks that one plane crosses; 0 if there are none. The planes are stacked along the
 * slowest axis, unless that counts three components. */
static double bytes_in_chunk_layer(const uslip_hdf5_dataset* dataset) {
  const hid_t creation = H5Dget_create_plist(dataset->id);
  hsize_t chunk[USLIP_HDF5_HIGHEST_RANK];
  const int rank = H5Pget_chunk(creation, dataset->rank, chunk);
  H5Pclose(creation);
  const int across = dataset->size[3] == 3 ? 2 : rank - 1;
  double bytes = rank > 0 && rank == dataset->rank ? sizeof(double) : 0;
  for (int axis = 0; bytes > 0 && axis < rank; ++axis) {
    const double width = (double)chunk[rank - 1 - axis];
    bytes *= axis >= across ? width : width * ceil((double)dataset->size[axis] / width);
  }
  return bytes;
}

/* With the library's small cache, every plane would unpack all the chunks that it crosses again. */
static void widen_cache(const uslip_hdf5* file, const char* name, uslip_hdf5_dataset* dataset) {
  const double bytes = bytes_in_chunk_layer(dataset);
  if (bytes > 0) {
    const hid_t access = H5Pcreate(H5P_DATASET_ACCESS);
    H5Pset_chunk_cache(access, CHUNK_CACHE_SLOTS, (size_t)fmin(bytes, INT32_MAX), 1);
    H5Dclose(dataset->id);
    dataset->id = H5Dopen2(file->id, name, access);
    H5Pclose(access);
  }
}

bool uslip_hdf5_open_dataset(const uslip_hdf5* file, const char* name,
                             uslip_hdf5_dataset* dataset) {
  dataset->id = H5Dopen2(file->id, name, H5P_DEFAULT);
  if (!describe(dataset)) {
    uslip_hdf5_close_dataset(dataset);
    return false;
  }
  widen_cache(file, name, dataset);
  return true;
}

void uslip_hdf5_close_dataset(uslip_hdf5_dataset* dataset) {
  if (dataset->id > 0) {
    H5Dclose(dataset->id);
  }
  *dataset = (uslip_hdf5_dataset){0};
}

/* The library makes up zeros for values that were never written. Compression hides how many those
 * are, but the file's size still limits the memory that it can ask for. */
uslip_status uslip_hdf5_check_stored(uslip_context* context, const uslip_hdf5_dataset* dataset,
                                     const char* name) {
  const hid_t creation = H5Dget_create_plist(dataset->id);
  const bool lies_elsewhere =
      H5Pget_layout(creation) == H5D_VIRTUAL || H5Pget_external_count(creation) != 0;
  const bool is_packed = H5Pget_nfilters(creation) > 0;
  H5Pclose(creation);
  if (lies_elsewhere) {
    return USLIP_REFUSE(context, "'%s' refers to other files. Write its values into this one.",
                        name);
  }
  double least_bytes = (double)dataset->width / (is_packed ? USLIP_BEST_ZLIB_RATIO : 1);
  for (int axis = 0; axis < dataset->rank; ++axis) {
    least_bytes *= (double)(hsize_t)dataset->size[axis];
  }
  return (double)H5Dget_storage_size(dataset->id) >= least_bytes
             ? USLIP_OK
             : USLIP_REFUSE(context, "The file does not hold all of '%s'." USLIP_COPY_AGAIN, name);
}

uslip_status uslip_hdf5_read(uslip_context* context, const uslip_hdf5_dataset* dataset,
                             const int64_t* first, const int64_t* size, double* values) {
  hsize_t start[USLIP_HDF5_HIGHEST_RANK];
  hsize_t count[USLIP_HDF5_HIGHEST_RANK];
  for (int axis = 0; axis < dataset->rank; ++axis) {
    start[dataset->rank - 1 - axis] = first[axis];
    count[dataset->rank - 1 - axis] = size[axis];
  }
  const hid_t stored = H5Dget_space(dataset->id);
  const hid_t wanted = H5Screate_simple(dataset->rank, count, NULL);
  const bool is_read =
      (dataset->rank == 0 ||
       H5Sselect_hyperslab(stored, H5S_SELECT_SET, start, NULL, count, NULL) >= 0) &&
      H5Dread(dataset->id, H5T_NATIVE_DOUBLE, wanted, stored, H5P_DEFAULT, values) >= 0;
  H5Sclose(wanted);
  H5Sclose(stored);
  return is_read ? USLIP_OK : damaged(context);
}
