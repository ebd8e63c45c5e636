#include "filters/stacks.h"

#include "filters/grids.h"
#include "filters/output.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  /* Tuples taken from all over each array of the mesh. Its ends are not enough, since the blocks of
   * a sphere share their first and last points on the poles. */
  PROBES = 12,
  PLACE_SIZE = 6 + 3 * PROBES
};

typedef struct {
  double place[PLACE_SIZE]; /* enough of the mesh to tell it from any other */
  int64_t leaf;
} placed_leaf;

static placed_leaf place_of(const uslip_dataset* data, int64_t index) {
  const uslip_leaf* leaf = &data->leaves[index];
  placed_leaf placed = {.leaf = index};
  int next = 0;
  for (; next < 6; ++next) {
    placed.place[next] = (double)leaf->extent[next];
  }
  for (int n = 0; n < leaf->arrays.count; ++n) {
    const uslip_named_array* array = &leaf->arrays.items[n];
    const int64_t count = array->location == USLIP_IN_MESH ? array->tuples : 0;
    for (int probe = 0; probe < PROBES && probe < count; ++probe) {
      const int64_t tuple = count > PROBES ? uslip_scattered_index(probe, count) : probe;
      for (int c = 0; c < array->components && next < PLACE_SIZE; ++c) {
        placed.place[next++] = uslip_value_at(array, tuple * array->components + c);
      }
    }
  }
  return placed;
}

/* By their bytes, which have an order even if they hold NaN. */
static int compare_places(const void* a, const void* b) {
  return memcmp(a, b, sizeof(double[PLACE_SIZE]));
}

static int by_place(const void* a, const void* b) {
  const int64_t later = ((const placed_leaf*)a)->leaf - ((const placed_leaf*)b)->leaf;
  const int order = compare_places(a, b);
  return order != 0 ? order : (later > 0) - (later < 0);
}

/* Sets each leaf's layer, and counts the layers. */
static uslip_status find_layers(uslip_run* run, int64_t** layers, int64_t* layer_count) {
  const int64_t count = run->inputs->leaf_count;
  placed_leaf* sorted = uslip_pool_take(run->context, &run->scratch, count, sizeof *sorted);
  USLIP_NEED(sorted);
  *layers = uslip_pool_take_zeroed(run->context, &run->scratch, count, sizeof **layers);
  USLIP_NEED(*layers);
  for (int64_t n = 0; n < count; ++n) {
    sorted[n] = place_of(run->inputs, n);
  }
  qsort(sorted, count, sizeof *sorted, by_place);
  for (int64_t n = 1; n < count; ++n) {
    if (uslip_is_structured(&run->inputs->leaves[sorted[n].leaf]) &&
        compare_places(&sorted[n - 1], &sorted[n]) == 0) {
      const int64_t layer = (*layers)[sorted[n - 1].leaf] + 1;
      (*layers)[sorted[n].leaf] = layer;
      *layer_count = layer + 1 > *layer_count ? layer + 1 : *layer_count;
    }
  }
  return USLIP_OK;
}

static int64_t leaves_in(const uslip_dataset* data, const int64_t* layers, int64_t layer) {
  int64_t count = 0;
  for (int64_t n = 0; n < data->leaf_count; ++n) {
    count += layers[n] == layer;
  }
  return count;
}

static uslip_status run_layer(uslip_run* run, const int64_t* layers, int64_t layer,
                              uslip_leaf* copies) {
  const uslip_dataset* whole = run->inputs;
  uslip_dataset part = *whole;
  part.leaf_count = 0;
  part.leaves = uslip_pool_take(run->context, &run->scratch, leaves_in(whole, layers, layer),
                                sizeof(uslip_leaf));
  for (int64_t n = 0; n < whole->leaf_count && part.leaves; ++n) {
    if (layers[n] == layer) {
      part.leaves[part.leaf_count++] = whole->leaves[n];
    }
  }
  USLIP_TRY(uslip_together(run, part.leaves ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  run->inputs = &part;
  *run->outputs = (uslip_dataset){.time = NAN};
  const uslip_status status = uslip_together(run, run->filter->type->run(run));
  run->inputs = whole;
  for (int64_t n = 0, next = 0; n < whole->leaf_count && status == USLIP_OK; ++n) {
    if (layers[n] == layer) {
      copies[n] = run->outputs->leaves[next++];
    }
  }
  return status;
}

uslip_status uslip_run_on_layers(uslip_run* run, bool makes_copy) {
  int64_t* layers = NULL;
  int64_t layer_count = 1;
  USLIP_TRY(uslip_together(run, find_layers(run, &layers, &layer_count)));
  layer_count = (int64_t)uslip_largest_of_all(run->processes, (double)layer_count);
  if (layer_count == 1) {
    return run->filter->type->run(run);
  }
  const int64_t count = run->inputs->leaf_count;
  const bool is_ragged = leaves_in(run->inputs, layers, layer_count - 1) * layer_count != count;
  if (uslip_any_process(run->processes, is_ragged || !makes_copy)) {
    return USLIP_FAIL(
        run->context, USLIP_BAD_INPUT,
        "The input has up to %lld grids in the same place, as after Group Time Steps, "
        "so it is not one field. Apply this filter before grouping, or take one grid "
        "with Extract Block.",
        (long long)layer_count);
  }
  uslip_leaf* copies = uslip_add_leaves(run, 0, count);
  USLIP_TRY(uslip_together(run, copies ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  for (int64_t layer = 0; layer < layer_count; ++layer) {
    USLIP_TRY(run_layer(run, layers, layer, copies));
  }
  run->outputs->leaves = copies;
  run->outputs->leaf_count = count;
  return USLIP_OK;
}
