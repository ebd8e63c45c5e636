/* Which quantities a line carries, and where they lie in its state. */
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

enum {
  USLIP_MOST_STATE = 20
};

typedef struct {
  int first[USLIP_PART_COUNT]; /* within the state; 0 if the part is not carried */
  int first_integral;
  int state_size;
} uslip_layout;

static inline int uslip_part_size(int part) {
  return part < USLIP_PART_TWIST ? 3 : 1;
}

#endif
