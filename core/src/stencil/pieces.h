/* Dividing a domain into pieces, each of which is gathered into a patch and computed alone. */
#ifndef USLIP_STENCIL_PIECES_H
#define USLIP_STENCIL_PIECES_H

#include "halo/halo.h"
#include "stencil/job.h"

/* It has a patch, which holds its window and all that the window's stencils reach. */
typedef struct {
  uslip_range window[3]; /* in the block's indices */
  int64_t origin[3];     /* the block's index of the patch's first sample */
  bool is_cap;
  int64_t pole;       /* of a polar cap: the patch's index of the polar axis */
  int64_t turn_cycle; /* of a polar cap that goes all the way round: its distinct values of phi */
} uslip_piece;

typedef struct {
  int64_t count;
  uslip_piece* pieces;
  uslip_patch* patches;
  /* A domain of one block is swept where it lies, apart from its polar caps. */
  bool in_place;
  uslip_range in_place_window[3];
} uslip_division;

uslip_status uslip_divide_domain(uslip_context* context, uslip_pool* pool,
                                 const uslip_domain* domain, const uslip_formula* formula,
                                 uslip_division* division);

uslip_status uslip_divide_window(uslip_context* context, uslip_pool* pool,
                                 const uslip_domain* domain, const uslip_formula* formula,
                                 int64_t block, const uslip_range window[3],
                                 uslip_division* division);

#endif
