#include "filters/prepared.h"

#include "filters/output.h"
#include "filters/past.h"

#include <string.h>

static const char LABEL[] = "Cartesian components";
static const char LIST[] = "USlipPreparedVectors"; /* each name as UTF-8 bytes followed by 0 */

static bool is_listed(const uslip_named_array* list, const char* vector) {
  int64_t matched = 0; /* bytes of the present name, or -1 once it has differed */
  for (int64_t n = 0; list && n < uslip_value_count(list); ++n) {
    const double byte = uslip_value_at(list, n);
    matched = matched >= 0 && byte == (unsigned char)vector[matched] ? matched + 1 : -1;
    if (byte == 0 && matched > 0) {
      return true;
    }
    matched = byte == 0 ? 0 : matched;
  }
  return false;
}

bool uslip_is_prepared(const uslip_dataset* data, const char* vector) {
  const uslip_named_array* label = uslip_find_array(&data->leaves->arrays, vector, USLIP_IN_LABEL);
  return (label && strcmp(label->data, LABEL) == 0) ||
         (is_listed(uslip_find_mark(data, LIST), vector) && !uslip_may_have_remade_arrays(data));
}

static uslip_status list_names(uslip_run* run, const char* const* names, int count) {
  int64_t size = 0;
  for (int n = 0; n < count; ++n) {
    size += (int64_t)strlen(names[n]) + 1;
  }
  char* bytes = uslip_add_array(run, &run->outputs->fields,
                                (uslip_named_array){.name = LIST,
                                                    .location = USLIP_IN_FIELD_DATA,
                                                    .type = USLIP_VALUES_UINT8,
                                                    .components = 1,
                                                    .tuples = size});
  USLIP_NEED(bytes);
  for (int n = 0; n < count; ++n) {
    const size_t length = strlen(names[n]) + 1;
    memcpy(bytes, names[n], length);
    bytes += length;
  }
  return USLIP_OK;
}

uslip_status uslip_mark_prepared(uslip_run* run, const char* const* vectors, int count,
                                 bool keeps_earlier) {
  uslip_dataset* output = run->outputs;
  if (output->leaf_count == 0) {
    return USLIP_OK;
  }
  uslip_named_array label = {.location = USLIP_IN_LABEL,
                             .type = USLIP_VALUES_UINT8,
                             .components = 1,
                             .tuples = sizeof LABEL,
                             .data = LABEL};
  for (int64_t n = 0; n < count * output->leaf_count; ++n) {
    label.name = vectors[n / output->leaf_count];
    USLIP_TRY(uslip_list_array(run, &output->leaves[n % output->leaf_count].arrays, label));
  }
  const uslip_named_arrays* given = &run->inputs->leaves->arrays;
  const char** names =
      uslip_pool_take(run->context, &run->scratch, count + given->count, sizeof *names);
  USLIP_NEED(names);
  memcpy((void*)names, (const void*)vectors, count * sizeof *names);
  for (int n = 0; n < given->count && keeps_earlier; ++n) {
    const uslip_named_array* array = &given->items[n];
    if (array->location <= USLIP_ON_CELLS && uslip_is_prepared(run->inputs, array->name)) {
      names[count++] = array->name;
    }
  }
  return list_names(run, names, count);
}
