/* Building a run's outputs. Functions that give a pointer give null, with a message, if memory runs
 * out. The values of new arrays are uninitialised. */
#ifndef USLIP_FILTERS_OUTPUT_H
#define USLIP_FILTERS_OUTPUT_H

#include "filters/dataset.h"
#include "filters/filter.h"

/* Gives an output its leaves, which start as unchanged copies. */
uslip_leaf* uslip_add_leaves(uslip_run* run, int port, int64_t count);

/* Refuses at once if results of about this size would not fit. `what` is the message's subject. */
uslip_status uslip_reserve_results(uslip_run* run, double bytes, const char* what);

/* Adds an array like `model`, whose data is ignored, and gives its values. */
void* uslip_add_array(uslip_run* run, uslip_named_arrays* arrays, uslip_named_array model);

/* The same for real numbers. */
uslip_status uslip_add_reals(uslip_run* run, uslip_named_arrays* arrays, const char* name,
                             uslip_location location, uslip_type type, int components,
                             int64_t tuples, uslip_output* values);

/* The same for one small integer a tuple. */
int32_t* uslip_add_codes(uslip_run* run, uslip_named_arrays* arrays, const char* name,
                         uslip_location location, int64_t tuples);

/* The same for the integers first, first + 1 and so on, which it writes. */
int64_t* uslip_add_sequence(uslip_run* run, uslip_named_arrays* arrays, const char* name,
                            uslip_location location, int64_t first, int64_t tuples);

/* Adds a copy of some of an array's tuples. */
uslip_status uslip_add_copy(uslip_run* run, uslip_named_arrays* arrays,
                            const uslip_named_array* array, int64_t first, int64_t tuples);

uslip_status uslip_add_field_numbers(uslip_run* run, uslip_dataset* output, const char* name,
                                     const double* values, int64_t count);

/* Lists an array whose values are already among the run's results, or null. */
uslip_status uslip_list_array(uslip_run* run, uslip_named_arrays* arrays, uslip_named_array array);

/* Has the copy of a leaf drop one of the input's arrays. */
uslip_status uslip_remove_array(uslip_run* run, uslip_leaf* copy, const char* name,
                                uslip_location location);

/* Does nothing unless the leaf has a new point or cell array of that name. */
void uslip_set_role(uslip_leaf* leaf, const char* name, uslip_role role);

/* Makes a leaf poly data with these many points and no cell. */
uslip_status uslip_make_points(uslip_run* run, uslip_leaf* leaf, int64_t count,
                               uslip_output* points);

/* The same, with a vertex on each point. */
uslip_status uslip_make_vertices(uslip_run* run, uslip_leaf* leaf, int64_t count,
                                 uslip_output* points);

/* Gives a leaf segments or polygons that each have that many corners. The caller fills the
 * connectivity that it returns. */
int64_t* uslip_add_even_cells(uslip_run* run, uslip_leaf* leaf, int corners, int64_t count);

/* A copy with its changes made, for use as an input. It borrows from both. */
uslip_status uslip_apply_changes(uslip_run* run, const uslip_dataset* original,
                                 const uslip_dataset* copy, uslip_dataset* changed);

#endif
