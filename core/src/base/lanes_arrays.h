/* Moving between lanes and arrays of either precision whose components lie side by side. */
#ifndef USLIP_BASE_LANES_ARRAYS_H
#define USLIP_BASE_LANES_ARRAYS_H

#include "base/lanes.h"
#include "base/values.h"

/* The results of `each` for lanes 0, 1 and so on, separated by commas. */
#if LANES == 8
#define FOR_LANES(each) each(0), each(1), each(2), each(3), each(4), each(5), each(6), each(7)
#elif LANES == 4
#define FOR_LANES(each) each(0), each(1), each(2), each(3)
#else
#define FOR_LANES(each) each(0), each(1)
#endif

#define LANE_NUMBER(lane) lane
#define LANE_NUMBERS ((lane_mask){FOR_LANES(LANE_NUMBER)})

typedef float float_lanes __attribute__((vector_size(4 * LANES), aligned(4)));

LANES_INLINE lanes lanes_get(uslip_input array, int64_t index) {
  if (array.type == USLIP_FLOAT64) {
    return lanes_load((const double*)array.data + index);
  }
  const float_lanes narrow = *(const float_lanes*)((const float*)array.data + index);
#if LANES > 2
  return LANES_INTRINSIC(cvtps_pd)(narrow);
#else
  return (lanes){narrow[0], narrow[1]};
#endif
}

LANES_INLINE float_lanes lanes_narrow(lanes value) {
#if LANES > 2
  return LANES_INTRINSIC(cvtpd_ps)(value);
#else
  return (float_lanes){(float)value[0], (float)value[1]};
#endif
}

LANES_INLINE void lanes_set(uslip_output array, int64_t index, lanes value) {
  if (array.type == USLIP_FLOAT64) {
    lanes_store((double*)array.data + index, value);
  } else {
    *(float_lanes*)((float*)array.data + index) = lanes_narrow(value);
  }
}

/* The same past the cache, at a place that is aligned to the size of what is stored. */
LANES_INLINE void lanes_stream_to(uslip_output array, int64_t index, lanes value) {
  if (array.type == USLIP_FLOAT64) {
    lanes_stream((double*)array.data + index, value);
    return;
  }
#if LANES == 8
  _mm256_stream_ps((float*)array.data + index, lanes_narrow(value));
#elif LANES == 4
  _mm_stream_ps((float*)array.data + index, lanes_narrow(value));
#else
  lanes_set(array, index, value);
#endif
}

/* Picks from three registers laid end to end. With constant picks this is two shuffles. */
LANES_INLINE lanes lanes_pick(lanes3 from, lane_mask picks) {
#ifdef __clang__
#define PICKED(lane) from.e[picks[lane] / LANES][picks[lane] % LANES]
  return (lanes){FOR_LANES(PICKED)};
#else
  const lane_mask in_third = picks >= 2 * LANES;
  return __builtin_shuffle(__builtin_shuffle(from.e[0], from.e[1], picks), from.e[2],
                           (in_third & (picks - LANES)) | (~in_third & LANE_NUMBERS));
#endif
}

LANES_INLINE lanes3 lanes3_get(uslip_input array, int64_t sample) {
  const lanes3 stored = {{lanes_get(array, 3 * sample), lanes_get(array, 3 * sample + LANES),
                          lanes_get(array, 3 * sample + 2 * LANES)}};
  return (lanes3){{lanes_pick(stored, 3 * LANE_NUMBERS), lanes_pick(stored, 3 * LANE_NUMBERS + 1),
                   lanes_pick(stored, 3 * LANE_NUMBERS + 2)}};
}

/* Asks for what lanes3_get will need: a cache line for every eight doubles. */
LANES_INLINE void lanes3_prefetch(uslip_input array, int64_t sample) {
  const char* first = (const char*)array.data + 3 * sample * uslip_type_size(array.type);
  for (int n = 0; n < 3 * LANES; n += 8) {
    __builtin_prefetch(first + n * sizeof(double));
  }
}

/* The three registers that hold these vectors one after another. */
LANES_INLINE lanes3 lanes3_interleave(lanes3 value) {
#define SOURCE_OF(place) ((place) % 3 * LANES + (place) / 3)
#define FIRST_PICK(lane) SOURCE_OF(lane)
#define SECOND_PICK(lane) SOURCE_OF((lane) + LANES)
#define THIRD_PICK(lane) SOURCE_OF((lane) + 2 * LANES)
  return (lanes3){{lanes_pick(value, (lane_mask){FOR_LANES(FIRST_PICK)}),
                   lanes_pick(value, (lane_mask){FOR_LANES(SECOND_PICK)}),
                   lanes_pick(value, (lane_mask){FOR_LANES(THIRD_PICK)})}};
}

LANES_INLINE void lanes3_set(uslip_output array, int64_t sample, lanes3 value) {
  const lanes3 stored = lanes3_interleave(value);
  lanes_set(array, 3 * sample, stored.e[0]);
  lanes_set(array, 3 * sample + LANES, stored.e[1]);
  lanes_set(array, 3 * sample + 2 * LANES, stored.e[2]);
}

LANES_INLINE void lanes3_stream_to(uslip_output array, int64_t sample, lanes3 value) {
  const lanes3 stored = lanes3_interleave(value);
  lanes_stream_to(array, 3 * sample, stored.e[0]);
  lanes_stream_to(array, 3 * sample + LANES, stored.e[1]);
  lanes_stream_to(array, 3 * sample + 2 * LANES, stored.e[2]);
}

#endif
