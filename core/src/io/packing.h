/* netCDF's attribute conventions, which HDF5 files follow too: which stored numbers are missing,
 * and what the others mean. */
#ifndef USLIP_IO_PACKING_H
#define USLIP_IO_PACKING_H

#include "io/file.h"

enum {
  USLIP_MOST_MISSING_VALUES = 16,
  USLIP_ATTRIBUTE_TEXT_SIZE = 64
};

typedef enum {
  USLIP_ABSENT = 0,
  USLIP_STORED_TEXT,
  USLIP_STORED_INTEGER,
  USLIP_STORED_SINGLE,
  USLIP_STORED_DOUBLE
} uslip_stored_type;

/* All zeros is absent. */
typedef struct {
  uslip_stored_type type;
  int count; /* of numbers; -1 if they are too many or cannot be read */
  double values[USLIP_MOST_MISSING_VALUES];
  char text[USLIP_ATTRIBUTE_TEXT_SIZE];
} uslip_attribute;

/* An array of numbers in a file. */
typedef struct {
  const char* name;
  uslip_stored_type type;
  double span;         /* how many values its type has, if that is a signed integer; otherwise 0 */
  double default_fill; /* what its library leaves where nothing was written; or NaN */
  uslip_attribute (*attribute)(const void* source, const char* name);
  const void* source;
} uslip_stored_variable;

typedef struct {
  uslip_type type; /* that holds the unpacked values */
  double wrap;     /* added to negative integers that are meant as unsigned; otherwise 0 */
  int mark_count;
  double marks[USLIP_MOST_MISSING_VALUES + 2]; /* stored numbers that stand for no value */
  double valid[2];                             /* the least and greatest stored number */
  double scale;
  double offset;
} uslip_packing;

uslip_status uslip_read_packing(uslip_context* context, const uslip_stored_variable* variable,
                                uslip_packing* packing);

/* Turns stored numbers into values, with NaN for those that are missing. */
void uslip_unpack(const uslip_packing* packing, int64_t count, double* values);

#endif
