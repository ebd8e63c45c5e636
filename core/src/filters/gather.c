/* Each process in turn announces its leaves and their arrays, all make room, and then the values go
 * as plain bytes. A process's own values are not copied. */
#include "filters/gather.h"

#include "base/system.h"
#include "filters/masks.h"
#include "filters/rate_check.h"
#include "halo/lending.h"

#include <stdlib.h>
#include <string.h>

/* In MB, of all the arrays that would travel. */
static const double USUAL_LIMIT = 100;

typedef struct {
  uslip_run* run;
  const uslip_grids* own;
  uslip_array_test* needed;
  const char* companion;
  uslip_grids* whole;
  uslip_leaf* leaves; /* of the whole */
} gathering;

/* What one process has. The arrays of its leaves follow each other in one list. */
typedef struct {
  uslip_leaf* leaves;
  int64_t leaf_count;
  uslip_named_array* arrays;
  uslip_choice* names;
  int64_t array_count;
} holding;

static bool travels(const gathering* job, const uslip_named_array* array) {
  const uslip_grids* own = job->own;
  if (uslip_holds_marks(array)) {
    return true;
  }
  if (array->location != own->field.location) {
    return array->location == USLIP_IN_MESH;
  }
  return strcmp(array->name, own->field.name) == 0 || strcmp(array->name, job->companion) == 0 ||
         (job->needed && job->needed(&own->record, array->name));
}

/* Gives the number of this process's arrays that travel, and their size. */
static int64_t count_own(const gathering* job, double* bytes) {
  int64_t count = 0;
  *bytes = 0;
  for (int64_t block = 0; block < job->own->count; ++block) {
    const uslip_named_arrays* arrays = &job->own->leaves[block].arrays;
    for (int n = 0; n < arrays->count; ++n) {
      if (travels(job, &arrays->items[n])) {
        ++count;
        *bytes += (double)uslip_array_bytes(&arrays->items[n]);
      }
    }
  }
  return count;
}

static void list_own(const gathering* job, holding* held) {
  int64_t next = 0;
  for (int64_t block = 0; block < held->leaf_count; ++block) {
    const uslip_leaf* leaf = &job->own->leaves[block];
    held->leaves[block] = *leaf;
    held->leaves[block].arrays.count = 0;
    for (int n = 0; n < leaf->arrays.count; ++n) {
      const uslip_named_array* array = &leaf->arrays.items[n];
      if (travels(job, array)) {
        ++held->leaves[block].arrays.count;
        held->names[next] = uslip_choice_of(array->name, array->location);
        held->arrays[next++] = *array;
      }
    }
  }
}

static uslip_status make_lists(const gathering* job, holding* held) {
  uslip_context* context = job->run->context;
  uslip_pool* pool = &job->run->scratch;
  held->arrays = uslip_pool_take(context, pool, held->array_count, sizeof *held->arrays);
  USLIP_NEED(held->arrays);
  held->names = uslip_pool_take(context, pool, held->array_count, sizeof *held->names);
  return held->names ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

/* The lists have arrived with the sender's addresses in them. This puts in our own. */
static uslip_status settle(const gathering* job, holding* held, bool is_own) {
  for (int64_t block = 0, first = 0; block < held->leaf_count; ++block) {
    held->leaves[block].arrays.items = held->arrays + first;
    first += held->leaves[block].arrays.count;
  }
  for (int64_t n = 0; n < held->array_count; ++n) {
    uslip_named_array* array = &held->arrays[n];
    array->name = held->names[n].name;
    if (!is_own) {
      array->data =
          uslip_pool_take(job->run->context, &job->whole->pool, uslip_array_bytes(array), 1);
      USLIP_NEED(array->data);
    }
  }
  return USLIP_OK;
}

static uslip_status take_from(gathering* job, int source, int64_t own_arrays) {
  const uslip_processes* processes = job->run->processes;
  const bool is_own = source == processes->rank;
  int64_t counts[2] = {job->own->count, own_arrays};
  uslip_broadcast(processes, source, counts, sizeof counts);
  holding held = {
      .leaves = job->leaves + job->whole->count, .leaf_count = counts[0], .array_count = counts[1]};
  USLIP_TRY(uslip_together(job->run, make_lists(job, &held)));
  if (is_own) {
    list_own(job, &held);
  }
  uslip_broadcast(processes, source, held.leaves, counts[0] * (int64_t)sizeof *held.leaves);
  uslip_broadcast(processes, source, held.arrays, counts[1] * (int64_t)sizeof *held.arrays);
  uslip_broadcast(processes, source, held.names, counts[1] * (int64_t)sizeof *held.names);
  USLIP_TRY(uslip_together(job->run, settle(job, &held, is_own)));
  for (int64_t n = 0; n < held.array_count; ++n) {
    uslip_broadcast(processes, source, (void*)held.arrays[n].data,
                    uslip_array_bytes(&held.arrays[n]));
  }
  job->whole->count += held.leaf_count;
  return USLIP_OK;
}

static uslip_status make_room(gathering* job, double leaf_count, double bytes) {
  uslip_run* run = job->run;
  USLIP_TRY(uslip_require_memory(run->context, bytes,
                                 "The copy of the whole grid that each rank traces through"));
  job->leaves =
      uslip_pool_take(run->context, &run->scratch, (int64_t)leaf_count, sizeof(uslip_leaf));
  return job->leaves ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

static uslip_status gather(gathering* job, const uslip_grid_settings* settings) {
  uslip_run* run = job->run;
  const uslip_grids* own = job->own;
  double own_bytes = 0;
  const int64_t own_arrays = count_own(job, &own_bytes);
  const double others_bytes = uslip_sum_of_all(run->processes, own_bytes) - own_bytes;
  const double leaf_count = uslip_sum_of_all(run->processes, (double)own->count);
  USLIP_TRY(uslip_together(run, make_room(job, leaf_count, others_bytes)));
  *job->whole = (uslip_grids){.leaves = job->leaves,
                              .field = own->field,
                              .components = own->components,
                              .record = own->record,
                              .has_record = own->has_record,
                              .past = own->past};
  for (int source = 0; source < run->processes->count; ++source) {
    USLIP_TRY(take_from(job, source, own_arrays));
  }
  const uslip_processes alone = {.count = 1};
  return uslip_together(run, uslip_join_grids(run->context, &alone, settings, job->whole));
}

static uslip_status read_limit(uslip_context* context, double* megabytes) {
  const char* text = uslip_system_variable("USLIP_GATHER_LIMIT");
  if (!text || !text[0]) {
    return USLIP_OK;
  }
  char* end = NULL;
  *megabytes = (double)strtoll(text, &end, 10);
  if (*end || *megabytes < 0) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "USLIP_GATHER_LIMIT is '%.100s'. Give a whole number of MB, or unset it.",
                      text);
  }
  return USLIP_OK;
}

/* Takes over `own` if the grids are lent. */
static uslip_status gather_or_lend(gathering* job, const uslip_grid_settings* settings,
                                   uslip_grids* own) {
  uslip_run* run = job->run;
  double limit = USUAL_LIMIT;
  USLIP_TRY(uslip_together(run, read_limit(run->context, &limit)));
  double bytes = 0;
  count_own(job, &bytes);
  if (!uslip_any_process(run->processes, uslip_sum_of_all(run->processes, bytes) > 1e6 * limit)) {
    return gather(job, settings);
  }
  *job->whole = *own;
  *own = (uslip_grids){0};
  USLIP_TRY(uslip_lend_domain(run->context, job->whole->domain));
  uslip_use_whole_grids(run, job->whole);
  return USLIP_OK;
}

static uslip_status open_own(uslip_run* run, const uslip_dataset* data,
                             const uslip_grid_settings* settings, uslip_grids* own) {
  USLIP_TRY(uslip_open_grids(run, data, settings, own));
  uslip_check_field_of_rate(run, settings, own);
  return USLIP_OK;
}

uslip_status uslip_open_whole_grids(uslip_run* run, const uslip_dataset* data,
                                    const uslip_grid_settings* settings, uslip_array_test* needed,
                                    uslip_grids* whole) {
  if (run->processes->count == 1) {
    return open_own(run, data, settings, whole);
  }
  *whole = (uslip_grids){0};
  uslip_grids own;
  uslip_status status = open_own(run, data, settings, &own);
  if (status == USLIP_OK) {
    gathering job = {run, &own, needed, settings->companion.name, whole, NULL};
    status = gather_or_lend(&job, settings, &own);
  }
  uslip_close_grids(&own);
  return status;
}

void uslip_use_whole_grids(const uslip_run* run, const uslip_grids* whole) {
  if (uslip_is_lent(whole->domain)) {
    run->context->threads = 1;
  }
}
