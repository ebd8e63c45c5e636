/* ParaView's Ghost Cells Generator mistakes which blocks meet where a face has no area. It then
 * overwrites some of a block's own points on the polar axis with points from beside it. */
#ifndef USLIP_FILTERS_POLE_GHOSTS_H
#define USLIP_FILTERS_POLE_GHOSTS_H

#include "domain/grid.h"
#include "filters/dataset.h"

/* Where the points of a row on a face are all one, but for some that are marked as duplicates, this
 * puts those back. It refuses a row whose end has strayed without a mark, as after a second
 * generator, since whole planes are then wrong. `points` are those in the box `own`, which is a
 * part of the leaf's `all`. */
uslip_status uslip_mend_pole_ghosts(uslip_context* context, const uslip_leaf* leaf,
                                    const uslip_range all[3], const uslip_range own[3],
                                    uslip_output points);

#endif
