/* The operations on lanes that only the tracer needs. */
#ifndef USLIP_BASE_LANES_MATH_H
#define USLIP_BASE_LANES_MATH_H

#include "base/lanes_arrays.h"
#include "base/vector.h"

#include <float.h>

/* Runs the statement that follows for each lane whose bit is set. */
#define FOR_EACH_LANE(lane, bits)                                                                  \
  for (uint64_t rest_ = (bits), lane; rest_ && ((lane) = __builtin_ctzll(rest_), 1);               \
       rest_ &= rest_ - 1)

LANES_INLINE unsigned lanes_bits(lane_mask mask) {
#if LANES == 8
  return _mm512_movepi64_mask((__m512i)mask);
#elif defined(LANES_INTRINSIC)
  return (unsigned)LANES_INTRINSIC(movemask_pd)((lanes)mask);
#else
  return (mask[0] & 1) | (mask[1] & 2);
#endif
}

LANES_INLINE lane_mask lanes_from_bits(unsigned bits) {
#define BIT_OF(lane) 1 << (lane)
  return ((lane_mask){FOR_LANES(BIT_OF)} & bits) != 0;
}

/* A bit for each lane in which a <= b. */
LANES_INLINE unsigned lanes_at_most(lanes a, lanes b) {
#if LANES == 8
  return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
#else
  return lanes_bits(a <= b);
#endif
}

typedef double quad __attribute__((vector_size(32), aligned(8)));

LANES_INLINE void widen_four(const float* values, quad* wide) {
#if LANES > 2
  *wide = _mm256_cvtps_pd(_mm_loadu_ps(values));
#else
  *wide = (quad){values[0], values[1], values[2], values[3]};
#endif
}

/* Puts one quad in each lane. Gives their first values, their second values, and so on. */
LANES_INLINE void lanes_from_quads(const quad each[LANES], lanes columns[4]) {
#if LANES == 8
#define JOINED(low) _mm512_insertf64x4(_mm512_castpd256_pd512(each[low]), each[(low) + 2], 1)
  const lanes rows[4] = {JOINED(0), JOINED(1), JOINED(4), JOINED(5)};
  const lanes even[2] = {_mm512_unpacklo_pd(rows[0], rows[1]),
                         _mm512_unpacklo_pd(rows[2], rows[3])};
  const lanes odd[2] = {_mm512_unpackhi_pd(rows[0], rows[1]), _mm512_unpackhi_pd(rows[2], rows[3])};
  columns[0] = _mm512_shuffle_f64x2(even[0], even[1], 0x88);
  columns[1] = _mm512_shuffle_f64x2(odd[0], odd[1], 0x88);
  columns[2] = _mm512_shuffle_f64x2(even[0], even[1], 0xdd);
  columns[3] = _mm512_shuffle_f64x2(odd[0], odd[1], 0xdd);
#elif LANES == 4
  const lanes even[2] = {_mm256_unpacklo_pd(each[0], each[1]),
                         _mm256_unpacklo_pd(each[2], each[3])};
  const lanes odd[2] = {_mm256_unpackhi_pd(each[0], each[1]), _mm256_unpackhi_pd(each[2], each[3])};
  columns[0] = _mm256_permute2f128_pd(even[0], even[1], 0x20);
  columns[1] = _mm256_permute2f128_pd(odd[0], odd[1], 0x20);
  columns[2] = _mm256_permute2f128_pd(even[0], even[1], 0x31);
  columns[3] = _mm256_permute2f128_pd(odd[0], odd[1], 0x31);
#else
  for (int column = 0; column < 4; ++column) {
    columns[column] = (lanes){each[0][column], each[1][column]};
  }
#endif
}

/* The same for vectors of three, and whatever follows them in memory. */
LANES_INLINE lanes3 lanes3_from_quads(const quad each[LANES]) {
  lanes columns[4];
  lanes_from_quads(each, columns);
  return (lanes3){{columns[0], columns[1], columns[2]}};
}

/* Each lane holds two floats. Gives the first of each, and the second of each. */
LANES_INLINE void lanes_split_floats(lanes pairs, lanes split[2]) {
#if LANES == 8
  const __m512i bits = (__m512i)pairs;
  split[0] = _mm512_cvtps_pd((__m256)_mm512_cvtepi64_epi32(bits));
  split[1] = _mm512_cvtps_pd((__m256)_mm512_cvtepi64_epi32(_mm512_srli_epi64(bits, 32)));
#elif LANES == 4
  const __m256 sorted =
      _mm256_permutevar8x32_ps((__m256)pairs, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
  split[0] = _mm256_cvtps_pd(_mm256_castps256_ps128(sorted));
  split[1] = _mm256_cvtps_pd(_mm256_extractf128_ps(sorted, 1));
#else
  typedef float four_floats __attribute__((vector_size(16)));
  const four_floats values = (four_floats)pairs;
  split[0] = (lanes){values[0], values[2]};
  split[1] = (lanes){values[1], values[3]};
#endif
}

LANES_INLINE lanes lanes_abs(lanes value) {
  return (lanes)((lane_mask)value & ~(lane_mask)lanes_all(-0.0));
}

/* Keeps only the first few binary digits. */
LANES_INLINE lanes lanes_truncate(lanes value, int digits) {
  return (lanes)((lane_mask)value & -((int64_t)1 << (DBL_MANT_DIG - digits)));
}

/* These two give `b` if either is NaN. */
LANES_INLINE lanes lanes_max(lanes a, lanes b) {
#ifdef LANES_INTRINSIC
  return LANES_INTRINSIC(max_pd)(a, b);
#else
  return lanes_select(a > b, a, b);
#endif
}

LANES_INLINE lanes lanes_min(lanes a, lanes b) {
#ifdef LANES_INTRINSIC
  return LANES_INTRINSIC(min_pd)(a, b);
#else
  return lanes_select(a < b, a, b);
#endif
}

/* Within 3e-13, and 0 at the origin. The series is a Chebyshev fit up to an angle of pi / 8. */
LANES_INLINE lanes lanes_atan2(lanes y, lanes x) {
  const lanes low = lanes_min(lanes_abs(x), lanes_abs(y));
  const lanes high = lanes_max(lanes_max(lanes_abs(x), lanes_abs(y)), lanes_all(1e-300));
  const lane_mask steep = low > 0.41421356237309503 * high;
  const lanes t = lanes_select(steep, low - high, low) / lanes_select(steep, low + high, high);
  const lanes t2 = t * t;
  const lanes t4 = t2 * t2;
  const lanes first = (0.9999999999992474 - 0.3333333327700718 * t2) +
                      t4 * (0.19999993058615292 - 0.14285386672969463 * t2);
  const lanes second = (0.11103458241387903 - 0.0899256010743484 * t2) +
                       t4 * (0.06974213960112592 - 0.03765517778090901 * t2);
  lanes angle = t * (first + t4 * t4 * second);
  angle = lanes_select(steep, angle + USLIP_PI / 4, angle);
  angle = lanes_select(lanes_abs(y) > lanes_abs(x), USLIP_PI / 2 - angle, angle);
  angle = lanes_select(x < 0, USLIP_PI - angle, angle);
  return lanes_select(y < 0, -angle, angle);
}

LANES_INLINE lanes3 lanes3_at(const lanes* values) {
  return (lanes3){{values[0], values[1], values[2]}};
}

LANES_INLINE void lanes3_put(lanes* values, lanes3 vector) {
  values[0] = vector.e[0]; /* a loop would become a copy in narrower pieces */
  values[1] = vector.e[1];
  values[2] = vector.e[2];
}

/* A matrix of three rows, or its transpose, times a vector. */
LANES_INLINE lanes3 lanes3_apply(const lanes3 rows[3], lanes3 vector) {
  return (lanes3){
      {lanes3_dot(rows[0], vector), lanes3_dot(rows[1], vector), lanes3_dot(rows[2], vector)}};
}

LANES_INLINE lanes3 lanes3_combine(const lanes3 rows[3], lanes3 weights) {
  return lanes3_add(
      lanes3_add(lanes3_scale(rows[0], weights.e[0]), lanes3_scale(rows[1], weights.e[1])),
      lanes3_scale(rows[2], weights.e[2]));
}

#endif
