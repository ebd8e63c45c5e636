/* Reading and writing single values of an array of either precision. */
#ifndef USLIP_BASE_VALUES_H
#define USLIP_BASE_VALUES_H

#include "uslip/array.h"

#include <math.h>

static inline size_t uslip_type_size(uslip_type type) {
  return type == USLIP_FLOAT32 ? sizeof(float) : sizeof(double);
}

static inline double uslip_get(uslip_input array, int64_t index) {
  return array.type == USLIP_FLOAT32 ? (double)((const float*)array.data)[index]
                                     : ((const double*)array.data)[index];
}

static inline void uslip_set(uslip_output array, int64_t index, double value) {
  if (array.type == USLIP_FLOAT32) {
    ((float*)array.data)[index] = (float)value;
  } else {
    ((double*)array.data)[index] = value;
  }
}

static inline uslip_input uslip_as_input(uslip_output array) {
  return (uslip_input){array.data, array.type};
}

static inline int64_t uslip_min(int64_t a, int64_t b) {
  return a < b ? a : b;
}

static inline int64_t uslip_max(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static inline int64_t uslip_clamp(int64_t value, int64_t low, int64_t high) {
  return uslip_max(low, uslip_min(value, high));
}

/* For spot checks: successive probes fall evenly, and with no pattern, among `count` samples. */
static inline int64_t uslip_scattered_index(int64_t probe, int64_t count) {
  const double golden_ratio = 1.6180339887498949;
  return (int64_t)(fmod((double)probe * golden_ratio, 1) * (double)count);
}

#endif
