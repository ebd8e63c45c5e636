/* Which vectors Prepare Field has converted, so that a later one does not convert them again. Each
 * has a label. Transform and other filters drop that, so the field data also lists their names. */
#ifndef USLIP_FILTERS_PREPARED_H
#define USLIP_FILTERS_PREPARED_H

#include "filters/filter.h"

bool uslip_is_prepared(const uslip_dataset* data, const char* vector);

/* Marks these new vectors of the output. With `keeps_earlier`, the input's marks hold too. */
uslip_status uslip_mark_prepared(uslip_run* run, const char* const* vectors, int count,
                                 bool keeps_earlier);

#endif
