/* One file of Predictive Science's: an array called Data, and the scales dim1, dim2 and perhaps
 * dim3. The first scale belongs to the fastest index. */
#ifndef USLIP_IO_PSI_FILE_H
#define USLIP_IO_PSI_FILE_H

#include "io/axes.h"
#include "io/hdf5_file.h"
#include "uslip/snapshot.h"

/* Of an angle. The files hold pi as a float32, and some of the codes add up its errors. */
#define USLIP_PSI_SLACK 1e-5

/* All zeros is a closed file. */
typedef struct {
  uslip_hdf5 file;
  uslip_hdf5_dataset data;
  uslip_positions scales[3]; /* rising */
} uslip_psi_file;

/* Needs a rank of 2, for a map, or 3, for a quantity in space. Close it even after a failure. */
uslip_status uslip_psi_open(uslip_context* context, uslip_pool* pool, const char* path, int rank,
                            uslip_psi_file* psi);
void uslip_psi_close(uslip_psi_file* psi);

/* False only for a sound HDF5 file that has no Data of that rank. */
bool uslip_psi_may_have_rank(const char* path, int rank);

/* The plane reader whose source is a uslip_psi_file. */
uslip_status uslip_psi_read_plane(uslip_context* context, void* source, const uslip_window* plane,
                                  double* values);

#endif
