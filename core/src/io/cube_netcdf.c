/* Fields among the variables of a classic netCDF file. */
#include "io/cube_file.h"
#include "io/netcdf_file.h"

#include <netcdf.h>

static uslip_attribute read_attribute(const uslip_cube_file* cube, const char* path,
                                      const char* name) {
  const uslip_netcdf* file = cube->state;
  int id = NC_GLOBAL;
  return *path && nc_inq_varid(file->id, path, &id) != NC_NOERR
             ? (uslip_attribute){0}
             : uslip_netcdf_attribute(file, id, name);
}

static void take_name(const char* whole, char name[USLIP_CUBE_NAME_SIZE]) {
  if (strlen(whole) < USLIP_CUBE_NAME_SIZE) {
    memcpy(name, whole, strlen(whole) + 1);
  }
}

/* False unless it holds numbers on few enough axes. Its offset is the library's number for it. */
static bool describe(const uslip_netcdf* file, int id, uslip_cube_array* array) {
  char name[NC_MAX_NAME + 1] = "";
  nc_type type = NC_NAT;
  int dimensions[USLIP_CUBE_HIGHEST_RANK];
  *array = (uslip_cube_array){.size = {1, 1, 1, 1}, .offset = id};
  if (nc_inq_var(file->id, id, name, &type, &array->rank, NULL, NULL) != NC_NOERR ||
      type < NC_BYTE || type == NC_CHAR || type > NC_UINT64 ||
      array->rank > USLIP_CUBE_HIGHEST_RANK ||
      nc_inq_vardimid(file->id, id, dimensions) != NC_NOERR) {
    return false;
  }
  take_name(name, array->name);
  for (int axis = 0; axis < array->rank; ++axis) {
    size_t length = 0;
    nc_inq_dim(file->id, dimensions[array->rank - 1 - axis], name, &length);
    array->size[axis] = (int64_t)length;
    take_name(name, array->dimensions[axis]);
  }
  return true;
}

static uslip_status list_variables(uslip_context* context, uslip_cube_file* cube) {
  uslip_snapshot* snapshot = cube->snapshot;
  uslip_netcdf* file = cube->state =
      uslip_pool_take_zeroed(context, &snapshot->pool, 1, sizeof *file);
  USLIP_NEED(file);
  USLIP_TRY(uslip_netcdf_open(context, &snapshot->pool, &snapshot->file, snapshot->path, file));
  int count = 0;
  nc_inq_nvars(file->id, &count);
  for (int id = 0; id < count; ++id) {
    uslip_cube_array array;
    if (describe(file, id, &array)) {
      uslip_context ignored = {0}; /* faulty attributes are refused when it is read */
      uslip_packing packing = {0};
      uslip_netcdf_read_packing(&ignored, file, id, &packing);
      array.type = packing.type;
      uslip_label_cube_array(cube, &array);
      uslip_list_cube_array(cube, &array);
    }
  }
  return USLIP_OK;
}

static uslip_status read_variable(uslip_context* context, uslip_cube_file* cube,
                                  const uslip_cube_array* array, int64_t first, int64_t count,
                                  double* values) {
  uslip_netcdf_variable variable = {.file = cube->state, .id = (int)array->offset};
  uslip_cube_array stored; /* with any axis of time */
  describe(variable.file, variable.id, &stored);
  variable.rank = stored.rank;
  USLIP_TRY(uslip_netcdf_read_packing(context, variable.file, variable.id, &variable.packing));
  int64_t corner[USLIP_CUBE_HIGHEST_RANK];
  int64_t size[USLIP_CUBE_HIGHEST_RANK];
  uslip_box_of_run(stored.rank, stored.size, first, count, corner, size);
  return uslip_netcdf_read_box(context, &variable, corner, size, values);
}

static void close_file(uslip_cube_file* cube) {
  if (cube->state) {
    uslip_netcdf_close(cube->state);
  }
}

const uslip_cube_kind uslip_netcdf_cubes = {USLIP_SIGNATURE(USLIP_CLASSIC_NETCDF_SIGNATURE),
                                            .advice = USLIP_NAMED_ARRAYS_ADVICE,
                                            .list = list_variables,
                                            .read = read_variable,
                                            .attribute = read_attribute,
                                            .close = close_file};
