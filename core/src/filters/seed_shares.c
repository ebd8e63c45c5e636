#include "filters/seed_shares.h"

#include "filters/repeated_seeds.h"

static uslip_status read_source(uslip_run* run, const uslip_dataset* source,
                                uslip_seed_share* share) {
  const int starts = run->processes->count + 1;
  share->source_starts =
      uslip_pool_take_zeroed(run->context, &run->scratch, 2 * starts, sizeof(int64_t));
  USLIP_NEED(share->source_starts);
  share->share_starts = share->source_starts + starts;
  return uslip_dataset_points(run->context, &run->scratch, source, &share->points, &share->count);
}

/* Starts with each process's own points as its share. */
static uslip_status number_seeds(uslip_run* run, const uslip_dataset* source,
                                 uslip_seed_share* share) {
  *share = (uslip_seed_share){0};
  USLIP_TRY(uslip_together(run, read_source(run, source, share)));
  uslip_number_items(run->processes, share->count, share->source_starts);
  return USLIP_OK;
}

static void divide_evenly(const uslip_processes* processes, int64_t total,
                          uslip_seed_share* share) {
  for (int p = 0; p <= processes->count; ++p) {
    share->share_starts[p] = total * p / processes->count;
  }
  share->first = share->share_starts[processes->rank];
  share->count = share->share_starts[processes->rank + 1] - share->first;
}

static uslip_status take_points(uslip_run* run, int64_t count, vec3** points) {
  *points = uslip_pool_take(run->context, &run->scratch, count, sizeof(vec3));
  return uslip_together(run, *points ? USLIP_OK : USLIP_OUT_OF_MEMORY);
}

static void copy_points(const uslip_seed_share* share, vec3* points) {
  for (int64_t n = 0; n < share->count; ++n) {
    points[n] = vec3_get(share->points, n);
  }
}

uslip_status uslip_share_seeds(uslip_run* run, const uslip_dataset* source,
                               uslip_seed_share* share) {
  const uslip_processes* processes = run->processes;
  USLIP_TRY(number_seeds(run, source, share));
  if (processes->count == 1) {
    return USLIP_OK;
  }
  vec3* own = NULL;
  USLIP_TRY(take_points(run, share->count, &own));
  copy_points(share, own);
  divide_evenly(processes, share->source_starts[processes->count], share);
  vec3* shared = NULL;
  USLIP_TRY(take_points(run, share->count, &shared));
  uslip_redistribute(processes, sizeof(vec3), share->source_starts, own, share->share_starts,
                     shared);
  share->points = (uslip_input){shared, USLIP_FLOAT64};
  return USLIP_OK;
}

/* The points of every share, and a flag for each that repeats another. */
static uslip_status unite_and_flag(uslip_run* run, const uslip_seed_share* share, vec3** all,
                                   bool** repeats) {
  int64_t count = share->count;
  USLIP_TRY(take_points(run, count, all));
  copy_points(share, *all);
  USLIP_TRY(
      uslip_unite(run->context, &run->scratch, run->processes, sizeof **all, (void**)all, &count));
  return uslip_together(run, uslip_flag_repeats(run, share->source_starts, *all, repeats));
}

uslip_status uslip_share_distinct_seeds(uslip_run* run, const uslip_dataset* source,
                                        uslip_seed_share* share) {
  const uslip_processes* processes = run->processes;
  USLIP_TRY(number_seeds(run, source, share));
  if (processes->count == 1) {
    return USLIP_OK;
  }
  vec3* all = NULL;
  bool* repeats = NULL;
  USLIP_TRY(unite_and_flag(run, share, &all, &repeats));
  int64_t kept = 0;
  for (int64_t n = 0; n < share->source_starts[processes->count]; ++n) {
    if (!repeats[n]) {
      all[kept++] = all[n];
    }
  }
  divide_evenly(processes, kept, share);
  share->points = (uslip_input){all + share->first, USLIP_FLOAT64};
  return USLIP_OK;
}

uslip_status uslip_find_repeats(uslip_run* run, const uslip_seed_share* share,
                                const bool** repeats) {
  vec3* all = NULL;
  bool* flags = NULL;
  USLIP_TRY(unite_and_flag(run, share, &all, &flags));
  *repeats = flags + share->first;
  return USLIP_OK;
}

/* From values for this process's share, values for its own part of the source. */
static uslip_status send_home(uslip_run* run, const uslip_seed_share* share,
                              uslip_named_array* array) {
  const uslip_processes* processes = run->processes;
  if (processes->count == 1) {
    return USLIP_OK;
  }
  const int64_t* starts = share->source_starts;
  const int64_t count = starts[processes->rank + 1] - starts[processes->rank];
  const size_t tuple_bytes = array->components * uslip_value_size(array->type);
  void* home = uslip_slabs_take(run->context, &run->filter->slabs, count, tuple_bytes);
  USLIP_TRY(uslip_together(run, home ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  uslip_redistribute(processes, (int64_t)tuple_bytes, share->share_starts, array->data, starts,
                     home);
  array->data = home;
  array->tuples = count;
  return USLIP_OK;
}

static uslip_status deal_to_leaves(uslip_run* run, const uslip_dataset* source,
                                   const uslip_named_array* array, uslip_leaf* copies) {
  if (source->leaf_count == 1) {
    return uslip_list_array(run, &copies->arrays, *array);
  }
  for (int64_t n = 0, first = 0; n < source->leaf_count; ++n) {
    USLIP_TRY(uslip_add_copy(run, &copies[n].arrays, array, first, source->leaves[n].point_count));
    first += source->leaves[n].point_count;
  }
  return USLIP_OK;
}

uslip_status uslip_return_to_seeds(uslip_run* run, const uslip_dataset* source,
                                   const uslip_seed_share* share, const uslip_named_arrays* results,
                                   int port) {
  uslip_leaf* copies = uslip_add_leaves(run, port, source->leaf_count);
  USLIP_TRY(uslip_together(run, copies ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  for (int n = 0; n < results->count; ++n) {
    uslip_named_array array = results->items[n];
    USLIP_TRY(send_home(run, share, &array));
    USLIP_TRY(uslip_together(run, deal_to_leaves(run, source, &array, copies)));
  }
  return USLIP_OK;
}

void uslip_outline_seeds(uslip_context* context, uslip_filter* filter, uslip_outline* outline) {
  (void)context, (void)filter;
  outline->copy_of = 1;
  outline->kind = USLIP_SAME_MESH;
}
