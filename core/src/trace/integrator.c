/* Following lines, with one half of a line in each vector lane. Each round, every lane attempts a
 * step (stages.h), its error decides whether the step is kept (step_control.h), and the lanes that
 * keep theirs move on (settle). Whatever is rare, such as meeting a wall, is done for one lane at a
 * time. A lane whose line ends takes the next. */
#include "trace/integrator.h"

#include "trace/step_control.h"
#include "trace/wall_crossing.h"

enum {
  PACKS = 2 /* see find_slopes; more do not fit in the nearest cache */
};

/* A line that cannot take even this step has met a null or bad data. */
static const double collapsed_step = 1e-7;
/* Separations are renewed when the sine of their angle, or either length or its inverse, is less.
 */
static const double least_sine = 1e-8;
static const double least_length = 1e-20;

/* In cells. Where few bricks can be kept, halves take turns to go about this far. Neighbours then
 * pass through a brick together, however long their lines are. */
static const double leg = 48;

/* In a potential field twist and voltage are mere noise, not worth resolving. They count as at
 * least as large as a hundredth of a turn makes them. */
static void set_least_sizes(pack* p, unsigned lane, double strength) {
  const uslip_tracer* tracer = p->at.tracer;
  const double least_twist = 0.01;
  const bool follows_twist = !tracer->sampler.sources[USLIP_HELD_RESISTIVITY] &&
                             !tracer->sampler.sources[USLIP_HELD_NON_IDEAL];
  const double volts_per_turn =
      4 * USLIP_PI * strength * tracer->factors.length * tracer->factors.resistive_field;
  p->sizes[USLIP_PART_SLIP][lane] = 0;
  p->sizes[USLIP_PART_SLIP_ALPHA][lane] = 0;
  p->sizes[USLIP_PART_TWIST][lane] = least_twist;
  p->sizes[USLIP_PART_VOLTAGE][lane] = follows_twist ? least_twist * volts_per_turn : 0;
}

static bool load_next_half(pack* p, unsigned lane, waiting_halves* waiting) {
  for (; waiting->next < waiting->count; ++waiting->next) {
    uslip_line* line = &waiting->lines[waiting->next / 2];
    uslip_half_line* half = &line->halves[waiting->next % 2];
    if (half->end == USLIP_UNDER_WAY) {
      p->halves[lane] = half;
      p->numbers[lane] = waiting->next++;
      seat_half(&p->at, lane, &half->cursor);
      p->sign[lane] = half->sign;
      for (int i = 0; i < p->layout->state_size; ++i) {
        p->state[i][lane] = half->state[i];
      }
      set_least_sizes(p, lane, line->at_seed.strength);
      return true;
    }
  }
  return false;
}

/* For lanes whose state is not where their last step left it. Between steps, the place of the
 * second stage is free. */
static void find_first_slopes(pack* p, lane_mask changed) {
  const unsigned busy = p->busy;
  for (int i = 0; i < p->layout->first_integral; ++i) {
    p->trial[i] = p->state[i];
  }
  p->busy = lanes_bits(changed);
  find_slopes(p, 1, 1);
  p->busy = busy;
  for (int i = 0; i < p->layout->state_size; ++i) {
    p->slopes[0][i] = lanes_select(changed, p->slopes[1][i], p->slopes[0][i]);
  }
}

static void resume_half(pack* p, unsigned lane) {
  const uslip_half_line* half = p->halves[lane];
  if (half->steps > 0) {
    p->steps[lane] = half->steps;
    p->step[lane] = half->next_step;
    p->distance[lane] = half->sign * half->arc;
    for (int part = 0; part < USLIP_PART_COUNT; ++part) {
      p->sizes[part][lane] = half->sizes[part];
    }
  }
}

static void fill_idle_lanes(pack* p, waiting_halves* waiting) {
  lane_mask fresh = {0};
  FOR_EACH_LANE(lane, ~p->busy & ((1u << LANES) - 1)) {
    fresh[lane] = load_next_half(p, lane, waiting) ? -1 : 0;
  }
  const unsigned started = lanes_bits(fresh);
  if (!started) {
    return;
  }
  p->busy |= started;
  find_first_slopes(p, fresh);
  const cell_shapes cells = measure_cells(&p->at);
  lanes3 heading;
  const lanes rate = find_heading(p, &cells, p->slopes[0], &heading);
  const lanes zero = {0};
  p->heading = lanes3_select(fresh, heading, p->heading);
  p->rate = lanes_select(fresh, rate, p->rate);
  p->step = lanes_select(fresh, short_step / rate, p->step);
  p->distance = lanes_select(fresh, zero, p->distance);
  p->steps = lanes_select(fresh, zero, p->steps);
  FOR_EACH_LANE(lane, started) {
    resume_half(p, lane);
  }
}

/* Per lane, a bit for each wall that the step ends beyond, or has turned back from close by. */
LANES_INLINE lane_mask suspect_walls(const pack* p, const attempt* step) {
  lane_mask suspects = {0};
  const lanes cells = step->length * step->rate;
  for (int c = 0; c < 3; ++c) {
    for (int side = 0; side < 2; ++side) {
      const double inward = side ? -1 : 1;
      const lanes depth = inward * (p->at.coordinates.e[c] - p->at.tracer->walls[c][side]) *
                          step->cells.inverse_widths.e[c];
      const lane_mask turned =
          (inward * p->heading.e[c] < 0) & (depth < 2 * inward * step->heading.e[c] * cells);
      suspects |= ((depth < 0) | turned) & (1 << uslip_wall_code(c, side));
    }
  }
  if (p->at.tracer->inner_radius > 0) {
    suspects |= (height_above_sphere(p, p->trial) < step->length) & (1 << USLIP_INNER_SPHERE);
  }
  return suspects;
}

static void end_half(pack* p, unsigned lane, int end, const lanes* state, double distance) {
  uslip_half_line* half = p->halves[lane];
  update_cursor(&p->at, lane);
  half->end = end;
  half->arc = half->sign * distance;
  for (int i = 0; i < p->layout->state_size; ++i) {
    half->state[i] = state[i][lane];
  }
}

static void follow_up(pack* p, const attempt* step, unsigned lane, int suspects) {
  uslip_half_line* half = p->halves[lane];
  uslip_step view = {.start = (const double*)p->state + lane,
                     .slopes = (const double*)p->slopes + lane,
                     .end = (double*)p->trial + lane,
                     .stride = LANES,
                     .state_size = p->layout->state_size,
                     .arc = half->sign * p->distance[lane],
                     .length = half->sign * step->length[lane],
                     .cells = step->length[lane] * lanes_max(step->rate, p->rate)[lane],
                     .suspects = suspects};
  for (int c = 0; c < 3; ++c) {
    view.headings[0][c] = p->heading.e[c][lane];
    view.headings[1][c] = step->heading.e[c][lane];
  }
  update_cursor(&p->at, lane);
  const double share =
      suspects ? uslip_meet_walls(p->at.tracer, p->at.samples.bricks.cache, &view, half) : 1;
  if (p->log) {
    uslip_record_step(p->at.samples.bricks.cache, &view, share, p->numbers[lane], half, p->log);
  }
  if (half->end == USLIP_UNDER_WAY && step->last[lane]) {
    end_half(p, lane, USLIP_OUT_OF_LENGTH, p->trial, p->limits.maximum_length);
  } else if (half->end == USLIP_UNDER_WAY && p->steps[lane] >= (double)p->limits.maximum_steps) {
    end_half(p, lane, USLIP_OUT_OF_STEPS, p->trial, p->distance[lane] + step->length[lane]);
  }
  p->busy &= ~((unsigned)(half->end != USLIP_UNDER_WAY) << lane);
}

/* Most accepted steps need nothing but the vector code. These are the others. */
LANES_INLINE void follow_up_lanes(pack* p, const attempt* step) {
  const lane_mask suspects = suspect_walls(p, step);
  const lane_mask out_of_steps = p->steps >= (double)p->limits.maximum_steps;
  const lane_mask may_end = (suspects != 0) | step->last | out_of_steps;
  const lane_mask needs_attention = p->log ? step->accepted : step->accepted & may_end;
  FOR_EACH_LANE(lane, p->busy & lanes_bits(needs_attention)) {
    follow_up(p, step, lane, (int)suspects[lane]);
  }
}

/* An unsound step is tried again at a quarter of its length. A line is stuck, at a null or at bad
 * data, when that has left next to nothing of the step. */
LANES_INLINE void end_stuck_lanes(pack* p, const attempt* step) {
  const lanes next_step_in_cells = p->step * p->rate;
  const lane_mask can_retry = next_step_in_cells > collapsed_step; /* never if it is NaN */
  const lane_mask stuck = ~step->sound & ~can_retry;
  FOR_EACH_LANE(lane, p->busy & lanes_bits(stuck)) {
    end_half(p, lane, step->bad_data[lane] ? USLIP_AT_BAD_DATA : USLIP_AT_NULL, p->state,
             p->distance[lane]);
    p->busy &= ~(1u << lane);
  }
}

/* Ends the lines that go no further, and moves on those whose step was accepted. */
LANES_INLINE void settle(pack* p, const attempt* step) {
  const lane_mask accepted = step->accepted;
  p->steps = lanes_select(accepted, p->steps + 1, p->steps);
  follow_up_lanes(p, step);
  end_stuck_lanes(p, step);
  for (int i = 0; i < p->layout->state_size; ++i) {
    p->state[i] = lanes_select(accepted, p->trial[i], p->state[i]);
    p->slopes[0][i] = lanes_select(accepted, p->slopes[USLIP_STAGES - 1][i], p->slopes[0][i]);
  }
  p->distance = lanes_select(accepted, p->distance + step->length, p->distance);
  p->heading = lanes3_select(accepted, step->heading, p->heading);
  p->rate = lanes_select(accepted, step->rate, p->rate);
}

LANES_INLINE lane_mask separations_are_worn(const pack* p) {
  const lanes3 u = lanes3_at(p->state + p->layout->first[USLIP_PART_U]);
  const lanes3 v = lanes3_at(p->state + p->layout->first[USLIP_PART_V]);
  const lanes u_square = lanes3_dot(u, u);
  const lanes v_square = lanes3_dot(v, v);
  const lanes area = lanes3_dot(lanes3_cross(u, v), lanes3_at(p->slopes[0]));
  const double least_square = least_length * least_length;
  return (area * area < least_sine * least_sine * u_square * v_square) |
         (lanes_min(u_square, v_square) < least_square) | (u_square + v_square > 1 / least_square);
}

static void renew_in_lane(pack* p, unsigned lane) {
  lanes* carried = p->state + p->layout->first[USLIP_PART_U]; /* v follows u */
  vec3 direction;
  vec3 pair[2];
  for (int c = 0; c < 3; ++c) {
    direction.e[c] = p->slopes[0][c][lane];
    pair[0].e[c] = carried[c][lane];
    pair[1].e[c] = carried[3 + c][lane];
  }
  uslip_renew_separations(direction, pair, &p->halves[lane]->stretch);
  for (int i = 0; i < 6; ++i) {
    carried[i][lane] = pair[i / 3].e[i % 3];
  }
}

LANES_INLINE void renew_separations(pack* p) {
  const unsigned worn = p->busy & lanes_bits(separations_are_worn(p));
  lane_mask renewed = {0};
  FOR_EACH_LANE(lane, worn) {
    renew_in_lane(p, lane);
    renewed[lane] = -1;
  }
  if (worn) {
    find_first_slopes(p, renewed);
  }
}

static void pause_half(pack* p, unsigned lane) {
  uslip_half_line* half = p->halves[lane];
  end_half(p, lane, USLIP_UNDER_WAY, p->state, p->distance[lane]);
  half->steps = p->steps[lane];
  half->next_step = p->step[lane];
  for (int part = 0; part < USLIP_PART_COUNT; ++part) {
    half->sizes[part] = p->sizes[part][lane];
  }
  p->busy &= ~(1u << lane);
}

/* Between steps, the lanes can let go of their bricks. */
static void mind_shelf(pack* packs, int count, uslip_shelf* shelf) {
  const bool has_freed = uslip_trim_shelf(shelf);
  for (pack* p = packs; p < packs + count; ++p) {
    FOR_EACH_LANE(lane, p->busy) {
      if ((p->steps[lane] - p->halves[lane]->steps) * (p->log ? short_step : longest_step) >= leg) {
        pause_half(p, lane);
      } else if (has_freed) {
        seat_line(&p->at.samples.bricks, lane, &p->halves[lane]->cursor);
      }
    }
  }
}

static void start_pack(pack* p, const uslip_tracer* tracer, uslip_cache* cache,
                       const uslip_trace_limits* limits, uslip_point_log* log) {
  const uslip_domain* domain = tracer->sampler.domain;
  *p = (pack){.at = {.tracer = tracer,
                     .geometry = domain->geometry,
                     .frame = domain->frame,
                     .turns = uslip_has_own_basis(domain)},
              .layout = &tracer->layout,
              .limits = *limits,
              .log = log};
  start_lanes(&p->at.samples.bricks, cache);
  start_walk(&p->at.walk, limits->tolerance);
}

static void take_step(pack* packs, int count) {
  take_stages(packs, count);
  for (pack* p = packs; p < packs + count; ++p) {
    judge(p, &p->tried);
  }
  for (pack* p = packs; p < packs + count; ++p) {
    settle(p, &p->tried);
    if (p->layout->first[USLIP_PART_U]) {
      renew_separations(p);
    }
  }
}

void USLIP_THIS_VARIANT(uslip_integrate)(const uslip_tracer* tracer, uslip_cache* cache,
                                         const uslip_trace_limits* limits, uslip_line* lines,
                                         int64_t count, uslip_point_log* log) {
  waiting_halves waiting = {lines, 0, 2 * count};
  pack packs[PACKS];
  for (pack* p = packs; p < packs + PACKS; ++p) {
    start_pack(p, tracer, cache, limits, log);
  }
  while (cache->status == USLIP_OK) {
    int first = PACKS; /* these two enclose the packs that have work */
    int end = 0;
    for (int n = 0; n < PACKS; ++n) {
      fill_idle_lanes(&packs[n], &waiting);
      first = packs[n].busy && n < first ? n : first;
      end = packs[n].busy ? n + 1 : end;
    }
    if (end == 0) {
      return;
    }
    take_step(packs + first, end - first);
    if (cache->sampler->shelf.capacity > 0) {
      mind_shelf(packs + first, end - first, &cache->sampler->shelf);
    }
  }
}
