#include "io/packing.h"

#include "io/text.h"

#include <math.h>

/* Some writers give a number as text. */
static bool read_spelt_number(const char* text, double* value) {
  const char* rest = uslip_skip_blanks(text);
  *value = NAN;
  return uslip_after_words(text, "nan") ||
         (uslip_parse_number(&rest, value) && !*uslip_skip_blanks(rest));
}

static uslip_status read_attribute(uslip_context* context, const uslip_stored_variable* variable,
                                   const char* name, int least, int most, uslip_attribute* found) {
  *found = variable->attribute(variable->source, name);
  if (found->type == USLIP_STORED_TEXT) {
    found->count = read_spelt_number(found->text, found->values) ? 1 : -1;
  }
  if (found->type != USLIP_ABSENT && (found->count < least || found->count > most)) {
    return USLIP_REFUSE(context, "The attribute %s of '%s' should be %s. Correct or remove it.",
                        name, variable->name, least == 2 ? "two numbers" : "a number");
  }
  return USLIP_OK;
}

static bool is_real(uslip_stored_type type) {
  return type == USLIP_STORED_SINGLE || type == USLIP_STORED_DOUBLE;
}

/* Classic files have no unsigned types, so an attribute marks the signed ones that are meant so. */
static double read_wrap(const uslip_stored_variable* variable) {
  const uslip_attribute mark = variable->attribute(variable->source, "_Unsigned");
  return uslip_after_words(mark.text, "true") ? variable->span : 0;
}

static double unwrap(const uslip_packing* packing, double stored) {
  return stored < 0 && packing->wrap > 0 ? stored + packing->wrap : stored;
}

/* An attribute's number as the variable would hold it, so that the two can be equal. */
static double as_stored(const uslip_stored_variable* variable, const uslip_packing* packing,
                        double value) {
  return variable->type == USLIP_STORED_SINGLE ? (float)value : unwrap(packing, value);
}

static uslip_status read_scaling(uslip_context* context, const uslip_stored_variable* variable,
                                 uslip_packing* packing) {
  uslip_attribute scale;
  uslip_attribute offset;
  USLIP_TRY(read_attribute(context, variable, "scale_factor", 1, 1, &scale));
  USLIP_TRY(read_attribute(context, variable, "add_offset", 1, 1, &offset));
  packing->scale = scale.count ? scale.values[0] : 1;
  packing->offset = offset.count ? offset.values[0] : 0;
  if (!isfinite(packing->scale + packing->offset) || packing->scale == 0) {
    return USLIP_REFUSE(context,
                        "'%s' has a scale_factor of %g and an add_offset of %g. Correct them.",
                        variable->name, packing->scale, packing->offset);
  }
  const uslip_stored_type unpacked = scale.count    ? scale.type
                                     : offset.count ? offset.type
                                                    : variable->type;
  const bool is_single = unpacked == USLIP_STORED_SINGLE && variable->type != USLIP_STORED_DOUBLE;
  packing->type = is_single ? USLIP_FLOAT32 : USLIP_FLOAT64;
  return USLIP_OK;
}

static uslip_status read_marks(uslip_context* context, const uslip_stored_variable* variable,
                               uslip_packing* packing) {
  uslip_attribute fill;
  uslip_attribute missing;
  USLIP_TRY(read_attribute(context, variable, "_FillValue", 1, 1, &fill));
  USLIP_TRY(
      read_attribute(context, variable, "missing_value", 0, USLIP_MOST_MISSING_VALUES, &missing));
  double* mark = packing->marks;
  if (fill.count) {
    *mark++ = as_stored(variable, packing, fill.values[0]);
  }
  if (!fill.count || is_real(variable->type)) {
    *mark++ = as_stored(variable, packing, variable->default_fill);
  }
  for (int n = 0; n < missing.count; ++n) {
    *mark++ = as_stored(variable, packing, missing.values[n]);
  }
  packing->mark_count = (int)(mark - packing->marks);
  return USLIP_OK;
}

/* A limit is on the stored numbers, unless it is a real and they are integers. */
static void apply_limit(const uslip_stored_variable* variable, const uslip_attribute* limit,
                        int index, int end, uslip_packing* packing) {
  if (index >= limit->count) {
    return;
  }
  if (is_real(limit->type) && !is_real(variable->type)) {
    const int stored_end = packing->scale > 0 ? end : 1 - end;
    packing->valid[stored_end] = round((limit->values[index] - packing->offset) / packing->scale);
  } else {
    packing->valid[end] = as_stored(variable, packing, limit->values[index]);
  }
}

static uslip_status read_limits(uslip_context* context, const uslip_stored_variable* variable,
                                uslip_packing* packing) {
  uslip_attribute range;
  USLIP_TRY(read_attribute(context, variable, "valid_range", 2, 2, &range));
  packing->valid[0] = -INFINITY;
  packing->valid[1] = INFINITY;
  for (int end = 0; end < 2; ++end) {
    uslip_attribute limit;
    USLIP_TRY(read_attribute(context, variable, end ? "valid_max" : "valid_min", 1, 1, &limit));
    apply_limit(variable, range.count ? &range : &limit, range.count ? end : 0, end, packing);
  }
  return USLIP_OK;
}

uslip_status uslip_read_packing(uslip_context* context, const uslip_stored_variable* variable,
                                uslip_packing* packing) {
  packing->wrap = read_wrap(variable);
  USLIP_TRY(read_scaling(context, variable, packing));
  USLIP_TRY(read_marks(context, variable, packing));
  return read_limits(context, variable, packing);
}

void uslip_unpack(const uslip_packing* packing, int64_t count, double* values) {
  const bool is_scaled = packing->scale != 1 || packing->offset != 0;
  for (int64_t i = 0; i < count; ++i) {
    const double stored = unwrap(packing, values[i]);
    bool is_missing = stored < packing->valid[0] || stored > packing->valid[1];
    for (int n = 0; n < packing->mark_count; ++n) {
      is_missing |= stored == packing->marks[n];
    }
    values[i] = is_missing ? NAN : is_scaled ? stored * packing->scale + packing->offset : stored;
  }
}
