/* netCDF files of any version, through the netCDF library. */
#ifndef USLIP_IO_NETCDF_FILE_H
#define USLIP_IO_NETCDF_FILE_H

#include "io/packing.h"
#include "io/resample.h"

/* All zeros is a closed file. */
typedef struct {
  bool is_open;
  int id;
} uslip_netcdf;

typedef struct {
  const uslip_netcdf* file;
  const char* name;
  int id;
  int rank;          /* at most 4 */
  int64_t size[3];   /* fastest first; 1 beyond the rank */
  int dimensions[3]; /* the library's numbers for them, in the same order */
  uslip_packing packing;
} uslip_netcdf_variable;

/* Refuses a classic file whose header is damaged or whose data is cut short. The library would
 * trust the first, and make up zeros for the second. */
uslip_status uslip_netcdf_check_classic(uslip_context* context, const uslip_file* file);

/* `file` is the same file, already open. */
uslip_status uslip_netcdf_open(uslip_context* context, uslip_pool* pool, const uslip_file* file,
                               const char* path, uslip_netcdf* netcdf);
void uslip_netcdf_close(uslip_netcdf* netcdf);

bool uslip_netcdf_has(const uslip_netcdf* netcdf, const char* name);
/* Refuses unless there is such a variable, of numbers and with that rank. Borrows the name. */
uslip_status uslip_netcdf_find(uslip_context* context, const uslip_netcdf* netcdf, const char* name,
                               int rank, uslip_netcdf_variable* variable);

/* These two take the library's number for a variable. NC_GLOBAL stands for the whole file. */
uslip_attribute uslip_netcdf_attribute(const uslip_netcdf* netcdf, int variable, const char* name);
uslip_status uslip_netcdf_read_packing(uslip_context* context, const uslip_netcdf* netcdf,
                                       int variable, uslip_packing* packing);

/* A global text attribute; empty if there is none or it does not fit. */
void uslip_netcdf_text(const uslip_netcdf* netcdf, const char* name, char* text, size_t room);

/* Reads a box, whose lists are as long as the rank and start with the fastest axis. */
uslip_status uslip_netcdf_read_box(uslip_context* context, const uslip_netcdf_variable* variable,
                                   const int64_t* first, const int64_t* size, double* values);

/* The plane reader whose source is a uslip_netcdf_variable. Missing values come as NaN. */
uslip_status uslip_netcdf_read_plane(uslip_context* context, void* source,
                                     const uslip_window* plane, double* values);

#endif
