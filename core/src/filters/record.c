/* Each entry of a record is an array of doubles. Names are stored as their bytes, because
 * ParaView's writers and filters carry numeric field data more faithfully than strings. */
#include "filters/record.h"

#include "base/values.h"

#include <math.h>
#include <string.h>

static const double FORMAT_VERSION = 1;

enum {
  VERSION,
  BOUNDS,
  GEOMETRY,
  PERIOD,
  PERIODIC,
  UNITS,
  RESISTIVITY, /* this and the later ones are names */
  CURL_B,
  NON_IDEAL,
  ENTRY_COUNT
};

static const struct {
  const char* name;
  int count; /* of a name: the least */
} ENTRIES[ENTRY_COUNT] = {
    {"USlipFormatVersion", 1},    {"USlipBounds", 6},        {"USlipGeometry", 1},
    {"USlipPeriod", 3},           {"USlipPeriodic", 3},      {"USlipUnits", 4},
    {"USlipResistivityArray", 1}, {"USlipSuppliedCurlB", 1}, {"USlipNonIdealTerm", 1}};

/* A record as it is stored. */
typedef struct {
  double values[ENTRY_COUNT][USLIP_NAME_SIZE];
} encoding;

static void encode_name(const char* name, double* bytes) {
  for (size_t n = 0; name[n]; ++n) {
    bytes[n] = (unsigned char)name[n];
  }
}

static int name_length(const double* bytes) {
  int length = 0;
  while (length < USLIP_NAME_SIZE - 1 && bytes[length] >= 1 && bytes[length] <= 255) {
    ++length;
  }
  return length;
}

static void decode_name(const double* bytes, char* name) {
  const int length = name_length(bytes);
  for (int n = 0; n < length; ++n) {
    name[n] = (char)(unsigned char)bytes[n];
  }
  name[length] = '\0';
}

static void encode(const uslip_record* record, encoding* stored) {
  const uslip_units* units = &record->units;
  *stored = (encoding){
      {[VERSION] = {FORMAT_VERSION},
       [GEOMETRY] = {record->geometry},
       [PERIODIC] = {record->periodic[0], record->periodic[1], record->periodic[2]},
       [UNITS] = {units->system, units->length_scale, units->field_scale, units->resistivity}}};
  memcpy(stored->values[BOUNDS], record->bounds, sizeof record->bounds);
  memcpy(stored->values[PERIOD], record->period, sizeof record->period);
  encode_name(record->resistivity, stored->values[RESISTIVITY]);
  encode_name(record->curl_b, stored->values[CURL_B]);
  encode_name(record->non_ideal, stored->values[NON_IDEAL]);
}

static int enumerator(double value, int last) {
  return value >= 0 && value <= last ? (int)value : 0;
}

/* All but the bounds. */
static void decode(const encoding* stored, uslip_record* record) {
  record->geometry = (uslip_geometry)enumerator(stored->values[GEOMETRY][0], USLIP_CURVILINEAR);
  for (int axis = 0; axis < 3; ++axis) {
    record->period[axis] = stored->values[PERIOD][axis];
    record->periodic[axis] = stored->values[PERIODIC][axis] != 0;
  }
  const double* units = stored->values[UNITS];
  record->units = (uslip_units){(uslip_unit_system)enumerator(units[0], USLIP_CGS), units[1],
                                units[2], units[3]};
  decode_name(stored->values[RESISTIVITY], record->resistivity);
  decode_name(stored->values[CURL_B], record->curl_b);
  decode_name(stored->values[NON_IDEAL], record->non_ideal);
}

uslip_record uslip_lattice_record(const uslip_lattice* whole) {
  uslip_record record = {.geometry = whole->geometry, .units = uslip_default_units()};
  uslip_lattice_bounds(whole, record.bounds);
  return record;
}

uslip_status uslip_write_record(uslip_run* run, uslip_dataset* output, const uslip_record* record) {
  encoding stored;
  encode(record, &stored);
  for (int entry = 0; entry < ENTRY_COUNT; ++entry) {
    const double* values = stored.values[entry];
    const int count = entry < RESISTIVITY ? ENTRIES[entry].count : name_length(values) + 1;
    USLIP_TRY(uslip_add_field_numbers(run, output, ENTRIES[entry].name, values, count));
  }
  return USLIP_OK;
}

static bool has_record(const uslip_named_arrays* arrays) {
  return uslip_find_array(arrays, ENTRIES[VERSION].name, USLIP_IN_FIELD_DATA) != NULL;
}

/* Some filters and writers keep a composite's field data, others only its leaves'. */
static const uslip_named_arrays* find_holder(const uslip_dataset* data) {
  if (has_record(&data->fields)) {
    return &data->fields;
  }
  return data->leaf_count > 0 && has_record(&data->leaves->arrays) ? &data->leaves->arrays : NULL;
}

/* An array that is missing or too short leaves its entry as it is. */
static void load(const uslip_named_arrays* holder, encoding* stored) {
  for (int entry = 0; entry < ENTRY_COUNT; ++entry) {
    const uslip_named_array* array =
        uslip_find_array(holder, ENTRIES[entry].name, USLIP_IN_FIELD_DATA);
    const int64_t count = array ? uslip_min(uslip_value_count(array), USLIP_NAME_SIZE) : 0;
    for (int64_t n = 0; n < count && count >= ENTRIES[entry].count; ++n) {
      stored->values[entry][n] = uslip_value_at(array, n);
    }
  }
}

static void include_point(double bounds[6], int axis, double value) {
  bounds[2 * axis] = fmin(bounds[2 * axis], value);
  bounds[2 * axis + 1] = fmax(bounds[2 * axis + 1], value);
}

static uslip_status include_leaf(uslip_run* run, const uslip_leaf* leaf, double bounds[6]) {
  if (!isnan(leaf->bounds[0])) {
    for (int n = 0; n < 6; ++n) {
      include_point(bounds, n / 2, leaf->bounds[n]);
    }
    return USLIP_OK;
  }
  uslip_block block;
  USLIP_TRY(uslip_leaf_block(run->context, &run->scratch, leaf, &block));
  for (int axis = 0; axis < 3; ++axis) {
    const bool listed = block.points.data != NULL;
    for (int64_t n = 0; n < (listed ? leaf->point_count : block.size[axis]); ++n) {
      include_point(bounds, axis,
                    listed ? uslip_get(block.points, 3 * n + axis) : block.axes[axis][n]);
    }
  }
  return USLIP_OK;
}

static uslip_status find_bounds(uslip_run* run, const uslip_dataset* data, double bounds[6]) {
  for (int n = 0; n < 6; ++n) {
    bounds[n] = n % 2 ? -INFINITY : INFINITY;
  }
  uslip_status status = USLIP_OK;
  for (int64_t n = 0; n < data->leaf_count && status == USLIP_OK; ++n) {
    status = include_leaf(run, &data->leaves[n], bounds);
  }
  for (int n = 0; n < 6; ++n) {
    const double sign = n % 2 ? 1 : -1;
    bounds[n] = sign * uslip_largest_of_all(run->processes, sign * bounds[n]);
  }
  return uslip_together(run, status);
}

/* Allows for points that have been saved as float32. */
static bool same_bounds(const double* recorded, const double bounds[6]) {
  double size = 0;
  for (int axis = 0; axis < 3; ++axis) {
    size = fmax(size, bounds[2 * axis + 1] - bounds[2 * axis]);
  }
  bool same = true;
  for (int n = 0; n < 6; ++n) {
    same &= fabs(recorded[n] - bounds[n]) <= 2e-7 * (size + fabs(bounds[n]));
  }
  return same;
}

uslip_status uslip_read_record(uslip_run* run, const uslip_dataset* data, uslip_record* record) {
  *record = (uslip_record){.units = uslip_default_units()};
  encoding stored;
  encode(record, &stored);
  USLIP_TRY(find_bounds(run, data, record->bounds));
  const uslip_named_arrays* holder = find_holder(data);
  if (holder) {
    load(holder, &stored);
  }
  if (!uslip_share_first(run->processes, holder != NULL, &stored, sizeof stored)) {
    return USLIP_OK;
  }
  if (stored.values[VERSION][0] > FORMAT_VERSION) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "The field data 'USlipFormatVersion' shows that a newer USlip wrote this "
                      "data. Update the plugin.");
  }
  if (same_bounds(stored.values[BOUNDS], record->bounds)) {
    decode(&stored, record);
  } else if (enumerator(stored.values[UNITS][0], USLIP_CGS) != USLIP_SCALED) {
    uslip_warn(run,
               "The grid was cropped or moved after USlip, so the physical scales in its field "
               "data are ignored and integrals along lines are over grid length. Crop or move "
               "it first, then apply USlip.");
  }
  return USLIP_OK;
}
