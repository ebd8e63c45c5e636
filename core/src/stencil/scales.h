/* Choosing the powers of two by which a job's lengths and inputs are scaled. */
#ifndef USLIP_STENCIL_SCALES_H
#define USLIP_STENCIL_SCALES_H

#include "stencil/job.h"

uslip_scales uslip_choose_scales(const uslip_job* job);

#endif
