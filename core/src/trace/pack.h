/* A pack is as many halves of lines as there are vector lanes, on their way together. Part of
 * integrator.c, and compiled with it. */
#ifndef USLIP_TRACE_PACK_H
#define USLIP_TRACE_PACK_H

#include "trace/recording.h"
#include "trace/slopes.h"

/* Lengths of steps, in cells. The stages are at most 0.3 of a step apart, so a sheet two cells
 * thick cannot pass between those of the longest. */
static const double longest_step = 4;
/* For a first step, and for stored lines. These need a point in each cell anyway, and with steps
 * that the error seldom shortens they move smoothly from one snapshot to the next. */
static const double short_step = 0.95;
/* How far a step may reach beyond a wall, where the field is only extrapolated, or into the inner
 * sphere, where it may be singular or missing. */
static const double deepest_step = 0.25;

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

/* The halves of a batch that no lane has taken yet. */
typedef struct {
  uslip_line* lines;
  int64_t next;
  int64_t count;
} waiting_halves;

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
  attempt tried;
  uslip_half_line* halves[LANES];
  int64_t numbers[LANES];
  unsigned busy;

  const uslip_layout* layout;
  uslip_trace_limits limits;
  uslip_point_log* log;
} pack;

LANES_INLINE lanes find_heading(const pack* p, const cell_shapes* cells, const lanes* slopes,
                                lanes3* heading) {
  const double size = p->at.tracer->sampler.size; /* makes the rates safe to square */
  const lanes3 rates =
      lanes3_apply(cells->gradients, lanes3_scale(lanes3_at(slopes), p->sign * size));
  const lanes rate = lanes3_length(rates);
  *heading = lanes3_scale(rates, 1 / rate);
  return rate * (1 / size);
}

LANES_INLINE lanes height_above_sphere(const pack* p, const lanes* position) {
  const double radius = p->at.tracer->inner_radius;
  const lanes radii = lanes3_length(lanes3_scale(lanes3_at(position), lanes_all(1 / radius)));
  return (radii - 1) * radius;
}

#endif
