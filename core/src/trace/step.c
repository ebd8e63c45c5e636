#include "trace/step.h"

#include <string.h>

/* The pair's continuous extension of order 4. The state at a share t of the step is the start plus
 * the length times the slopes, each weighted by t (c0 + t (c1 + t (c2 + t c3))). */
static const double extension[USLIP_STAGES][4] = {
    {1, -8048581381.0 / 2820520608, 8663915743.0 / 2820520608, -12715105075.0 / 11282082432},
    {0, 0, 0, 0},
    {0, 131558114200.0 / 32700410799, -68118460800.0 / 10900136933, 87487479700.0 / 32700410799},
    {0, -1754552775.0 / 470086768, 14199869525.0 / 1410260304, -10690763975.0 / 1880347072},
    {0, 127303824393.0 / 49829197408, -318862633887.0 / 49829197408, 701980252875.0 / 199316789632},
    {0, -282668133.0 / 205662961, 2019193451.0 / 616988883, -1453857185.0 / 822651844},
    {0, 40617522.0 / 29380423, -110615467.0 / 29380423, 69997945.0 / 29380423}};

static void interpolate(const uslip_step* step, double t, int count, double* state) {
  double weights[USLIP_STAGES];
  for (int s = 0; s < USLIP_STAGES; ++s) {
    const double* c = extension[s];
    weights[s] = step->length * t * (c[0] + t * (c[1] + t * (c[2] + t * c[3])));
  }
  for (int i = 0; i < count; ++i) {
    double change = 0;
    for (int s = 0; s < USLIP_STAGES; ++s) {
      change += weights[s] * step->slopes[(s * USLIP_MOST_STATE + i) * step->stride];
    }
    state[i] = step->start[i * step->stride] + change;
  }
}

typedef struct {
  uslip_reader* reader;
  uslip_cursor* cursor;
  const uslip_step* step;
  int coordinate;
  double wall;
  double inward; /* 1 or -1 */
} approach;

/* A share of the step, and how far inside the wall the line is there. */
typedef struct {
  double t;
  double depth;
} sounding;

static sounding sound(const approach* to, double t) {
  vec3 position;
  interpolate(to->step, t, 3, position.e);
  const bool is_radius =
      to->coordinate == 0 && to->reader->tracer->domain->geometry == USLIP_SPHERICAL;
  const double value =
      is_radius /* the common case, which needs no angles */
          ? vec3_length(position)
          : uslip_coordinates_of(to->reader, to->cursor, position).e[to->coordinate];
  return (sounding){t, to->inward * (value - to->wall)};
}

/* False position, with Anderson and Bjorck's cure for an end that never moves. */
static double find_root(const approach* to, sounding older, sounding newer) {
  const double small = 1e-9 * fabs(older.depth - newer.depth);
  for (int i = 0; i < 40 && fabs(newer.depth) > small; ++i) {
    const double share = newer.depth / (newer.depth - older.depth);
    const sounding next = sound(to, newer.t + share * (older.t - newer.t));
    if ((next.depth < 0) != (newer.depth < 0)) {
      older = newer;
    } else {
      const double gain = 1 - next.depth / newer.depth;
      older.depth *= gain > 0 ? gain : 0.5;
    }
    newer = next;
  }
  return newer.t;
}

/* The share of the step at which it first passes out through the wall; over 1 if it does not. */
static double find_crossing(const approach* to) {
  const double before = to->inward * to->step->headings[0][to->coordinate];
  const double after = to->inward * to->step->headings[1][to->coordinate];
  sounding outside = sound(to, 1);
  if (!(outside.depth < 0) && before < 0 && after > 0) { /* it may have dipped out and back */
    outside = sound(to, before / (before - after));
  }
  if (!(outside.depth < 0)) {
    return 2;
  }
  /* A low loop can leave the wall and come back within its first step. */
  sounding inside = sound(to, 0);
  for (int i = 0; i < 30 && before > 0 && inside.depth <= 1e-6 * -outside.depth; ++i) {
    const sounding middle = sound(to, outside.t / 2);
    *(middle.depth > 0 ? &inside : &outside) = middle;
    if (middle.depth > 0) {
      break;
    }
  }
  return inside.depth > 0 ? find_root(to, inside, outside) : 0;
}

static approach approach_wall(uslip_reader* reader, const uslip_step* step, uslip_half* half,
                              int wall) {
  const int c = uslip_wall_coordinate(wall);
  const int side = uslip_wall_side(wall);
  return (approach){reader, &half->cursor, step, c, reader->tracer->walls[c][side], side ? -1 : 1};
}

static bool runs_along(const approach* to) {
  return fabs(to->step->headings[0][to->coordinate]) < USLIP_TANGENT_TO_WALL &&
         fabs(to->step->headings[1][to->coordinate]) < USLIP_TANGENT_TO_WALL;
}

/* Keeps a line that lies in a wall from drifting out of it by the integrator's error. */
static void hold_on_wall(const approach* to) {
  const uslip_step* step = to->step;
  const vec3 end = {{step->end[0], step->end[step->stride], step->end[2 * step->stride]}};
  if (sound(to, 1).depth < 0) {
    const vec3 held = uslip_move_along(to->reader, to->cursor, end, to->coordinate, to->wall);
    for (int c = 0; c < 3; ++c) {
      step->end[c * step->stride] = held.e[c];
    }
  }
}

double uslip_meet_walls(uslip_reader* reader, const uslip_step* step, uslip_half* half) {
  double share = 1;
  for (int wall = USLIP_FIRST_LOW_WALL; step->suspects >> wall != 0; ++wall) {
    if (!(step->suspects >> wall & 1)) {
      continue;
    }
    const approach to = approach_wall(reader, step, half, wall);
    if (runs_along(&to)) {
      hold_on_wall(&to);
      continue;
    }
    const double crossing = find_crossing(&to);
    if (crossing <= share) {
      share = crossing;
      half->end = wall;
    }
  }
  if (uslip_is_wall(half->end)) {
    const approach to = approach_wall(reader, step, half, half->end);
    interpolate(step, share, reader->tracer->layout.state_size, half->state);
    const vec3 foot = uslip_state_vector(half->state, 0);
    uslip_set_state_vector(half->state, 0,
                           uslip_move_along(reader, to.cursor, foot, to.coordinate, to.wall));
    half->arc = step->arc + share * step->length;
  }
  return share;
}

static bool make_room(uslip_reader* reader, uslip_log* log, int64_t more, size_t record_bytes) {
  if (log->count + more <= log->capacity) {
    return true;
  }
  const int64_t capacity = uslip_max(4096, 2 * (log->count + more));
  double* records = uslip_allocate(reader->context, capacity, record_bytes);
  if (!records) {
    reader->status = USLIP_OUT_OF_MEMORY;
    return false;
  }
  if (log->records) {
    memcpy(records, log->records, log->count * record_bytes);
  }
  uslip_free(log->records);
  log->records = records;
  log->capacity = capacity;
  return true;
}

void uslip_record_step(uslip_reader* reader, const uslip_step* step, double share, int64_t number,
                       uslip_half* half, uslip_log* log) {
  const int size = reader->tracer->layout.state_size;
  const int64_t count = share > 0 ? 1 + (int64_t)(0.999999 * share * step->cells) : 0;
  if (!make_room(reader, log, count, (USLIP_RECORD_HEADER + size) * sizeof(double))) {
    return;
  }
  for (int64_t point = 1; point <= count; ++point) {
    double* record = log->records + log->count++ * (USLIP_RECORD_HEADER + size);
    double* state = record + USLIP_RECORD_HEADER;
    const double t = share * (double)point / (double)count;
    record[0] = (double)number;
    record[1] = step->arc + t * step->length;
    if (point < count) {
      interpolate(step, t, size, state);
    } else if (uslip_is_wall(half->end)) {
      memcpy(state, half->state, size * sizeof *state);
    } else {
      for (int i = 0; i < size; ++i) {
        state[i] = step->end[i * step->stride];
      }
    }
  }
  half->points += count;
}
