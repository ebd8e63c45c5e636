/* The error of a step decides whether it is kept, and how long the next is. Part of integrator.c,
 * and compiled with it. */
#ifndef USLIP_TRACE_STEP_CONTROL_H
#define USLIP_TRACE_STEP_CONTROL_H

#include "trace/stages.h"

/* Below these, error estimates measure noise or a jump in the data, and are not obeyed. */
static const double shortest_for_parts = 0.25;
static const double shortest_for_position = 1e-5;
/* Cells change along a step, so one that was chosen at a limit may turn out this much beyond it. */
static const double leeway = 1.2;

/* A step is meant to turn by no more than this many radians, unless it is already this few cells
 * long. Even within the tolerance, long steps round a bend make most of a smooth line's error. */
static const double planned_turn = 0.11;
static const double shortest_for_turn = 2;

/* The share that is taken of the step at which the error would just meet the tolerance. With more,
 * a rough field has so many steps refused that nothing is gained. */
static const double safety = 0.65;

/* In cells. */
LANES_INLINE lanes position_error(const pack* p, const attempt* step) {
  const lanes3 error = {{error_of(p, step, 0), error_of(p, step, 1), error_of(p, step, 2)}};
  return lanes3_length(lanes3_apply(step->cells.gradients, error));
}

/* Where an integrand has a kink, as in a thin sheet, the pair's two results can agree by chance.
 * How far the stages at 0.3 and 0.6 of the step stray from a straight line is a second opinion. It
 * is of half the order, so it need only be within the root of the tolerance. */
LANES_INLINE lanes roughness_of(const pack* p, const attempt* step, int i) {
  const lanes first = p->slopes[0][i];
  const lanes rise = p->slopes[USLIP_STAGES - 1][i] - first;
  const lanes stray = lanes_max(lanes_abs(p->slopes[2][i] - first - 0.3 * rise),
                                lanes_abs(p->slopes[3][i] - first - 0.6 * rise));
  return sqrt(p->limits.tolerance) * step->length * stray;
}

/* Relative to the part's size. */
LANES_INLINE lanes part_error(pack* p, const attempt* step, int part) {
  const int first = p->layout->first[part];
  const bool is_integral = part >= USLIP_PART_SLIP;
  lanes error = {0};
  lanes size = p->sizes[part];
  lanes change = {0};
  for (int i = first; i < first + uslip_part_size(part); ++i) {
    error = lanes_max(lanes_abs(error_of(p, step, i)), error);
    if (is_integral) {
      error = lanes_max(roughness_of(p, step, i), error);
    }
    size = lanes_max(lanes_abs(p->state[i]), size);
    change =
        lanes_max(lanes_abs(p->slopes[0][i]) + lanes_abs(p->slopes[USLIP_STAGES - 1][i]), change);
  }
  if (is_integral) {
    p->sizes[part] = size;
  }
  return error / (size + step->length * change);
}

/* NaN counts for nothing: such a part is lost whatever the step. */
LANES_INLINE lanes parts_error(pack* p, const attempt* step) {
  lanes worst = {0};
  for (int part = 0; part < USLIP_PART_COUNT; ++part) {
    if (p->layout->first[part]) {
      worst = lanes_max(part_error(p, step, part), worst);
    }
  }
  return worst;
}

/* The step at which an error would be a safe share of the tolerance. It grows by one of a few
 * factors. Otherwise a change by rounding would alter each step more than the one before, and lines
 * that are alike would end up with different errors. */
LANES_INLINE lanes step_for(const pack* p, lanes length, lanes error) {
  const lanes growth = safety * lanes_sqrt(lanes_sqrt(p->limits.tolerance / error));
  return length * lanes_truncate(lanes_min(lanes_max(growth, lanes_all(0.2)), lanes_all(4)), 3);
}

/* How many cells each line could go on straight, from the end of its step. */
LANES_INLINE lanes room_ahead(const pack* p, const attempt* step) {
  lanes room = lanes_all(INFINITY);
  for (int c = 0; c < 3; ++c) {
    const double* walls = p->at.tracer->walls[c];
    const lanes heading = step->heading.e[c];
    const lanes wall = lanes_select(heading < 0, lanes_all(walls[0]), lanes_all(walls[1]));
    const lanes depth = lanes_abs(wall - p->at.coordinates.e[c]) * step->cells.inverse_widths.e[c];
    room = lanes_min((depth + deepest_step) / lanes_abs(heading), room);
  }
  return room;
}

/* How many cells the next step may cross, if the line curves as it did over these. */
LANES_INLINE lanes cells_for_turn(const pack* p, lanes cells) {
  const lanes turn = lanes3_length(
      lanes3_subtract(lanes3_at(p->slopes[USLIP_STAGES - 1]), lanes3_at(p->slopes[0])));
  return lanes_max(lanes_truncate(cells * planned_turn / turn, 3), lanes_all(shortest_for_turn));
}

/* Decides which lanes keep their step, and how long a step each tries next. */
LANES_INLINE void judge(pack* p, attempt* step) {
  const double tolerance = p->limits.tolerance;
  const double longest = p->log ? short_step : longest_step;
  const lanes of_position = position_error(p, step);
  const lanes of_parts = parts_error(p, step);
  const lanes rate = lanes_max(step->rate, p->rate);
  const lanes cells = step->length * rate;
  const lane_mask short_enough = cells < leeway * longest;
  const lane_mask position_holds =
      (of_position <= tolerance) | (cells < leeway * shortest_for_position);
  const lane_mask parts_hold = (of_parts <= tolerance) | (cells < leeway * shortest_for_parts);
  step->accepted = step->sound & short_enough & position_holds & parts_hold;
  const lanes cell = 1 / lanes_select(step->accepted, step->rate, rate);
  const lanes for_position =
      lanes_max(step_for(p, step->length, of_position), shortest_for_position * cell);
  const lanes for_parts = lanes_max(step_for(p, step->length, of_parts), shortest_for_parts * cell);
  const lanes room = lanes_select(step->accepted, room_ahead(p, step), lanes_all(longest));
  const lanes most = lanes_min(room, lanes_min(cells_for_turn(p, cells), lanes_all(longest)));
  const lanes next = lanes_min(lanes_min(for_position, for_parts), most * cell);
  p->step = lanes_select(step->sound, next, 0.25 * step->length);
}

#endif
