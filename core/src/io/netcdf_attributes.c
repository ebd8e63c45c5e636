#include "io/netcdf_file.h"

#include <math.h>
#include <netcdf.h>

/* An attribute of characters, or of one string. Empty if there is none or it does not fit. */
static void read_text(int file, int variable, const char* name, char* text, size_t room) {
  nc_type type = NC_NAT;
  size_t length = 0;
  char* string = NULL;
  memset(text, 0, room);
  nc_inq_att(file, variable, name, &type, &length);
  if (type == NC_CHAR && length < room) {
    nc_get_att_text(file, variable, name, text);
  } else if (type == NC_STRING && length == 1 &&
             nc_get_att_string(file, variable, name, &string) == NC_NOERR) {
    if (string && strlen(string) < room) {
      memcpy(text, string, strlen(string) + 1);
    }
    nc_free_string(1, &string);
  }
}

void uslip_netcdf_text(const uslip_netcdf* netcdf, const char* name, char* text, size_t room) {
  read_text(netcdf->id, NC_GLOBAL, name, text, room);
}

static uslip_stored_type stored_type(nc_type type) {
  return type == NC_CHAR || type == NC_STRING ? USLIP_STORED_TEXT
         : type == NC_FLOAT                   ? USLIP_STORED_SINGLE
         : type == NC_DOUBLE                  ? USLIP_STORED_DOUBLE
                                              : USLIP_STORED_INTEGER;
}

uslip_attribute uslip_netcdf_attribute(const uslip_netcdf* netcdf, int variable, const char* name) {
  uslip_attribute found = {0};
  nc_type type = NC_NAT;
  size_t count = 0;
  if (nc_inq_att(netcdf->id, variable, name, &type, &count) != NC_NOERR) {
    return found;
  }
  found.type = stored_type(type);
  if (found.type == USLIP_STORED_TEXT) {
    read_text(netcdf->id, variable, name, found.text, sizeof found.text);
  } else {
    const bool is_read = count <= USLIP_MOST_MISSING_VALUES &&
                         nc_get_att_double(netcdf->id, variable, name, found.values) == NC_NOERR;
    found.count = is_read ? (int)count : -1;
  }
  return found;
}

static uslip_attribute attribute_of(const void* source, const char* name) {
  const uslip_netcdf_variable* variable = source;
  return uslip_netcdf_attribute(variable->file, variable->id, name);
}

uslip_status uslip_netcdf_read_packing(uslip_context* context, const uslip_netcdf* netcdf,
                                       int variable, uslip_packing* packing) {
  static const double spans[NC_STRING] = {
      [NC_BYTE] = 0x1p8, [NC_SHORT] = 0x1p16, [NC_INT] = 0x1p32, [NC_INT64] = 0x1p64};
  /* Bytes are too few to spare one. */
  static const double fills[] = {[NC_BYTE] = NAN,
                                 [NC_UBYTE] = NAN,
                                 [NC_SHORT] = NC_FILL_SHORT,
                                 [NC_USHORT] = NC_FILL_USHORT,
                                 [NC_INT] = NC_FILL_INT,
                                 [NC_UINT] = NC_FILL_UINT,
                                 [NC_INT64] = (double)NC_FILL_INT64,
                                 [NC_UINT64] = (double)NC_FILL_UINT64,
                                 [NC_FLOAT] = NC_FILL_FLOAT,
                                 [NC_DOUBLE] = NC_FILL_DOUBLE};
  char name[NC_MAX_NAME + 1] = "";
  nc_type type = NC_NAT;
  nc_inq_var(netcdf->id, variable, name, &type, NULL, NULL, NULL);
  const uslip_netcdf_variable source = {.file = netcdf, .id = variable};
  const uslip_stored_variable stored = {name,        stored_type(type), spans[type],
                                        fills[type], attribute_of,      &source};
  return uslip_read_packing(context, &stored, packing);
}
