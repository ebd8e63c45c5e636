/* A Gaussian in space is a product of Gaussians over lines or surfaces that are perpendicular to
 * each other. A pass applies one of those, along some of the coordinates:
 *
 *   a box            x, then y, then z
 *   a cylinder       the plane of phi and r, then z
 *   a sphere         half of r, the shell of phi and theta, and the other half of r
 *   any other grid   all three at once
 *
 * A pass fits a linear function to the samples around each one, by least squares with Gaussian
 * weights. In the open, that gives their weighted mean. At a wall or a hole it also keeps the mean
 * from leaning to one side.
 *
 * A mean over part of a shell belongs to a place a little below the shell. That pass puts out how
 * far, as a shift in r, and the next pass takes each value from where it belongs. The shell's
 * curvature also skews the Gaussian, unless r is done half before and half after.
 *
 * Near the centre of a ball, the shells curve too much for that, and the Gaussian reaches across.
 * So a last pass does all three coordinates at once there, and fades into the others' result. */
#ifndef USLIP_SMOOTH_PASS_H
#define USLIP_SMOOTH_PASS_H

#include "domain/domain.h"

/* Weights end this many standard deviations away. Beyond it lies 0.3% of the variance. */
#define USLIP_GAUSSIAN_REACH 4.25

/* The radii, in standard deviations, between which the pass at a ball's centre fades out. */
#define USLIP_CORE_RADIUS 3.0
#define USLIP_CORE_RIM 5.5

/* Each list has one item per block. Values that are not finite mark the holes. */
typedef struct {
  const uslip_domain* domain;
  double length;
  int count;
  int coordinates[3];
  double thinnest[3]; /* on a curvilinear grid: the least thickness of a cell, by coordinate */

  const uslip_input* vectors;
  const uslip_input* shifts; /* null unless a shell's pass came before */
  const uslip_output* new_vectors;
  const uslip_output* new_shifts; /* null unless this is a shell's pass */
} uslip_smoothing_pass;

static inline bool uslip_pass_is_straight(const uslip_smoothing_pass* pass) {
  return pass->count == 1 && pass->domain->geometry != USLIP_CURVILINEAR;
}

static inline bool uslip_pass_is_for_core(const uslip_smoothing_pass* pass) {
  return pass->count == 3 && pass->domain->is_ball;
}

static inline bool uslip_pass_follows(const uslip_smoothing_pass* pass, int coordinate) {
  bool found = false;
  for (int n = 0; n < pass->count; ++n) {
    found |= pass->coordinates[n] == coordinate;
  }
  return found;
}

#endif
