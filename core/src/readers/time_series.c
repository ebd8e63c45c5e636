#include "readers/time_series.h"

#include "base/system.h"
#include "filters/steps.h"
#include "io/file.h"
#include "io/series.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  const char* path;
  double time;
  double number;    /* in its name; NaN unless every name has one */
  int64_t priority; /* of files with the same time, that with the lowest stays */
} step;

typedef struct {
  step* items;
  int64_t count;
} step_list;

/* Leaves a file out, for the reason in the context's message. */
static void omit(uslip_context* context, uslip_time_series* series, const char* path) {
  if (series->omitted_count++ == 0) {
    uslip_set_message(context, "'%s': %s", path, context->message);
    memcpy(series->first_omission, context->message, sizeof series->first_omission);
  }
}

static uslip_status read_times(uslip_context* context, const uslip_names* paths, uslip_clock clock,
                               uslip_time_series* series, step_list* steps) {
  *steps = (step_list){uslip_pool_take(context, &series->pool, paths->count, sizeof(step)), 0};
  USLIP_NEED(steps->items);
  for (int64_t n = 0; n < paths->count; ++n) {
    double time = NAN;
    const uslip_status status = clock.read(context, clock.data, paths->items[n], &time);
    if (status == USLIP_OK) {
      steps->items[steps->count++] = (step){paths->items[n], time, NAN, n};
    } else if (status == USLIP_OUT_OF_MEMORY) {
      return USLIP_FAIL(context, status, "'%s': %s", paths->items[n], context->message);
    } else {
      omit(context, series, paths->items[n]);
    }
  }
  return USLIP_OK;
}

typedef struct {
  uslip_context* context;
  const char* path;
  uslip_names* found;
  uslip_status status;
} sibling_search;

static bool note_sibling(void* data, const char* other_name) {
  sibling_search* search = data;
  const char* name = uslip_base_name(search->path);
  if (strcmp(name, other_name) != 0 && uslip_same_series(name, other_name)) {
    char path[USLIP_PATH_SIZE];
    snprintf(path, sizeof path, "%.*s%s", (int)(name - search->path), search->path, other_name);
    search->status = uslip_names_add(search->context, search->found, path);
  }
  return search->status == USLIP_OK;
}

static int by_name(const void* first, const void* second) {
  return strcmp(*(const char* const*)first, *(const char* const*)second);
}

/* The file itself is among them. */
static uslip_status find_siblings(uslip_context* context, const char* path, uslip_names* found) {
  USLIP_TRY(uslip_names_add(context, found, path));
  char folder[USLIP_PATH_SIZE];
  snprintf(folder, sizeof folder, "%.*s.", (int)(uslip_base_name(path) - path), path);
  sibling_search search = {context, path, found, USLIP_OK};
  uslip_system_visit_folder(folder, note_sibling, &search);
  qsort((void*)found->items, found->count, sizeof *found->items, by_name);
  return search.status;
}

static int by_time(const void* first, const void* second) {
  const step* a = first;
  const step* b = second;
  if (a->time != b->time) {
    return a->time < b->time ? -1 : 1;
  }
  return (a->priority > b->priority) - (a->priority < b->priority);
}

static int by_number(const void* first, const void* second) {
  const step* a = first;
  const step* b = second;
  return a->number != b->number ? (a->number < b->number ? -1 : 1) : strcmp(a->path, b->path);
}

/* Names that are no series get no numbers, unless the user asks for them as times. */
static uslip_status number_steps(uslip_context* context, uslip_pool* pool, step_list steps,
                                 bool follows_names) {
  const char** paths = uslip_pool_take(context, pool, steps.count, sizeof *paths);
  USLIP_NEED(paths);
  double* numbers = uslip_pool_take(context, pool, steps.count, sizeof *numbers);
  USLIP_NEED(numbers);
  bool is_series = true;
  bool is_alphabetical = true;
  for (int64_t n = 0; n < steps.count; ++n) {
    paths[n] = steps.items[n].path;
    is_series &= uslip_same_series(paths[0], paths[n]);
    is_alphabetical &= n == 0 || strcmp(paths[n - 1], paths[n]) < 0;
  }
  if (!(is_series || follows_names) || !uslip_number_files(paths, steps.count, numbers)) {
    return follows_names
               ? USLIP_REFUSE(context,
                              "Not every file has a number in its name. Untick Times From Names.")
               : USLIP_OK;
  }
  for (int64_t n = 0; n < steps.count; ++n) {
    steps.items[n].number = numbers[n];
    steps.items[n].time = follows_names ? numbers[n] : steps.items[n].time;
  }
  if (is_alphabetical) {
    qsort(steps.items, steps.count, sizeof(step), by_number);
  }
  return USLIP_OK;
}

/* Numbers that were rounded for a name are a little uneven; a lost file doubles an interval. */
static void find_gap(step_list steps, uslip_time_series* series) {
  double least = INFINITY;
  for (int64_t n = 1; n < steps.count; ++n) {
    least = fmin(least, fabs(steps.items[n].number - steps.items[n - 1].number));
  }
  for (int64_t n = 1; n < steps.count && !series->has_gap; ++n) {
    const double interval = steps.items[n].number - steps.items[n - 1].number;
    series->has_gap = interval <= 0 || interval > 1.4 * least;
    series->gap[0] = (double)(n - 1);
    series->gap[1] = (double)n;
  }
}

/* Returns whether their places stand for their times. */
static bool sort_steps(step_list steps, const char* named) {
  bool untimed = false;
  for (int64_t n = 0; n < steps.count; ++n) {
    untimed |= isnan(steps.items[n].time);
  }
  for (int64_t n = 0; n < steps.count; ++n) {
    step* item = &steps.items[n];
    item->time = untimed && steps.count > 1 ? (double)n : item->time;
    item->priority -= strcmp(item->path, named) == 0 ? INT64_MAX : 0;
  }
  qsort(steps.items, steps.count, sizeof(step), by_time);
  return untimed && steps.count > 1;
}

static uslip_status keep_steps(uslip_context* context, step_list steps, const char* named,
                               uslip_time_series* series) {
  series->paths = uslip_pool_take(context, &series->pool, steps.count, sizeof *series->paths);
  USLIP_NEED(series->paths);
  series->times = uslip_pool_take(context, &series->pool, steps.count, sizeof *series->times);
  USLIP_NEED(series->times);
  series->is_untimed = sort_steps(steps, named);
  if (series->is_untimed) {
    find_gap(steps, series);
  }
  for (const step* item = steps.items; item < steps.items + steps.count; ++item) {
    if (series->count > 0 && item->time == series->times[series->count - 1]) {
      uslip_set_message(context, "It has the same time as '%s'. Open it on its own to see it.",
                        series->paths[series->count - 1]);
      omit(context, series, item->path);
    } else {
      series->paths[series->count] = item->path;
      series->times[series->count++] = item->time;
    }
  }
  for (int64_t n = series->count - 1; n >= 0; --n) {
    series->named = strcmp(series->paths[n], named) == 0 ? n : series->named;
  }
  return USLIP_OK;
}

uslip_status uslip_time_series_find(uslip_context* context, const uslip_names* named,
                                    bool with_siblings, uslip_clock clock,
                                    uslip_time_series* series) {
  uslip_time_series_clear(series);
  if (named->count == 0) {
    return USLIP_OK;
  }
  step_list steps;
  USLIP_TRY(read_times(context, named, clock, series, &steps));
  const char* first = steps.count > 0 ? steps.items[0].path : named->items[0];
  if (with_siblings && named->count == 1 && steps.count == 1) {
    USLIP_TRY(find_siblings(context, first, &series->siblings));
    USLIP_TRY(read_times(context, &series->siblings, clock, series, &steps));
  }
  if (steps.count == 0) {
    /* Reading it will fail again, and give the user one error in place of many warnings. */
    series->omitted_count = 0;
    steps.items[steps.count++] = (step){first, NAN, NAN, 0};
  }
  USLIP_TRY(number_steps(context, &series->pool, steps, clock.follows_names));
  return keep_steps(context, steps, first, series);
}

void uslip_time_series_clear(uslip_time_series* series) {
  uslip_names_clear(&series->siblings);
  uslip_pool_release(&series->pool);
  *series = (uslip_time_series){0};
}

int64_t uslip_time_series_step(const uslip_time_series* series, double time) {
  return isnan(time) ? series->named : uslip_nearest_step(series->times, series->count, time);
}
