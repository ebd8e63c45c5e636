/* A formula is what a feature computes from its arrays and their derivatives. This layer supplies
 * the derivatives, on any domain, and knows no more of the formula than is declared here.
 *
 * A run (run.h) divides the domain into pieces (pieces.h), and makes a job (job.h) of each. A job
 * is swept (sweep.h) tile by tile (tile.h), and the sweep calls the formula's kernels on each row.
 * Those are vector code, written with calculus.h and staging.h. The shortest is gradient_kernel.c.
 */
#ifndef USLIP_STENCIL_FORMULA_H
#define USLIP_STENCIL_FORMULA_H

#include "base/memory.h"

enum {
  USLIP_MOST_INPUTS = 6,
  USLIP_MOST_RESULTS = 20
};

/* The first inputs mean the same in every formula, and are vectors. The rest are its own. */
enum {
  USLIP_IN_FIELD,
  USLIP_IN_POINTS,     /* the run adds these on a curvilinear grid */
  USLIP_IN_FIRST_PASS, /* a derivative of the field, such as its curl, if it is known already */
  USLIP_IN_OWN
};

/* A formula of two passes must be able to put out, as this result, what it can take in as
 * USLIP_IN_FIRST_PASS. Near a pole, the passes are made one after the other. */
enum {
  USLIP_OUT_FIRST_PASS = 0
};

/* Powers of two that bring lengths and each input near 1. They change no digit of a result, but
 * keep squares and cubes in range whatever the units. Kernels see scaled values only. */
typedef struct {
  double length;
  double inputs[USLIP_MOST_INPUTS];
} uslip_scales;

/* What went wrong so far. */
typedef struct {
  int64_t undefined;   /* samples that the formula itself counts */
  bool may_be_spoiled; /* if false, every result is finite */
} uslip_tally;

static inline void uslip_add_tally(uslip_tally* sum, uslip_tally part) {
  sum->undefined += part.undefined;
  sum->may_be_spoiled |= part.may_be_spoiled;
}

struct uslip_job;
struct uslip_tile;

typedef void uslip_row_kernel(struct uslip_tile* tile, int64_t j, int64_t k);

typedef struct {
  const void* parameters; /* the feature's own */
  int reach;              /* of a stencil, each way: 1 at second order, and 2 at fourth */
  int passes;             /* stencils applied one after another; a sweep makes at most two */
  int input_components[USLIP_MOST_INPUTS];   /* 1 or 3 */
  int result_components[USLIP_MOST_RESULTS]; /* at most 3 USLIP_MOST_RESULTS in all */

  /* With two passes, a kernel fills a row of the first pass's ring, of this many channels. */
  uslip_row_kernel* first_pass_row;
  int first_pass_channels;
  uint32_t second_pass_results; /* a bit for each result that differences that ring */
  uslip_row_kernel* result_row; /* stages a row of every result that is wanted */
  uint32_t outlet_results;      /* a bit for each that this very kernel puts through outlets.h */
  /* Sets, for each result, the factor that turns it from scaled units into the caller's. */
  void (*choose_factors)(const struct uslip_job* job, const uslip_scales* scales, double* factors);

  /* Unless null, this takes the place of the sweep and its kernels. It gets each piece in double
   * precision with its halo, but no help at a pole or on a plane of axisymmetry. */
  uslip_status (*compute_piece)(uslip_context* context, uslip_pool* scratch,
                                const struct uslip_job* job, uslip_tally* tally);
  bool passes_over_gaps; /* it ignores NaN, so it needs nothing made up where no block lies */
} uslip_formula;

#endif
