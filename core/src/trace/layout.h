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
  /* Integrals of one sampled quantity each: */
  USLIP_PART_SLIP,
  USLIP_PART_SLIP_ALPHA,
  USLIP_PART_TWIST,
  USLIP_PART_VOLTAGE,
  USLIP_PART_COUNT
} uslip_part;

enum {
  USLIP_MOST_STATE = 20,
  USLIP_MOST_CHANNELS = 24 /* 17, rounded up to whole vectors */
};

/* A sample's channels are the gradient's nine, if any part needs it, and then the integrands. */
typedef struct {
  int first[USLIP_PART_COUNT]; /* within the state; 0 if the part is not carried */
  int first_integral;
  int state_size;
  int gradient_channels;
  int channels;
} uslip_layout;

static inline int uslip_part_size(int part) {
  return part < USLIP_PART_TWIST ? 3 : 1;
}

static inline int uslip_channel_of(const uslip_layout* layout, int integral) {
  return layout->gradient_channels + layout->first[integral] - layout->first_integral;
}

static inline uslip_layout uslip_lay_out(const bool wanted[USLIP_PART_COUNT]) {
  uslip_layout layout = {.state_size = 3};
  for (int part = 0; part < USLIP_PART_COUNT; ++part) {
    if (part == USLIP_PART_SLIP) {
      layout.first_integral = layout.state_size;
    }
    if (wanted[part]) {
      layout.first[part] = layout.state_size;
      layout.state_size += uslip_part_size(part);
    }
  }
  layout.gradient_channels = layout.first_integral > 3 ? 9 : 0;
  layout.channels = layout.gradient_channels + layout.state_size - layout.first_integral;
  return layout;
}

#endif
