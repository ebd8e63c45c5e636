/* Which points of a data set are neighbours. */
#ifndef USLIP_FILTERS_EDGES_H
#define USLIP_FILTERS_EDGES_H

#include "filters/dataset.h"
#include "uslip/separatrices.h"

/* The ends of every edge, with the points of one leaf numbered after those of another. An edge of
 * several cells may be listed for each. */
uslip_status uslip_list_edges(uslip_context* context, uslip_pool* pool, const uslip_dataset* data,
                              uslip_line_pair** edges, int64_t* count);

#endif
