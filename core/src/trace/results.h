/* Writing results that the caller may not want. */
#ifndef USLIP_TRACE_RESULTS_H
#define USLIP_TRACE_RESULTS_H

#include "base/vector.h"

#define USLIP_NO_VECTOR ((vec3){{NAN, NAN, NAN}})

static inline void uslip_put_value(uslip_output array, int64_t index, double value) {
  if (array.data) {
    uslip_set(array, index, value);
  }
}

static inline void uslip_put_vector(uslip_output array, int64_t index, vec3 value) {
  if (array.data) {
    vec3_set(array, index, value);
  }
}

static inline void uslip_put_code(int32_t* array, int64_t index, int code) {
  if (array) {
    array[index] = code;
  }
}

#endif
