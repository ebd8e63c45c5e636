/* Cash and Karp's adaptive Runge-Kutta pair, with one half of a line in each vector lane. Each
 * round, every lane attempts a step (take_stages), its error decides whether the step is kept
 * (judge), and the lanes that keep theirs move on (settle). Whatever is rare, such as meeting a
 * wall, is done for one lane at a time. A lane whose line ends takes the next. */
#include "trace/integrator.h"

#include "trace/slopes.h"
#include "trace/wall_crossing.h"

/* Lengths of steps, in cells. The stages are at most 0.3 of a step apart, so a sheet two cells
 * thick cannot pass between those of the longest. */
static const double longest_step = 4;
/* For a first step, and for stored lines. These need a point in each cell anyway, and with steps
 * that the error seldom shortens they move smoothly from one snapshot to the next. */
static const double short_step = 0.95;
/* How far a step may reach beyond a wall, where the field is only extrapolated, or into the inner
 * sphere, where it may be singular or missing. */
static const double deepest_step = 0.25;
/* Below these, error estimates measure noise or a jump in the data, and are not obeyed. */
static const double shortest_for_parts = 0.25;
static const double shortest_for_position = 1e-5;
/* A line that cannot take even this step has met a null or bad data. */
static const double collapsed_step = 1e-7;
/* Cells change along a step, so one that was chosen at a limit may turn out this much beyond it. */
static const double leeway = 1.2;

/* Separations are renewed when the sine of their angle, or either length or its inverse, is less.
 */
static const double least_sine = 1e-8;
static const double least_length = 1e-20;

/* In cells. Where few bricks can be kept, halves take turns to go about this far. Neighbours then
 * pass through a brick together, however long their lines are. */
static const double leg = 48;

/* The cosine of the most that a line may turn within a step. */
static const double sharpest_turn = 0.3;

/* A step is meant to turn by no more than this many radians, unless it is already this few cells
 * long. Even within the tolerance, long steps round a bend make most of a smooth line's error. */
static const double planned_turn = 0.11;
static const double shortest_for_turn = 2;

/* The share that is taken of the step at which the error would just meet the tolerance. With more,
 * a rough field has so many steps refused that nothing is gained. */
static const double safety = 0.65;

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

typedef struct {
  sites at;
  lanes state[USLIP_MOST_STATE];
  lanes trial[USLIP_MOST_STATE];
  lanes slopes[USLIP_STAGES][USLIP_MOST_STATE];
  lanes sizes[USLIP_PART_COUNT]; /* the largest that each integral has been */
  lanes3 heading;                /* the share of the motion, in cells, that is up each coordinate */
  lanes rate;                    /* cells crossed per unit length */
  lanes sign;
  lanes distance; /* gone so far */
  lanes step;     /* the length to try next */
  lanes steps;
  uslip_half_line* halves[LANES];
  int64_t numbers[LANES];
  unsigned busy;

  const uslip_layout* layout;
  uslip_trace_limits limits;
  uslip_line* lines;
  int64_t next_half;
  int64_t half_count;
  uslip_point_log* log;
} pack;

/* One step of every lane, before it is accepted. */
typedef struct {
  lanes length;
  lane_mask last;     /* it reaches the maximum length */
  lane_mask sound;    /* every stage had a direction, near to the first's */
  lane_mask bad_data; /* a stage had no finite B */
  lane_mask accepted;
  cell_shapes cells; /* these three are at its end */
  lanes3 heading;
  lanes rate;
} attempt;

LANES_INLINE lanes find_heading(const pack* p, const cell_shapes* cells, const lanes* slopes,
                                lanes3* heading) {
  const double size = p->at.tracer->sampler.size; /* makes the rates safe to square */
  const lanes3 rates =
      lanes3_apply(cells->gradients, lanes3_scale(lanes3_at(slopes), p->sign * size));
  const lanes rate = lanes3_length(rates);
  *heading = lanes3_scale(rates, 1 / rate);
  return rate * (1 / size);
}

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

static bool load_next_half(pack* p, unsigned lane) {
  for (; p->next_half < p->half_count; ++p->next_half) {
    uslip_line* line = &p->lines[p->next_half / 2];
    uslip_half_line* half = &line->halves[p->next_half % 2];
    if (half->end == USLIP_UNDER_WAY) {
      p->halves[lane] = half;
      p->numbers[lane] = p->next_half++;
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

/* For lanes whose state is not where their last step left it. The slopes are left in `trial` too.
 */
static void find_first_slopes(pack* p, lane_mask changed) {
  find_slopes(&p->at, lanes_bits(changed), p->state, p->trial);
  for (int i = 0; i < p->layout->state_size; ++i) {
    p->slopes[0][i] = lanes_select(changed, p->trial[i], p->slopes[0][i]);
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

static void fill_idle_lanes(pack* p) {
  lane_mask fresh = {0};
  FOR_EACH_LANE(lane, ~p->busy & ((1u << LANES) - 1)) {
    fresh[lane] = load_next_half(p, lane) ? -1 : 0;
  }
  const unsigned started = lanes_bits(fresh);
  if (!started) {
    return;
  }
  p->busy |= started;
  find_first_slopes(p, fresh);
  const cell_shapes cells = measure_cells(&p->at);
  lanes3 heading;
  const lanes rate = find_heading(p, &cells, p->trial, &heading);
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

LANES_INLINE lanes weigh_slopes(const pack* p, const double* weights, int stages, int i) {
  lanes sum = weights[0] * p->slopes[0][i];
  for (int s = 1; s < stages; ++s) {
    if (weights[s] != 0) {
      sum += weights[s] * p->slopes[s][i];
    }
  }
  return sum;
}

LANES_INLINE void take_stage(pack* p, attempt* step, int stage) {
  /* No slope depends on an integral, so those are needed at the end alone. */
  const int count = stage + 1 < USLIP_STAGES ? p->layout->first_integral : p->layout->state_size;
  const lanes signed_length = p->sign * step->length;
  for (int i = 0; i < count; ++i) {
    p->trial[i] = p->state[i] + signed_length * weigh_slopes(p, stage_weights[stage], stage, i);
  }
  find_slopes(&p->at, p->busy, p->trial, p->slopes[stage]);
  /* After a stage without a direction, the later ones are nowhere and say nothing. */
  step->bad_data |= step->sound & ~(p->at.square < INFINITY);
  step->sound &= lanes3_dot(lanes3_at(p->slopes[stage]), lanes3_at(p->slopes[0])) > sharpest_turn;
}

LANES_INLINE lanes height_above_sphere(const pack* p, const lanes* position) {
  const double radius = p->at.tracer->inner_radius;
  const lanes radii = lanes3_length(lanes3_scale(lanes3_at(position), lanes_all(1 / radius)));
  return (radii - 1) * radius;
}

LANES_INLINE void take_stages(pack* p, attempt* step) {
  if (p->at.tracer->inner_radius > 0) {
    p->step = lanes_min(height_above_sphere(p, p->state) + deepest_step / p->rate, p->step);
  }
  const lanes remaining = p->limits.maximum_length - p->distance;
  step->last = p->step >= remaining;
  step->length = lanes_select(step->last, remaining, p->step);
  step->bad_data = (lane_mask){0};
  step->sound = ~step->bad_data;
  take_stage(p, step, 1);
  take_stage(p, step, 2);
  take_stage(p, step, 3);
  take_stage(p, step, 4);
  take_stage(p, step, 5);
  take_stage(p, step, 6);
  step->cells = measure_cells(&p->at);
  step->rate = find_heading(p, &step->cells, p->slopes[USLIP_STAGES - 1], &step->heading);
}

LANES_INLINE lanes error_of(const pack* p, const attempt* step, int i) {
  return step->length * weigh_slopes(p, error_weights, USLIP_STAGES - 1, i);
}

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
      suspects ? uslip_meet_walls(p->at.tracer, p->at.samples.cache, &view, half) : 1;
  if (p->log) {
    uslip_record_step(p->at.samples.cache, &view, share, p->numbers[lane], half, p->log);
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
static void mind_shelf(pack* p, uslip_shelf* shelf) {
  const bool has_freed = uslip_trim_shelf(shelf);
  FOR_EACH_LANE(lane, p->busy) {
    if ((p->steps[lane] - p->halves[lane]->steps) * (p->log ? short_step : longest_step) >= leg) {
      pause_half(p, lane);
    } else if (has_freed) {
      seat_line(&p->at.samples, lane, &p->halves[lane]->cursor);
    }
  }
}

void USLIP_THIS_VARIANT(uslip_integrate)(const uslip_tracer* tracer, uslip_cache* cache,
                                         const uslip_trace_limits* limits, uslip_line* lines,
                                         int64_t count, uslip_point_log* log) {

  const uslip_geometry geometry = tracer->sampler.domain->geometry;
  pack p = {.at = {.tracer = tracer,
                   .geometry = geometry,
                   .frame = tracer->sampler.domain->frame,
                   .turns = uslip_has_own_basis(tracer->sampler.domain)},
            .layout = &tracer->layout,
            .limits = *limits,
            .lines = lines,
            .half_count = 2 * count,
            .log = log};
  start_lanes(&p.at.samples, cache);
  start_walk(&p.at.walk, limits->tolerance);
  for (fill_idle_lanes(&p); p.busy && cache->status == USLIP_OK; fill_idle_lanes(&p)) {
    attempt step;
    take_stages(&p, &step);
    judge(&p, &step);
    settle(&p, &step);
    if (p.layout->first[USLIP_PART_U]) {
      renew_separations(&p);
    }
    if (cache->sampler->shelf.capacity > 0) {
      mind_shelf(&p, &cache->sampler->shelf);
    }
  }
}
