#include "filters/stale.h"

#include "uslip/slippage.h"

#include <string.h>

static bool is_result(const char* name) {
  bool found = strcmp(name, USLIP_ERROR_ARRAY) == 0 || strcmp(name, USLIP_SIGNIFICANT_ARRAY) == 0;
  for (uslip_quantity quantity = 0; quantity < USLIP_QUANTITY_COUNT; ++quantity) {
    found |= strcmp(name, uslip_quantity_name(quantity)) == 0;
  }
  return found;
}

static bool is_any_rate(const char* name) {
  return is_result(name) || strcmp(name, USLIP_MEASURED_ARRAY) == 0 ||
         strcmp(name, USLIP_MEASURED_MAGNITUDE_ARRAY) == 0;
}

static bool is_input(const uslip_grids* grids, const char* name) {
  const uslip_record* record = &grids->record;
  return strcmp(name, record->resistivity) == 0 || strcmp(name, record->curl_b) == 0 ||
         strcmp(name, record->non_ideal) == 0 || strcmp(name, grids->field.name) == 0;
}

/* Codes have arrays of their own with names like CurrentDensity, so those count only beside one of
 * our rates. */
static bool has_rate(const uslip_named_arrays* arrays) {
  bool found = false;
  for (int n = 0; n < arrays->count; ++n) {
    found |= strncmp(arrays->items[n].name, "Sigma", strlen("Sigma")) == 0;
  }
  return found;
}

static uslip_status remove_arrays(uslip_run* run, const uslip_grids* grids,
                                  bool is_stale(const char* name), bool* removed) {
  for (int64_t block = 0; block < grids->count; ++block) {
    const uslip_named_arrays* arrays = &grids->leaves[block].arrays;
    uslip_leaf* copy = &run->outputs->leaves[block];
    for (int n = has_rate(arrays) ? 0 : arrays->count; n < arrays->count; ++n) {
      const uslip_named_array* array = &arrays->items[n];
      if (array->location <= USLIP_ON_CELLS && is_stale(array->name) &&
          !is_input(grids, array->name) &&
          !uslip_find_array(&copy->arrays, array->name, array->location)) {
        USLIP_TRY(uslip_remove_array(run, copy, array->name, array->location));
        *removed = true;
      }
    }
  }
  return USLIP_OK;
}

uslip_status uslip_remove_stale_results(uslip_run* run, const uslip_grids* grids) {
  return remove_arrays(run, grids, is_result, &(bool){false});
}

uslip_status uslip_remove_all_rates(uslip_run* run, const uslip_grids* grids, bool* removed) {
  return remove_arrays(run, grids, is_any_rate, removed);
}

/* Other arrays may be called Q or Voltage, so those count only beside a map's codes. */
static bool is_mapped(const uslip_named_arrays* arrays) {
  bool found = false;
  for (int n = 0; n < arrays->count; ++n) {
    const char* name = arrays->items[n].name;
    found |= strcmp(name, "Connectivity") == 0 || strcmp(name, "ForwardEnd") == 0;
  }
  return found;
}

uslip_status uslip_remove_stale_map(uslip_run* run, const uslip_leaf* seeds, uslip_leaf* copy) {
  static const char* const optional[] = {
      "Q",       "QPerp", "SLogQ",      "SLogQPerp",        "Twist",
      "Voltage", "VSlip", "VSlipAlpha", "VSlipTransported", "Separatrix"};
  const size_t count = is_mapped(&seeds->arrays) ? sizeof optional / sizeof *optional : 0;
  for (size_t n = 0; n < count; ++n) {
    for (uslip_location at = USLIP_ON_POINTS; at <= USLIP_ON_CELLS; ++at) {
      if (uslip_find_array(&seeds->arrays, optional[n], at) &&
          !uslip_find_array(&copy->arrays, optional[n], at)) {
        USLIP_TRY(uslip_remove_array(run, copy, optional[n], at));
      }
    }
  }
  return USLIP_OK;
}
