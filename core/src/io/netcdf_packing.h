/* netCDF's attribute conventions: which stored numbers are missing, and what the others mean. */
#ifndef USLIP_IO_NETCDF_PACKING_H
#define USLIP_IO_NETCDF_PACKING_H

#include "io/file.h"

enum {
  USLIP_MOST_MISSING_VALUES = 16
};

typedef struct {
  uslip_type type; /* that holds the unpacked values */
  double wrap;     /* added to negative integers that are meant as unsigned; otherwise 0 */
  int mark_count;
  double marks[USLIP_MOST_MISSING_VALUES + 2]; /* stored numbers that stand for no value */
  double valid[2];                             /* the least and greatest stored number */
  double scale;
  double offset;
} uslip_netcdf_packing;

/* Takes the library's numbers for a file and for a variable of numbers in it. */
uslip_status uslip_netcdf_read_packing(uslip_context* context, int file, int variable,
                                       uslip_netcdf_packing* packing);

/* Turns stored numbers into values, with NaN for those that are missing. */
void uslip_netcdf_unpack(const uslip_netcdf_packing* packing, int64_t count, double* values);

/* An attribute of characters, or of one string. Empty if there is none or it does not fit. */
void uslip_netcdf_attribute_text(int file, int variable, const char* name, char* text, size_t room);

#endif
