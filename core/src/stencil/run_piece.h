/* Computing a formula on one piece. */
#ifndef USLIP_STENCIL_RUN_PIECE_H
#define USLIP_STENCIL_RUN_PIECE_H

#include "stencil/pieces.h"
#include "stencil/sweep.h"

/* The job's grid and results are those of the piece's block. Its inputs are those of the patch. */
uslip_status uslip_run_piece(uslip_context* context, const uslip_domain* domain,
                             const uslip_piece* piece, const uslip_patch* patch, uslip_job job,
                             uslip_workspace* workspace);

#endif
