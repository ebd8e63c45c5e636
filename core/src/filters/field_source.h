/* The arrays that another code's field is made from, and what their names say of its components. */
#ifndef USLIP_FILTERS_FIELD_SOURCE_H
#define USLIP_FILTERS_FIELD_SOURCE_H

#include "filters/output.h"
#include "filters/search.h"
#include "uslip/prepare.h"

typedef struct {
  uslip_choice arrays[3];
  int count;             /* one vector, or three scalars */
  uslip_components hint; /* what the names show. Named scalars have been put in this order. */
} uslip_field_source;

/* From the chosen vector or scalars, or else by the usual names. Refuses if that is not clear. */
uslip_status uslip_find_field_source(uslip_context* context, const uslip_leaf* leaf,
                                     const uslip_choice* vector, const uslip_choice scalars[3],
                                     uslip_field_source* source);

/* Its arrays' names, for a message. */
uslip_matches uslip_source_names(const uslip_field_source* source);

/* Adds to the copy of a leaf a vector with the values of the source's arrays. */
uslip_status uslip_join_components(uslip_run* run, const uslip_leaf* leaf,
                                   const uslip_field_source* source, const char* name,
                                   uslip_leaf* copy, uslip_output* vector);

#endif
