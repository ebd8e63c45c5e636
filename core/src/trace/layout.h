/* Which quantities a line carries, and where they lie in its state and in the samples. */
#ifndef USLIP_TRACE_LAYOUT_H
#define USLIP_TRACE_LAYOUT_H

#include <stdbool.h>

/* The state starts with the position, and these follow in order. */
typedef enum {
  /* Carried by the gradient of B: */
  USLIP_PART_U, /* two separations from neighbouring lines */
  USLIP_PART_V,
  USLIP_PART_TRANSPORTED, /* driven by Sigma as well */
  /* Integrals: */
  USLIP_PART_SLIP,
  USLIP_PART_SLIP_ALPHA,
  USLIP_PART_TWIST,
  USLIP_PART_VOLTAGE,
  USLIP_PART_COUNT
} uslip_part;

/* What a brick may hold of each sample besides B, in this order, one channel per component. */
typedef enum {
  USLIP_HELD_GRADIENT, /* of B; item 3 i + j is d(B_i)/d(x_j) */
  USLIP_HELD_BENDS,    /* the second derivative of B's own components along each angle */
  USLIP_HELD_SIGMA,
  USLIP_HELD_SIGMA_ALPHA,
  USLIP_HELD_CURL, /* if one is supplied; otherwise it is taken from the gradient */
  USLIP_HELD_RESISTIVITY,
  USLIP_HELD_NON_IDEAL,
  USLIP_HELD_COUNT
} uslip_held;

enum {
  USLIP_MOST_STATE = 20,
  USLIP_MOST_CHANNELS = 32 /* 27, rounded up to whole vectors */
};

typedef struct {
  int first[USLIP_PART_COUNT]; /* within the state; 0 if the part is not carried */
  int first_integral;
  int state_size;
  int channel[USLIP_HELD_COUNT];    /* the first of each */
  int components[USLIP_HELD_COUNT]; /* 0 if it is not held */
  int channels;
} uslip_layout;

static inline int uslip_part_size(int part) {
  return part < USLIP_PART_TWIST ? 3 : 1;
}

#endif
