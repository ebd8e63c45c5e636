/* Each entry of a record is an array of doubles. Names are stored as their bytes, because
 * ParaView's writers and filters carry numeric field data more faithfully than strings. */
#include "filters/record.h"

#include "base/values.h"
#include "filters/past.h"
#include "uslip/slippage.h"
#include "uslip/upstream.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double FORMAT_VERSION = 1;
static const char LABEL_MARK[] = USLIP_LABEL_MARK;

enum {
  VERSION,
  BOUNDS,
  GEOMETRY,
  PERIOD,
  PERIODIC,
  UNITS,
  AXES,
  RESISTIVITY, /* this and the later ones are names */
  CURL_B,
  NON_IDEAL,
  FIELD, /* older records end before it */
  ENTRY_COUNT
};

enum {
  HEX_DIGITS = 16,
  COMPARED_DIGITS = 9, /* as in float32, for lengths that are only compared */
  /* Enough for the numbers in full, and for each letter of four names, which needs five digits. */
  LABEL_SIZE = 1024 + 4 * 6 * USLIP_NAME_SIZE
};

static const struct {
  const char* name;
  int count; /* of a name: the least */
} ENTRIES[ENTRY_COUNT] = {
    {"USlipFormatVersion", 1}, {"USlipBounds", 6},           {"USlipGeometry", 1},
    {"USlipPeriod", 3},        {"USlipPeriodic", 3},         {"USlipUnits", 4},
    {"USlipAxes", 9},          {"USlipResistivityArray", 1}, {"USlipSuppliedCurlB", 1},
    {"USlipNonIdealTerm", 1},  {"USlipMagneticField", 1}};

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
  memcpy(stored->values[AXES], record->axes, sizeof record->axes);
  encode_name(record->resistivity, stored->values[RESISTIVITY]);
  encode_name(record->curl_b, stored->values[CURL_B]);
  encode_name(record->non_ideal, stored->values[NON_IDEAL]);
  encode_name(record->field, stored->values[FIELD]);
}

static int enumerator(double value, int last) {
  return value >= 0 && value <= last ? (int)value : 0;
}

static void decode(const encoding* stored, uslip_record* record) {
  memcpy(record->bounds, stored->values[BOUNDS], sizeof record->bounds);
  memcpy(record->axes, stored->values[AXES], sizeof record->axes);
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
  decode_name(stored->values[FIELD], record->field);
}

static int count_of(const encoding* stored, int entry) {
  return entry < RESISTIVITY ? ENTRIES[entry].count : name_length(stored->values[entry]) + 1;
}

uslip_record uslip_lattice_record(const uslip_lattice* whole) {
  uslip_record record = {.geometry = whole->geometry, .units = uslip_default_units()};
  uslip_lattice_bounds(whole, record.bounds);
  return record;
}

/* The bits of a number in hexadecimal, without their last zeros. Unlike decimals, these are exact
 * and do not depend on the user's language. */
static char* print_bits(double value, int digits, char* text) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  snprintf(text, HEX_DIGITS + 1, "%016llx", (unsigned long long)bits);
  char* end = text + digits;
  while (end > text + 1 && end[-1] == '0') {
    --end;
  }
  return end;
}

static const char* scan_bits(const char* text, double* value) {
  char digits[HEX_DIGITS + 1] = "0000000000000000";
  const size_t length = strspn(text, "0123456789abcdef");
  memcpy(digits, text, length < HEX_DIGITS ? length : HEX_DIGITS);
  const uint64_t bits = strtoull(digits, NULL, 16);
  memcpy(value, &bits, sizeof bits);
  return text + length;
}

/* The unit of a rate, then the entries: a comma follows each number, and a semicolon the last. */
static size_t print_label(const encoding* stored, char label[LABEL_SIZE]) {
  const char* unit = stored->values[UNITS][0] == USLIP_SCALED ? "scaled" : "1/s";
  char* end = label + snprintf(label, LABEL_SIZE, "%s%s", unit, LABEL_MARK);
  for (int entry = 0; entry < ENTRY_COUNT; ++entry) {
    const int count = count_of(stored, entry);
    const int digits = entry == BOUNDS || entry == AXES ? COMPARED_DIGITS : HEX_DIGITS;
    for (int n = 0; n < count; ++n) {
      end = print_bits(stored->values[entry][n], digits, end);
      *end++ = n + 1 < count ? ',' : ';';
    }
  }
  *end++ = '\0';
  return (size_t)(end - label);
}

static void scan_label(const char* text, encoding* stored) {
  for (int entry = 0, n = 0; entry < ENTRY_COUNT && n < USLIP_NAME_SIZE && *text;) {
    text = scan_bits(text, &stored->values[entry][n++]);
    if (*text == ';') {
      ++entry;
      n = 0;
    }
    text += *text != '\0';
  }
}

static bool is_rate(const uslip_named_array* array, const char* prefix) {
  return array->location <= USLIP_ON_CELLS && array->data && array->components == 3 &&
         strncmp(array->name, prefix, strlen(prefix)) == 0;
}

/* Labels the first new rate of each leaf. They all share one text. */
static uslip_status label_rates(uslip_run* run, uslip_dataset* output, const encoding* stored,
                                const char* prefix) {
  char text[LABEL_SIZE];
  uslip_named_array label = {
      .location = USLIP_IN_LABEL, .type = USLIP_VALUES_UINT8, .components = 1};
  label.tuples = (int64_t)print_label(stored, text);
  char* kept = uslip_pool_take(run->context, &run->filter->output_pool, label.tuples, 1);
  USLIP_NEED(kept);
  label.data = memcpy(kept, text, label.tuples);
  for (int64_t leaf = 0; leaf < output->leaf_count; ++leaf) {
    uslip_named_arrays* arrays = &output->leaves[leaf].arrays;
    int n = 0;
    while (n < arrays->count && !is_rate(&arrays->items[n], prefix)) {
      ++n;
    }
    if (n < arrays->count) {
      label.name = arrays->items[n].name;
      USLIP_TRY(uslip_list_array(run, arrays, label));
    }
  }
  return USLIP_OK;
}

static bool has_record(const uslip_named_arrays* arrays) {
  return uslip_find_array(arrays, ENTRIES[VERSION].name, USLIP_IN_FIELD_DATA) != NULL;
}

/* A record that a leaf has from its reader would hide ours, once a filter drops that of the whole.
 */
static uslip_status remove_older_records(uslip_run* run, uslip_dataset* copy) {
  const bool is_copy =
      run->filter->type->input_count > 0 && run->inputs->leaf_count == copy->leaf_count;
  for (int64_t leaf = 0; leaf < copy->leaf_count && is_copy; ++leaf) {
    const bool has_one = has_record(&run->inputs->leaves[leaf].arrays);
    for (int entry = 0; entry < ENTRY_COUNT && has_one; ++entry) {
      USLIP_TRY(
          uslip_remove_array(run, &copy->leaves[leaf], ENTRIES[entry].name, USLIP_IN_FIELD_DATA));
    }
  }
  return USLIP_OK;
}

uslip_status uslip_write_record(uslip_run* run, uslip_dataset* output, const uslip_record* record) {
  return uslip_write_record_of(run, output, record, "Sigma");
}

uslip_status uslip_write_record_of(uslip_run* run, uslip_dataset* output,
                                   const uslip_record* record, const char* rate) {
  encoding stored;
  encode(record, &stored);
  USLIP_TRY(remove_older_records(run, output));
  for (int entry = 0; entry < ENTRY_COUNT; ++entry) {
    USLIP_TRY(uslip_add_field_numbers(run, output, ENTRIES[entry].name, stored.values[entry],
                                      count_of(&stored, entry)));
  }
  return label_rates(run, output, &stored, rate);
}

/* Some filters and writers keep a composite's field data, others only its leaves'. */
static const uslip_named_arrays* find_holder(const uslip_dataset* data) {
  const bool is_foreign = uslip_has_foreign_fields(data);
  if (!is_foreign && has_record(&data->fields)) {
    return &data->fields;
  }
  if (!is_foreign && data->leaf_count > 0 && has_record(&data->leaves->arrays)) {
    return &data->leaves->arrays;
  }
  return has_record(&data->upstream_fields) ? &data->upstream_fields : NULL;
}

const char* uslip_suffix_of_input(const char* name) {
  const char* suffix = strstr(name, "_input_");
  return suffix ? suffix : "";
}

static const uslip_named_array* find_entry(const uslip_named_arrays* holder, int entry,
                                           const char* suffix) {
  char name[2 * USLIP_NAME_SIZE];
  snprintf(name, sizeof name, "%s%s", ENTRIES[entry].name, suffix);
  return uslip_find_array(holder, name, USLIP_IN_FIELD_DATA);
}

/* An array that is missing or too short leaves its entry as it is. */
static void load(const uslip_named_arrays* holder, const char* suffix, encoding* stored) {
  for (int entry = 0; entry < ENTRY_COUNT; ++entry) {
    const uslip_named_array* array = find_entry(holder, entry, suffix);
    const int64_t count = array ? uslip_min(uslip_value_count(array), USLIP_NAME_SIZE) : 0;
    for (int64_t n = 0; n < count && count >= ENTRIES[entry].count; ++n) {
      stored->values[entry][n] = uslip_value_at(array, n);
    }
  }
}

static bool is_complete(const char* entries) {
  int count = 0;
  for (; *entries; ++entries) {
    count += *entries == ';';
  }
  return count >= FIELD;
}

/* The entries in an array's label. Null if it has none of ours, or if it has been cut short, as
 * VTK's legacy reader does to long lines. */
static const char* label_of(const uslip_leaf* leaf, const char* name) {
  const uslip_named_array* label = uslip_find_array(&leaf->arrays, name, USLIP_IN_LABEL);
  const char* mark = label ? strstr(label->data, LABEL_MARK) : NULL;
  return mark && is_complete(mark) ? mark + strlen(LABEL_MARK) : NULL;
}

/* Where Sigma was switched off, the next of USlip's rates has the label. */
static const char* labelled_rate(const uslip_leaf* leaf, const char* rate) {
  const char* sigma = uslip_quantity_name(USLIP_SIGMA);
  const bool is_absent = !uslip_find_array(&leaf->arrays, rate, USLIP_ON_POINTS) &&
                         !uslip_find_array(&leaf->arrays, rate, USLIP_ON_CELLS);
  for (uslip_quantity other = 0; other < USLIP_QUANTITY_COUNT && is_absent; ++other) {
    if (strcmp(rate, sigma) == 0 && label_of(leaf, uslip_quantity_name(other))) {
      return uslip_quantity_name(other);
    }
  }
  return rate;
}

/* Group Datasets can join the results of runs that had different units. */
static uslip_status check_labels(uslip_context* context, const uslip_dataset* data,
                                 const char* rate, const char* first_label, const encoding* first) {
  for (int64_t leaf = 0; leaf < data->leaf_count; ++leaf) {
    const char* label = label_of(&data->leaves[leaf], rate);
    if (label && (!first_label || strcmp(label, first_label) != 0)) {
      encoding other = *first;
      scan_label(label, &other);
      for (int n = 0; n < ENTRIES[UNITS].count; ++n) {
        if (other.values[UNITS][n] != first->values[UNITS][n]) {
          return USLIP_FAIL(context, USLIP_BAD_INPUT,
                            "The blocks have '%s' in different units or for different "
                            "resistivities. Group the fields first, and then apply USlip.",
                            rate);
        }
      }
    }
  }
  return USLIP_OK;
}

uslip_status uslip_find_record(uslip_run* run, const uslip_dataset* data, const char* rate,
                               uslip_found_record* found) {
  encoding stored;
  encode(&(uslip_record){.units = uslip_default_units()}, &stored);
  rate = rate && data->leaf_count > 0 ? labelled_rate(data->leaves, rate) : rate;
  const char* label = rate && data->leaf_count > 0 ? label_of(data->leaves, rate) : NULL;
  const uslip_named_arrays* holder = find_holder(data);
  const char* suffix = rate ? uslip_suffix_of_input(rate) : "";
  const bool is_renamed = suffix[0] && holder && find_entry(holder, UNITS, suffix);
  if (label) {
    scan_label(label, &stored);
  } else if (holder) {
    load(holder, is_renamed ? suffix : "", &stored);
  }
  found->is_label = uslip_share_first(run->processes, label != NULL, &stored, sizeof stored);
  found->is_renamed = !found->is_label && uslip_any_process(run->processes, is_renamed);
  found->exists =
      found->is_label || uslip_share_first(run->processes, holder != NULL, &stored, sizeof stored);
  if (stored.values[VERSION][0] > FORMAT_VERSION) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "The field data 'USlipFormatVersion' shows that a newer USlip wrote this "
                      "data. Update the plugin.");
  }
  decode(&stored, &found->record);
  return found->is_label
             ? uslip_together(run, check_labels(run->context, data, rate, label, &stored))
             : USLIP_OK;
}

bool uslip_same_scales(const uslip_units* a, const uslip_units* b) {
  return a->system == b->system &&
         (a->system == USLIP_SCALED ||
          (a->length_scale == b->length_scale && a->field_scale == b->field_scale));
}
