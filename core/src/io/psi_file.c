#include "io/psi_file.h"

static uslip_status check_signature(uslip_context* context, const uslip_file* file) {
  if (uslip_file_starts_with(file, USLIP_HDF5_SIGNATURE)) {
    return USLIP_OK;
  }
  if (uslip_file_starts_with(file, "\x0e\x03\x13\x01")) {
    return USLIP_REFUSE(context, "This is HDF4. Convert it to HDF5, for example with psi-io.");
  }
  return USLIP_REFUSE(context, "This is not an HDF5 file. Choose another file or reader.");
}

static uslip_status open_library(uslip_context* context, const char* path, uslip_hdf5* hdf5) {
  uslip_file file = {0};
  uslip_status status = uslip_file_open(context, path, &file);
  if (status == USLIP_OK) {
    status = check_signature(context, &file);
  }
  uslip_file_close(&file);
  return status == USLIP_OK ? uslip_hdf5_open(context, path, hdf5) : status;
}

static uslip_status open_dataset(uslip_context* context, const uslip_hdf5* file, const char* name,
                                 uslip_hdf5_dataset* dataset) {
  if (!uslip_hdf5_open_dataset(file, name, dataset) || dataset->type == USLIP_STORED_INTEGER) {
    return USLIP_REFUSE(
        context, "The file has no array of reals called '%s'. Choose another file or reader.",
        name);
  }
  return uslip_hdf5_check_stored(context, dataset, name);
}

static uslip_status take_scale(uslip_context* context, uslip_pool* pool,
                               const uslip_hdf5_dataset* scale, const char* name, int64_t size,
                               uslip_positions* positions) {
  if (scale->rank != 1 || scale->size[0] != size || size < 2) {
    return USLIP_REFUSE(context,
                        "'%s' has %" PRId64 " values, and 'Data' has %" PRId64 " along that axis. "
                        "They must agree, and be at least 2. dim1 belongs to the fastest index.",
                        name, scale->size[0], size);
  }
  double* values = uslip_pool_take(context, pool, size, sizeof *values);
  USLIP_NEED(values);
  USLIP_TRY(uslip_hdf5_read(context, scale, (const int64_t[]){0}, &size, values));
  *positions = (uslip_positions){values, size};
  USLIP_TRY(uslip_check_positions(context, *positions, name));
  return values[0] < values[1]
             ? USLIP_OK
             : USLIP_REFUSE(context, "The values of '%s' fall. Write them rising.", name);
}

static uslip_status read_scale(uslip_context* context, uslip_pool* pool, uslip_psi_file* psi,
                               int axis) {
  const char name[] = {'d', 'i', 'm', (char)('1' + axis), '\0'};
  uslip_hdf5_dataset scale = {0};
  uslip_status status = open_dataset(context, &psi->file, name, &scale);
  if (status == USLIP_OK) {
    status = take_scale(context, pool, &scale, name, psi->data.size[axis], &psi->scales[axis]);
  }
  uslip_hdf5_close_dataset(&scale);
  return status;
}

uslip_status uslip_psi_open(uslip_context* context, uslip_pool* pool, const char* path, int rank,
                            uslip_psi_file* psi) {
  USLIP_TRY(open_library(context, path, &psi->file));
  USLIP_TRY(open_dataset(context, &psi->file, "Data", &psi->data));
  if (psi->data.rank != rank) {
    return USLIP_REFUSE(context,
                        "'Data' has %d dimensions, not %d. The Magnetogram Reader takes maps in "
                        "2D, and the PSI Reader takes fields in 3D.",
                        psi->data.rank, rank);
  }
  for (int axis = 0; axis < rank; ++axis) {
    USLIP_TRY(read_scale(context, pool, psi, axis));
  }
  return USLIP_OK;
}

void uslip_psi_close(uslip_psi_file* psi) {
  uslip_hdf5_close_dataset(&psi->data);
  uslip_hdf5_close(&psi->file);
}

bool uslip_psi_may_have_rank(const char* path, int rank) {
  uslip_context ignored = {0};
  uslip_psi_file psi = {0};
  if (open_library(&ignored, path, &psi.file) != USLIP_OK) {
    return true;
  }
  const bool has_it =
      uslip_hdf5_open_dataset(&psi.file, "Data", &psi.data) && psi.data.rank == rank;
  uslip_psi_close(&psi);
  return has_it;
}

uslip_status uslip_psi_read_plane(uslip_context* context, void* source, const uslip_window* plane,
                                  double* values) {
  const uslip_psi_file* psi = source;
  return uslip_hdf5_read(context, &psi->data, plane->first, plane->size, values);
}
