/* A front end makes the output from the input of the last run, which may be at another step than
 * the wanted one. All steps have one mesh, so it is enough to replace every array. */
#include "filters/snapshots.h"

#include "base/values.h"
#include "filters/time_doubts.h"

#include <float.h>
#include <math.h>
#include <string.h>

static void release_list(const uslip_named_arrays* list) {
  for (int n = 0; n < list->count; ++n) {
    uslip_release_values((void*)list->items[n].data);
  }
}

static void drop(uslip_snapshot* snapshot) {
  for (int64_t n = 0; n < snapshot->arrays.leaf_count; ++n) {
    release_list(&snapshot->arrays.leaves[n].arrays);
  }
  release_list(&snapshot->arrays.fields);
  uslip_pool_release(&snapshot->pool);
  *snapshot = (uslip_snapshot){0};
}

static void drop_all(uslip_snapshots* series) {
  for (int n = 0; n < USLIP_MOST_SNAPSHOTS; ++n) {
    drop(&series->held[n]);
  }
}

void uslip_release_snapshots(void* snapshots) {
  uslip_snapshots* series = snapshots;
  drop_all(series);
  uslip_forget_steps(&series->steps);
  *series = (uslip_snapshots){.asked = USLIP_NO_STEP};
}

uslip_status uslip_schedule_snapshots(uslip_context* context, uslip_filter* filter,
                                      const uslip_times* inputs, uslip_times* outputs) {
  (void)outputs;
  uslip_snapshots* series = filter->state;
  uslip_release_snapshots(series);
  return uslip_note_steps(context, inputs, &series->steps);
}

int uslip_other_snapshot_count(const uslip_snapshots* series) {
  return (int)uslip_min(series->steps.count, USLIP_MOST_SNAPSHOTS) - 1;
}

/* The steps that are needed follow each other from this one. */
static int64_t first_needed(const uslip_snapshots* series) {
  const int64_t latest = series->steps.count - 1 - uslip_other_snapshot_count(series);
  return uslip_clamp(series->target - 1, 0, latest);
}

static bool is_needed(const uslip_snapshots* series, int64_t step) {
  const int64_t first = first_needed(series);
  return step >= first && step <= first + uslip_other_snapshot_count(series);
}

/* Steps that follow each other never compete for a place. */
static const uslip_snapshot* place_of(const uslip_snapshots* series, int64_t step) {
  return &series->held[step % USLIP_MOST_SNAPSHOTS];
}

static bool holds(const uslip_snapshots* series, int64_t step) {
  return place_of(series, step)->is_held && place_of(series, step)->step == step;
}

/* The wanted step comes last, so that the input is left there if it has to be read at all. */
static int64_t missing_step(const uslip_snapshots* series) {
  for (int64_t step = first_needed(series); is_needed(series, step); ++step) {
    if (step != series->target && !holds(series, step)) {
      return step;
    }
  }
  return holds(series, series->target) ? USLIP_NO_STEP : series->target;
}

static void drop_needless(uslip_snapshots* series) {
  for (int n = 0; n < USLIP_MOST_SNAPSHOTS; ++n) {
    if (!is_needed(series, series->held[n].step)) {
      drop(&series->held[n]);
    }
  }
}

double uslip_next_snapshot_time(uslip_filter* filter, double wanted) {
  uslip_snapshots* series = filter->state;
  if (!filter->unfinished) {
    series->names_no_time = isnan(wanted);
    series->target = uslip_nearest_step(series->steps.times, series->steps.count, wanted);
  }
  if (!series->steps.times || (series->names_no_time && !filter->unfinished)) {
    series->asked = USLIP_NO_STEP;
    return wanted;
  }
  drop_needless(series);
  const int64_t missing = missing_step(series);
  if (missing != USLIP_NO_STEP) {
    series->asked = missing;
  } else if (series->names_no_time || !is_needed(series, series->asked)) {
    series->asked = series->target;
  }
  return series->steps.times[series->asked];
}

static uint64_t mix(uint64_t hash, int64_t value) {
  hash = (hash ^ (uint64_t)value) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 29;
}

/* Weights of either sign keep the sum small, so that adding hardly rounds it further. */
static void add_places(const uslip_named_array* array, uslip_mesh_print* print) {
  print->shape = mix(print->shape, array->tuples);
  const uslip_input values = {array->data, (uslip_type)array->type};
  const int64_t count = uslip_is_real(array) ? uslip_value_count(array) : 0;
  for (int64_t n = 0; n < count; ++n) {
    const double weight = (double)(int32_t)mix(mix(print->shape, n), n) / INT32_MAX;
    const double term = weight * uslip_get(values, n);
    if (isfinite(term)) {
      print->places += term;
      print->rounding += 8 * DBL_EPSILON * fabs(term);
    }
  }
}

static uslip_mesh_print print_of(const uslip_dataset* data) {
  uslip_mesh_print print = {(uint64_t)data->leaf_count, 0, 0};
  for (const uslip_leaf* leaf = data->leaves; leaf < data->leaves + data->leaf_count; ++leaf) {
    for (int n = 0; n < 6; ++n) {
      print.shape = mix(print.shape, leaf->extent[n]);
    }
    for (int n = 0; n < leaf->arrays.count; ++n) {
      if (leaf->arrays.items[n].location == USLIP_IN_MESH) {
        add_places(&leaf->arrays.items[n], &print);
      }
    }
  }
  return print;
}

static bool same_mesh(uslip_mesh_print a, uslip_mesh_print b) {
  return a.shape == b.shape && fabs(a.places - b.places) <= a.rounding;
}

static uslip_status hold_list(uslip_run* run, uslip_pool* pool, const uslip_named_arrays* given,
                              uslip_named_arrays* held) {
  USLIP_NEED(held->items = uslip_pool_take(run->context, pool, given->count, sizeof *held->items));
  uslip_named_arrays copies = {0};
  for (const uslip_named_array* from = given->items; from < given->items + given->count; ++from) {
    if (from->location != USLIP_IN_MESH) {
      USLIP_TRY(uslip_add_copy(run, &copies, from, 0, from->tuples));
      const size_t bytes = strlen(from->name) + 1;
      char* name = uslip_pool_take(run->context, pool, 1, bytes);
      USLIP_NEED(name);
      uslip_named_array* copy = &held->items[held->count++];
      *copy = copies.items[copies.count - 1];
      copy->name = memcpy(name, from->name, bytes);
      uslip_keep_values(copy->data);
    }
  }
  return USLIP_OK;
}

static double bytes_of_arrays(const uslip_dataset* data) {
  double bytes = 0;
  for (const uslip_leaf* leaf = data->leaves; leaf < data->leaves + data->leaf_count; ++leaf) {
    for (int n = 0; n < leaf->arrays.count; ++n) {
      const uslip_named_array* array = &leaf->arrays.items[n];
      bytes += array->location == USLIP_IN_MESH ? 0 : (double)uslip_array_bytes(array);
    }
  }
  return bytes;
}

static uslip_status hold(uslip_run* run, uslip_snapshot* snapshot) {
  const uslip_dataset* input = run->inputs;
  uslip_dataset* held = &snapshot->arrays;
  USLIP_TRY(uslip_reserve_results(run, bytes_of_arrays(input), "The copy of a snapshot"));
  USLIP_NEED(held->leaves = uslip_pool_take_zeroed(run->context, &snapshot->pool, input->leaf_count,
                                                   sizeof(uslip_leaf)));
  held->leaf_count = input->leaf_count;
  for (int64_t n = 0; n < input->leaf_count; ++n) {
    USLIP_TRY(hold_list(run, &snapshot->pool, &input->leaves[n].arrays, &held->leaves[n].arrays));
  }
  USLIP_TRY(hold_list(run, &snapshot->pool, &input->fields, &held->fields));
  snapshot->is_held = true;
  return USLIP_OK;
}

static uslip_status take_step(uslip_run* run, uslip_snapshots* series) {
  const uslip_mesh_print mesh = print_of(run->inputs);
  for (const uslip_snapshot* held = series->held; held < series->held + USLIP_MOST_SNAPSHOTS;
       ++held) {
    if (held->is_held && !same_mesh(held->mesh, mesh)) {
      return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                        "The grid changes between times %g and %g, so B cannot be compared sample "
                        "by sample. Resample every step onto one grid.",
                        series->steps.times[uslip_min(held->step, series->asked)],
                        series->steps.times[uslip_max(held->step, series->asked)]);
    }
  }
  if (holds(series, series->asked)) {
    return USLIP_OK;
  }
  uslip_snapshot* place = &series->held[series->asked % USLIP_MOST_SNAPSHOTS];
  *place = (uslip_snapshot){.step = series->asked, .mesh = mesh};
  return hold(run, place);
}

uslip_status uslip_take_snapshot(uslip_run* run, uslip_snapshots* series) {
  USLIP_TRY(uslip_require_series(run, &series->steps));
  uslip_note_stored_time(run, &series->steps);
  if (series->process_count != run->processes->count) {
    drop_all(series); /* they are other pieces */
    series->process_count = run->processes->count;
  }
  if (series->asked == USLIP_NO_STEP) {
    series->asked = series->target = uslip_step_of_input(run, &series->steps);
    drop_needless(series);
  }
  const uslip_status status = uslip_together(run, take_step(run, series));
  if (status != USLIP_OK) {
    drop_all(series); /* or the processes would disagree on what is missing */
    return status;
  }
  /* Otherwise the next update that names no time would be for another step. */
  const bool must_return = series->names_no_time && series->asked != series->target;
  run->filter->unfinished = must_return || missing_step(series) != USLIP_NO_STEP;
  return USLIP_OK;
}

static uslip_status replace_list(uslip_run* run, const uslip_named_arrays* present,
                                 const uslip_named_arrays* held, uslip_named_arrays* changes) {
  for (int n = 0; n < present->count; ++n) {
    const uslip_named_array gone = {.name = present->items[n].name,
                                    .location = present->items[n].location};
    if (gone.location <= USLIP_IN_FIELD_DATA && !uslip_find_array(held, gone.name, gone.location)) {
      USLIP_TRY(uslip_list_array(run, changes, gone));
    }
  }
  for (int n = 0; n < held->count; ++n) {
    USLIP_TRY(uslip_list_array(run, changes, held->items[n]));
  }
  return USLIP_OK;
}

/* Lists the changes that turn the run's input into a step, and makes them. */
static uslip_status recall(uslip_run* run, const uslip_snapshots* series, int64_t step,
                           uslip_dataset* changes, uslip_dataset* recalled) {
  const uslip_dataset* input = run->inputs;
  const uslip_dataset* held = &place_of(series, step)->arrays;
  for (int64_t n = 0; n < input->leaf_count; ++n) {
    USLIP_TRY(replace_list(run, &input->leaves[n].arrays, &held->leaves[n].arrays,
                           &changes->leaves[n].arrays));
  }
  USLIP_TRY(replace_list(run, &input->fields, &held->fields, &changes->fields));
  USLIP_TRY(uslip_apply_changes(run, input, changes, recalled));
  changes->time = recalled->time = series->steps.times[step];
  return USLIP_OK;
}

uslip_status uslip_put_out_snapshot(uslip_run* run, const uslip_snapshots* series,
                                    uslip_dataset* now) {
  USLIP_NEED(uslip_add_leaves(run, 0, run->inputs->leaf_count));
  return recall(run, series, series->target, run->outputs, now);
}

uslip_status uslip_other_snapshot(uslip_run* run, const uslip_snapshots* series, int other,
                                  uslip_dataset* then) {
  const int64_t step = first_needed(series) + other;
  uslip_dataset changes = {.leaves =
                               uslip_pool_take_zeroed(run->context, &run->scratch,
                                                      run->inputs->leaf_count, sizeof(uslip_leaf))};
  USLIP_NEED(changes.leaves);
  return recall(run, series, step < series->target ? step : step + 1, &changes, then);
}
