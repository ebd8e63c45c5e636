/* Boxes whose axes stand for spherical or cylindrical coordinates, bent into real space. */
#ifndef USLIP_FILTERS_BOXES_H
#define USLIP_FILTERS_BOXES_H

#include "filters/output.h"
#include "uslip/prepare.h"

/* Gives the copy of a leaf the mesh that the leaf's box stands for. */
uslip_status uslip_bend_box(uslip_run* run, const uslip_box_meaning* meaning, const uslip_leaf* box,
                            uslip_leaf* copy);

#endif
