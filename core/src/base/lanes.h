/* Several doubles in one register. A source that includes this is compiled once per instruction
 * set (uslip_add_vector_sources), and only this file knows which. */
#ifndef USLIP_BASE_LANES_H
#define USLIP_BASE_LANES_H

#include "base/sanitizer.h"
#include "base/variants.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

#if defined(__AVX512F__)
#define LANES 8
#define LANES_INTRINSIC(name) _mm512_##name
#elif defined(__AVX2__)
#define LANES 4
#define LANES_INTRINSIC(name) _mm256_##name
#elif defined(__x86_64__)
#define LANES 2
#define LANES_INTRINSIC(name) _mm_##name
#else
#define LANES 2
#endif

#define USLIP_JOIN_NAMES(name, variant) name##_##variant
#define USLIP_EXPAND_AND_JOIN(name, variant) USLIP_JOIN_NAMES(name, variant)
/* The name of this compilation's copy of a function. */
#define USLIP_THIS_VARIANT(name) USLIP_EXPAND_AND_JOIN(name, USLIP_VARIANT)

/* Instrumented or unoptimised, the fully inlined kernels would take minutes to compile. */
#if USLIP_SANITIZED || !defined(__OPTIMIZE__)
#define LANES_INLINE static inline
#else
#define LANES_INLINE static inline __attribute__((always_inline))
#endif

typedef double lanes __attribute__((vector_size(8 * LANES)));
/* The result of a comparison: all ones where it holds, so -1 as a number. */
typedef int64_t lane_mask __attribute__((vector_size(8 * LANES)));

typedef struct {
  lanes e[3];
} lanes3;

LANES_INLINE lanes lanes_all(double value) {
  return value - (lanes){0};
}

/* Unlike memcpy, these tell the compiler that only doubles are touched. */
typedef double unaligned_lanes __attribute__((vector_size(8 * LANES), aligned(8)));

LANES_INLINE lanes lanes_load(const double* from) {
  return *(const unaligned_lanes*)from;
}

LANES_INLINE void lanes_store(double* to, lanes value) {
  *(unaligned_lanes*)to = value;
}

/* Writes to aligned memory without reading it into the cache first. */
LANES_INLINE void lanes_stream(double* to, lanes value) {
#ifdef LANES_INTRINSIC
  LANES_INTRINSIC(stream_pd)(to, value);
#else
  lanes_store(to, value);
#endif
}

/* Makes streamed values visible to other threads. */
LANES_INLINE void lanes_finish_streaming(void) {
#ifdef LANES_INTRINSIC
  _mm_sfence();
#endif
}

LANES_INLINE lanes lanes_sqrt(lanes value) {
#ifdef LANES_INTRINSIC
  return LANES_INTRINSIC(sqrt_pd)(value);
#else
  return (lanes){sqrt(value[0]), sqrt(value[1])};
#endif
}

LANES_INLINE lanes lanes_select(lane_mask condition, lanes if_true, lanes if_false) {
  return (lanes)((condition & (lane_mask)if_true) | (~condition & (lane_mask)if_false));
}

LANES_INLINE lanes3 lanes3_add(lanes3 a, lanes3 b) {
  return (lanes3){{a.e[0] + b.e[0], a.e[1] + b.e[1], a.e[2] + b.e[2]}};
}

LANES_INLINE lanes3 lanes3_subtract(lanes3 a, lanes3 b) {
  return (lanes3){{a.e[0] - b.e[0], a.e[1] - b.e[1], a.e[2] - b.e[2]}};
}

LANES_INLINE lanes3 lanes3_scale(lanes3 a, lanes factor) {
  return (lanes3){{a.e[0] * factor, a.e[1] * factor, a.e[2] * factor}};
}

LANES_INLINE lanes lanes3_dot(lanes3 a, lanes3 b) {
  return a.e[0] * b.e[0] + a.e[1] * b.e[1] + a.e[2] * b.e[2];
}

LANES_INLINE lanes3 lanes3_cross(lanes3 a, lanes3 b) {
  return (lanes3){{a.e[1] * b.e[2] - a.e[2] * b.e[1], a.e[2] * b.e[0] - a.e[0] * b.e[2],
                   a.e[0] * b.e[1] - a.e[1] * b.e[0]}};
}

LANES_INLINE lanes lanes3_length(lanes3 a) {
  return lanes_sqrt(lanes3_dot(a, a));
}

LANES_INLINE lanes3 lanes3_select(lane_mask condition, lanes3 if_true, lanes3 if_false) {
  return (lanes3){{lanes_select(condition, if_true.e[0], if_false.e[0]),
                   lanes_select(condition, if_true.e[1], if_false.e[1]),
                   lanes_select(condition, if_true.e[2], if_false.e[2])}};
}

#endif
