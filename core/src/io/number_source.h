/* The counts and reals of a seed file, one after another, from text or from binary. */
#ifndef USLIP_IO_NUMBER_SOURCE_H
#define USLIP_IO_NUMBER_SOURCE_H

#include "io/text.h"

typedef struct {
  uslip_context* context;
  uslip_pool* pool;
  uslip_file file;
  int64_t offset;   /* binary only */
  uslip_text text;  /* text only */
  const char* line; /* what is left of the current line; null for a binary file */
} uslip_number_source;

/* Reads whole numbers, none below `least`. */
uslip_status uslip_take_counts(uslip_number_source* source, int count, int64_t least,
                               int64_t* counts);

/* Reads finite reals into new memory. In text, each group of them must end its line: any more there
 * would be an extra column or a decimal comma, and reading on would shift all that follows. */
uslip_status uslip_take_reals(uslip_number_source* source, int64_t groups, int64_t group_size,
                              double** values);

/* Whether numbers are left that nothing has taken. */
bool uslip_numbers_remain(uslip_number_source* source);

#endif
