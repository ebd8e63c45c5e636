/* Reading the arrays and meshes of a data set. */
#ifndef USLIP_FILTERS_DATASET_H
#define USLIP_FILTERS_DATASET_H

#include "base/memory.h"
#include "uslip/dataset.h"
#include "uslip/domain.h"

/* VTK's marks on points and cells. One of its bits says that another leaf owns the sample. */
#define USLIP_GHOST_ARRAY "vtkGhostType"
enum {
  USLIP_DUPLICATE = 1
};

size_t uslip_value_size(uslip_value_type type);

static inline bool uslip_is_real(const uslip_named_array* array) {
  return array->type == USLIP_VALUES_FLOAT64 || array->type == USLIP_VALUES_FLOAT32;
}

static inline int64_t uslip_value_count(const uslip_named_array* array) {
  return array->tuples * array->components;
}

static inline int64_t uslip_array_bytes(const uslip_named_array* array) {
  return uslip_value_count(array) * (int64_t)uslip_value_size(array->type);
}

/* One value of an array of any type. */
double uslip_value_at(const uslip_named_array* array, int64_t index);

/* Null if there is none. */
const uslip_named_array* uslip_find_array(const uslip_named_arrays* arrays, const char* name,
                                          uslip_location location);

/* Field data of the whole, or else from upstream, in case a filter has dropped it. Null if there is
 * none. */
const uslip_named_array* uslip_find_mark(const uslip_dataset* data, const char* name);

/* The array itself if it holds real numbers; otherwise a float64 copy in the pool. */
uslip_status uslip_real_values(uslip_context* context, uslip_pool* pool,
                               const uslip_named_array* array, uslip_input* values);

static inline int64_t uslip_sample_count(const uslip_leaf* leaf, uslip_location location) {
  return location == USLIP_ON_CELLS ? leaf->cell_count : leaf->point_count;
}

/* "point" or "cell". */
static inline const char* uslip_sample_name(uslip_location location) {
  return location == USLIP_ON_CELLS ? "cell" : "point";
}

static inline bool uslip_is_structured(const uslip_leaf* leaf) {
  return leaf->kind >= USLIP_IMAGE && leaf->kind <= USLIP_STRUCTURED_GRID;
}

/* Whether it is an image whose axes are not x, y and z. */
bool uslip_is_turned_image(const uslip_leaf* leaf);

/* The mesh of a structured leaf, with no field. It borrows from the leaf and the pool. */
uslip_status uslip_leaf_block(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                              uslip_block* block);

/* x, y, z of every point of any leaf. They borrow from the leaf or the pool. */
uslip_status uslip_leaf_points(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                               uslip_input* points);

/* The same for all leaves, one after another. */
uslip_status uslip_dataset_points(uslip_context* context, uslip_pool* pool,
                                  const uslip_dataset* data, uslip_input* points, int64_t* count);

#endif
