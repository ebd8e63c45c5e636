#include "io/netcdf_file.h"

#include <netcdf.h>

enum {
  HIGHEST_RANK = 4,
  /* Room for every compressed chunk that one plane crosses, so that each is unpacked once. */
  CHUNK_CACHE_BYTES = 128 << 20,
  CHUNK_CACHE_SLOTS = 4133
};

static uslip_status check(uslip_context* context, int code) {
  if (code == NC_NOERR) {
    return USLIP_OK;
  }
  return USLIP_REFUSE(context, "The file is cut short or damaged (%s)." USLIP_COPY_AGAIN,
                      nc_strerror(code));
}

uslip_status uslip_netcdf_open(uslip_context* context, uslip_pool* pool, const uslip_file* file,
                               const char* path, uslip_netcdf* netcdf) {
  char magic[4] = {0};
  USLIP_TRY(uslip_file_read(context, file, 0, file->size < 4 ? file->size : 4, magic));
  if (memcmp(magic, "CDF", 3) == 0) {
    USLIP_TRY(uslip_netcdf_check_classic(context, file));
  } else if (memcmp(magic, "\x89HDF", 4) != 0) {
    return USLIP_REFUSE(context, "This is not a netCDF file. Choose another file or reader.");
  }
  /* The library takes some relative paths for the address of a server, but never an absolute one.
   */
  char* absolute = uslip_pool_take(context, pool, USLIP_PATH_SIZE, 1);
  USLIP_NEED(absolute);
  if (uslip_system_full_path(path, absolute)) {
    return USLIP_REFUSE(context, "The file's full path cannot be found. Move it elsewhere.");
  }
  USLIP_TRY(check(context, nc_open(absolute, NC_NOWRITE, &netcdf->id)));
  netcdf->is_open = true;
  return USLIP_OK;
}

void uslip_netcdf_close(uslip_netcdf* netcdf) {
  if (netcdf->is_open) {
    nc_close(netcdf->id);
    netcdf->is_open = false;
  }
}

bool uslip_netcdf_has(const uslip_netcdf* netcdf, const char* name) {
  int id;
  return nc_inq_varid(netcdf->id, name, &id) == NC_NOERR;
}

static uslip_status find_sizes(uslip_context* context, uslip_netcdf_variable* variable) {
  int dimensions[3];
  USLIP_TRY(check(context, nc_inq_vardimid(variable->file->id, variable->id, dimensions)));
  for (int d = 0; d < variable->rank; ++d) {
    size_t length;
    USLIP_TRY(check(context, nc_inq_dimlen(variable->file->id, dimensions[d], &length)));
    if (length < 1 || length > INT32_MAX) {
      return USLIP_REFUSE(context, "'%s' has a dimension of %llu values." USLIP_COPY_AGAIN,
                          variable->name, (unsigned long long)length);
    }
    variable->size[variable->rank - 1 - d] = (int64_t)length;
    variable->dimensions[variable->rank - 1 - d] = dimensions[d];
  }
  return USLIP_OK;
}

uslip_status uslip_netcdf_find(uslip_context* context, const uslip_netcdf* netcdf, const char* name,
                               int rank, uslip_netcdf_variable* variable) {
  int id;
  nc_type type;
  int its_rank;
  if (nc_inq_varid(netcdf->id, name, &id) != NC_NOERR ||
      nc_inq_var(netcdf->id, id, NULL, &type, &its_rank, NULL, NULL) != NC_NOERR ||
      its_rank != rank || type < NC_BYTE || type == NC_CHAR || type > NC_UINT64) {
    return USLIP_REFUSE(context,
                        "The file has no %dD array of numbers called '%s'. Choose another file or "
                        "reader.",
                        rank, name);
  }
  *variable = (uslip_netcdf_variable){
      .file = netcdf, .name = name, .id = id, .rank = rank, .size = {1, 1, 1}};
  USLIP_TRY(uslip_netcdf_read_packing(context, netcdf, id, &variable->packing));
  /* This fails, harmlessly, for a classic file. */
  nc_set_var_chunk_cache(netcdf->id, id, CHUNK_CACHE_BYTES, CHUNK_CACHE_SLOTS, 0.75F);
  return find_sizes(context, variable);
}

uslip_status uslip_netcdf_read_box(uslip_context* context, const uslip_netcdf_variable* variable,
                                   const int64_t* first, const int64_t* size, double* values) {
  size_t start[HIGHEST_RANK] = {0};
  size_t count[HIGHEST_RANK] = {0};
  int64_t total = 1;
  for (int d = 0; d < variable->rank; ++d) {
    start[d] = first[variable->rank - 1 - d];
    count[d] = size[variable->rank - 1 - d];
    total *= size[d];
  }
  USLIP_TRY(
      check(context, nc_get_vara_double(variable->file->id, variable->id, start, count, values)));
  uslip_unpack(&variable->packing, total, values);
  return USLIP_OK;
}

uslip_status uslip_netcdf_read_plane(uslip_context* context, void* source,
                                     const uslip_window* plane, double* values) {
  return uslip_netcdf_read_box(context, source, plane->first, plane->size, values);
}
