/* One step of Cash and Karp's Runge-Kutta pair, for every lane of some packs. Part of integrator.c,
 * and compiled with it. */
#ifndef USLIP_TRACE_STAGES_H
#define USLIP_TRACE_STAGES_H

#include "trace/pack.h"

/* The cosine of the most that a line may turn within a step. */
static const double sharpest_turn = 0.3;

/* The stages lie at 0, 0.2, 0.3, 0.6, 1 and 0.875 of the step. Spread so evenly, and with no
 * negative weight in the result, they average out the kinks of an interpolated field. The last row
 * is that result, whose slope starts the next step. */
static const double stage_weights[USLIP_STAGES][USLIP_STAGES - 1] = {
    {0},
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {3.0 / 10, -9.0 / 10, 6.0 / 5},
    {-11.0 / 54, 5.0 / 2, -70.0 / 27, 35.0 / 27},
    {1631.0 / 55296, 175.0 / 512, 575.0 / 13824, 44275.0 / 110592, 253.0 / 4096},
    {37.0 / 378, 0, 250.0 / 621, 125.0 / 594, 0, 512.0 / 1771}};
static const double error_weights[USLIP_STAGES - 1] = {
    -277.0 / 64512, 0, 6925.0 / 370944, -6925.0 / 202752, -277.0 / 14336, 277.0 / 7084};

LANES_INLINE lanes weigh_slopes(const pack* p, const double* weights, int stages, int i) {
  lanes sum = weights[0] * p->slopes[0][i];
  for (int s = 1; s < stages; ++s) {
    if (weights[s] != 0) {
      sum += weights[s] * p->slopes[s][i];
    }
  }
  return sum;
}

LANES_INLINE lanes error_of(const pack* p, const attempt* step, int i) {
  return step->length * weigh_slopes(p, error_weights, USLIP_STAGES - 1, i);
}

/* Finds the slopes at the packs' trial states. Each phase is a long chain of instructions that wait
 * for one another, or for memory. Going through all packs in each phase lets these chains overlap.
 */
static __attribute__((noinline)) void find_slopes(pack* packs, int count, int stage) {
  for (pack* p = packs; p < packs + count; ++p) {
    find_coordinates(&p->at, p->trial);
  }
  for (pack* p = packs; p < packs + count; ++p) {
    locate_lanes(&p->at.samples, p->busy, &p->at.coordinates, true);
  }
  for (pack* p = packs; p < packs + count && p->at.geometry == USLIP_CURVILINEAR; ++p) {
    walk_lanes(&p->at.samples, &p->at.walk, p->busy, p->trial, &p->at.coordinates);
  }
  for (pack* p = packs; p < packs + count; ++p) {
    blend_lanes(&p->at.samples);
  }
  for (pack* p = packs; p < packs + count; ++p) {
    derive_slopes(&p->at, p->trial, p->slopes[stage]);
  }
}

LANES_INLINE void move_trial(pack* p, int stage) {
  /* No slope depends on an integral, so those are needed at the end alone. */
  const int count = stage + 1 < USLIP_STAGES ? p->layout->first_integral : p->layout->state_size;
  const lanes signed_length = p->sign * p->tried.length;
  for (int i = 0; i < count; ++i) {
    p->trial[i] = p->state[i] + signed_length * weigh_slopes(p, stage_weights[stage], stage, i);
  }
}

LANES_INLINE void check_direction(pack* p, int stage) {
  attempt* step = &p->tried;
  /* After a stage without a direction, the later ones are nowhere and say nothing. */
  step->bad_data |= step->sound & ~(p->at.square < INFINITY);
  step->sound &= lanes3_dot(lanes3_at(p->slopes[stage]), lanes3_at(p->slopes[0])) > sharpest_turn;
}

LANES_INLINE void take_stage(pack* packs, int count, int stage) {
  for (pack* p = packs; p < packs + count; ++p) {
    move_trial(p, stage);
  }
  find_slopes(packs, count, stage);
  for (pack* p = packs; p < packs + count; ++p) {
    check_direction(p, stage);
  }
}

LANES_INLINE void begin_attempt(pack* p) {
  attempt* step = &p->tried;
  if (p->at.tracer->inner_radius > 0) {
    p->step = lanes_min(height_above_sphere(p, p->state) + deepest_step / p->rate, p->step);
  }
  const lanes remaining = p->limits.maximum_length - p->distance;
  step->last = p->step >= remaining;
  step->length = lanes_select(step->last, remaining, p->step);
  step->bad_data = (lane_mask){0};
  step->sound = ~step->bad_data;
}

LANES_INLINE void take_stages(pack* packs, int count) {
  for (pack* p = packs; p < packs + count; ++p) {
    begin_attempt(p);
  }
#pragma GCC unroll 6
  for (int stage = 1; stage < USLIP_STAGES; ++stage) {
    take_stage(packs, count, stage);
  }
  for (pack* p = packs; p < packs + count; ++p) {
    attempt* step = &p->tried;
    step->cells = measure_cells(&p->at);
    step->rate = find_heading(p, &step->cells, p->slopes[USLIP_STAGES - 1], &step->heading);
  }
}

#endif
