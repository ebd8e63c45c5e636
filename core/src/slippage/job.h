/* One piece of work for a scheme: a grid with its inputs, and a window of it to compute. */
#ifndef USLIP_SLIPPAGE_JOB_H
#define USLIP_SLIPPAGE_JOB_H

#include "domain/grid.h"
#include "uslip/slippage.h"

typedef enum {
  USLIP_IN_B,
  USLIP_IN_POINTS, /* curvilinear grids only */
  USLIP_IN_RESISTIVITY,
  USLIP_IN_CURL_B,
  USLIP_IN_NON_IDEAL,
  USLIP_INPUT_COUNT
} uslip_job_input;

/* The results are the public quantities, and one table for the tracer. */
enum {
  USLIP_RELATIVE_GRADIENT = USLIP_QUANTITY_COUNT,
  USLIP_RESULT_COUNT
};

static inline int uslip_input_components(int input) {
  return input == USLIP_IN_RESISTIVITY ? 1 : 3;
}

int uslip_result_components(int result);

typedef struct {
  uslip_scheme scheme;
  uslip_unit_factors factors;
  bool resistivity_gradient;
  double gradient_length; /* multiplies the gradient of B over |B| */
} uslip_physics;

static inline int uslip_reach_of(const uslip_physics* physics) {
  return physics->scheme == USLIP_FOURTH_ORDER ? 2 : 1;
}

typedef struct {
  const uslip_physics* physics;
  uslip_grid grid; /* every known index is stored, or wraps by the axis's cycle to one that is */
  uslip_input inputs[USLIP_INPUT_COUNT];
  uslip_range window[3];
  uslip_output results[USLIP_RESULT_COUNT];
  /* The result for index (i, j, k) is sample first + i + j stride[1] + k stride[2]. */
  int64_t first;
  int64_t stride[3];
  bool streams; /* the results are too large to be worth caching */
} uslip_job;

static inline int64_t uslip_job_result_sample(const uslip_job* job, int64_t i, int64_t j,
                                              int64_t k) {
  return job->first + i + j * job->stride[1] + k * job->stride[2];
}

/* Makes the window the whole grid, with results laid out like the inputs. */
static inline void uslip_job_cover_grid(uslip_job* job) {
  job->first = 0;
  for (int a = 0; a < 3; ++a) {
    job->window[a] = (uslip_range){0, job->grid.axes[a].size};
    job->stride[a] = uslip_grid_sample(&job->grid, a == 0, a == 1, a == 2);
  }
}

static inline bool uslip_job_wants(const uslip_job* job, int first_result, int last_result) {
  bool wanted = false;
  for (int result = first_result; result <= last_result; ++result) {
    wanted |= job->results[result].data != NULL;
  }
  return wanted;
}

/* Powers of two that bring lengths and each input near 1. They change no digit of a result, but
 * keep squares and cubes in range whatever the units. */
typedef struct {
  double length;
  double inputs[USLIP_INPUT_COUNT];
} uslip_scales;

uslip_scales uslip_choose_scales(const uslip_job* job);

#endif
