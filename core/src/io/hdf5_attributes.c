#include "io/hdf5_file.h"

#include <math.h>
#include <stdio.h>

/* The start of it, if it is long. */
static void read_text(hid_t attribute, hid_t type, char text[USLIP_ATTRIBUTE_TEXT_SIZE]) {
  char* whole = NULL;
  if (H5Tis_variable_str(type) > 0) {
    if (H5Aread(attribute, type, &whole) >= 0 && whole) {
      snprintf(text, USLIP_ATTRIBUTE_TEXT_SIZE, "%s", whole);
    }
    H5free_memory(whole);
    return;
  }
  const hid_t shortened = H5Tcopy(type); /* an attribute's own type is read-only */
  if (H5Tset_size(shortened, USLIP_ATTRIBUTE_TEXT_SIZE - 1) >= 0) {
    H5Aread(attribute, shortened, text);
  }
  H5Tclose(shortened);
}

static hssize_t count_of(hid_t attribute) {
  const hid_t space = H5Aget_space(attribute);
  const hssize_t count = H5Sget_simple_extent_npoints(space);
  H5Sclose(space);
  return count;
}

uslip_attribute uslip_hdf5_attribute(const uslip_hdf5* file, const char* path, const char* name) {
  uslip_attribute found = {0};
  if (H5Aexists_by_name(file->id, path, name, H5P_DEFAULT) <= 0) {
    return found;
  }
  const hid_t attribute = H5Aopen_by_name(file->id, path, name, H5P_DEFAULT, H5P_DEFAULT);
  const hid_t type = H5Aget_type(attribute);
  const hssize_t count = count_of(attribute);
  found.type = uslip_hdf5_stored_type(type);
  if (found.type == USLIP_STORED_TEXT && count == 1) {
    read_text(attribute, type, found.text);
  } else if (found.type >= USLIP_STORED_INTEGER) {
    const bool is_read = count <= USLIP_MOST_MISSING_VALUES &&
                         H5Aread(attribute, H5T_NATIVE_DOUBLE, found.values) >= 0;
    found.count = is_read ? (int)count : -1;
  }
  H5Tclose(type);
  H5Aclose(attribute);
  return found;
}

/* netCDF-4 keeps its default here. A writer that chose 0 or 1 meant it as a value. */
static double chosen_fill(const uslip_hdf5_dataset* dataset) {
  const hid_t creation = H5Dget_create_plist(dataset->id);
  double fill = NAN;
  const bool is_read = H5Pget_fill_value(creation, H5T_NATIVE_DOUBLE, &fill) >= 0;
  H5Pclose(creation);
  return is_read && fabs(fill) > 1 && dataset->width > 1 ? fill : NAN;
}

typedef struct {
  const uslip_hdf5* file;
  const char* path;
} object;

static uslip_attribute attribute_of(const void* source, const char* name) {
  const object* owner = source;
  return uslip_hdf5_attribute(owner->file, owner->path, name);
}

uslip_status uslip_hdf5_read_packing(uslip_context* context, const uslip_hdf5* file,
                                     const char* path, const uslip_hdf5_dataset* dataset,
                                     uslip_packing* packing) {
  const object owner = {file, path};
  const double span = dataset->type == USLIP_STORED_INTEGER ? exp2(8.0 * dataset->width) : 0;
  const uslip_stored_variable stored = {path,         dataset->type, span, chosen_fill(dataset),
                                        attribute_of, &owner};
  return uslip_read_packing(context, &stored, packing);
}

void uslip_hdf5_scale(const uslip_hdf5_dataset* dataset, int axis, char* path, size_t room) {
  path[0] = '\0';
  if (H5Aexists(dataset->id, "DIMENSION_LIST") <= 0) {
    return;
  }
  const hid_t attribute = H5Aopen(dataset->id, "DIMENSION_LIST", H5P_DEFAULT);
  const hid_t type = H5Tvlen_create(H5T_STD_REF_OBJ);
  hvl_t scales[USLIP_HDF5_HIGHEST_RANK] = {0};
  if (count_of(attribute) == dataset->rank && H5Aread(attribute, type, scales) >= 0) {
    const hvl_t* attached = &scales[dataset->rank - 1 - axis];
    const ssize_t length =
        attached->len > 0 ? H5Rget_name(dataset->id, H5R_OBJECT, attached->p, path, room) : 0;
    const size_t kept = length > 0 && (size_t)length < room ? (size_t)length - 1 : 0;
    memmove(path, path + 1, kept); /* without the root's slash */
    path[kept] = '\0';
    for (int n = 0; n < dataset->rank; ++n) {
      H5free_memory(scales[n].p);
    }
  }
  H5Tclose(type);
  H5Aclose(attribute);
}
