/* The whole of the library. */
#ifndef USLIP_USLIP_H
#define USLIP_USLIP_H

#include "uslip/analytic.h"
#include "uslip/api.h"
#include "uslip/array.h"
#include "uslip/blocks.h"
#include "uslip/colours.h"
#include "uslip/connectivity.h"
#include "uslip/context.h"
#include "uslip/coordinates.h"
#include "uslip/dataset.h"
#include "uslip/domain.h"
#include "uslip/error.h"
#include "uslip/filter.h"
#include "uslip/footpoints.h"
#include "uslip/geometry.h"
#include "uslip/lines.h"
#include "uslip/map.h"
#include "uslip/mask.h"
#include "uslip/measured.h"
#include "uslip/nulls.h"
#include "uslip/pfss.h"
#include "uslip/prepare.h"
#include "uslip/separatrices.h"
#include "uslip/skeleton.h"
#include "uslip/slippage.h"
#include "uslip/smooth.h"
#include "uslip/tracer.h"
#include "uslip/undefined.h"
#include "uslip/units.h"
#include "uslip/upstream.h"
#include "uslip/wall.h"

/* These need the library uslip_io as well. */
#include "uslip/magnetogram.h"
#include "uslip/reader.h"
#include "uslip/seeds.h"
#include "uslip/series.h"
#include "uslip/snapshot.h"

#endif
