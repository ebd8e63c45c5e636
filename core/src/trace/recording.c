/* Points are taken from the step's continuous extension, and appended to a log that grows. */
#include "trace/recording.h"

#include <string.h>

static bool make_room(uslip_cache* cache, uslip_point_log* log, int64_t more, size_t record_bytes) {
  if (log->count + more <= log->capacity) {
    return true;
  }
  const int64_t capacity = uslip_max(4096, 2 * (log->count + more));
  double* records = uslip_allocate(cache->context, capacity, record_bytes);
  if (!records) {
    cache->status = USLIP_OUT_OF_MEMORY;
    return false;
  }
  if (log->records) {
    memcpy(records, log->records, log->count * record_bytes);
  }
  uslip_free(log->records);
  log->records = records;
  log->capacity = capacity;
  return true;
}

void uslip_record_step(uslip_cache* cache, const uslip_step* step, double share, int64_t number,
                       uslip_half_line* half, uslip_point_log* log) {
  const int size = step->state_size;
  const int64_t count = share > 0 ? 1 + (int64_t)(0.999999 * share * step->cells) : 0;
  if (!make_room(cache, log, count, (USLIP_RECORD_HEADER + size) * sizeof(double))) {
    return;
  }
  for (int64_t point = 1; point <= count; ++point) {
    double* record = log->records + log->count++ * (USLIP_RECORD_HEADER + size);
    double* state = record + USLIP_RECORD_HEADER;
    const double t = share * (double)point / (double)count;
    record[0] = (double)number;
    record[1] = step->arc + t * step->length;
    if (point < count) {
      uslip_state_within(step, t, state);
    } else if (uslip_is_wall(half->end)) {
      memcpy(state, half->state, size * sizeof *state);
    } else {
      for (int i = 0; i < size; ++i) {
        state[i] = step->end[i * step->stride];
      }
    }
  }
  half->points += count;
}
