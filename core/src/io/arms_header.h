/* The text header that an ARMS series shares: flicks.hdr or bfield.hdr. */
#ifndef USLIP_IO_ARMS_HEADER_H
#define USLIP_IO_ARMS_HEADER_H

#include "io/format.h"

enum {
  USLIP_ARMS_MOST_VARIABLES = 64
};

typedef struct {
  uslip_geometry geometry;
  bool logarithmic; /* the first coordinate is ln r */
  int nodes[3];     /* in a block */
  int line_count;   /* after the sizes */
  char* lines[USLIP_ARMS_MOST_VARIABLES];
} uslip_arms_header;

uslip_status uslip_arms_read_header(uslip_context* context, uslip_pool* pool, const char* path,
                                    uslip_arms_header* header);

/* Lists the header's variables, which must add up to the reals in a node's record. */
uslip_status uslip_arms_list_variables(uslip_context* context, uslip_arms_header* header, int reals,
                                       uslip_type type, uslip_variable* variables, int* count);

#endif
