/* Finding the parameter file with which an AMRVAC snapshot was made. */
#ifndef USLIP_IO_AMRVAC_SEARCH_H
#define USLIP_IO_AMRVAC_SEARCH_H

#include "io/amrvac_parameters.h"
#include "io/format.h"

/* From the reader's ParameterFile, or else from a file near the snapshot that names its series.
 * With neither, the snapshot gets a warning and the parameters are those of a plain run. */
uslip_status uslip_amrvac_find_parameters(uslip_context* context, uslip_snapshot* snapshot,
                                          uslip_amrvac_parameters* parameters);

#endif
