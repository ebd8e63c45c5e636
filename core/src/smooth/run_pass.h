/* Applying one pass to every block, with the samples that it needs from the neighbours. */
#ifndef USLIP_SMOOTH_RUN_PASS_H
#define USLIP_SMOOTH_RUN_PASS_H

#include "base/parallel.h"
#include "smooth/pass.h"

/* Collective. */
uslip_status uslip_run_smoothing_pass(uslip_context* context, uslip_stage stage,
                                      const uslip_smoothing_pass* pass);

#endif
