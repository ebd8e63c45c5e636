#include "io/netcdf_packing.h"

#include "io/text.h"

#include <math.h>
#include <netcdf.h>

typedef struct {
  uslip_context* context;
  int file;
  int id;
  nc_type type;
  char name[NC_MAX_NAME + 1];
} variable_facts;

/* An attribute that is absent has no values. */
typedef struct {
  nc_type type;
  int count;
  double values[USLIP_MOST_MISSING_VALUES];
} attribute;

void uslip_netcdf_attribute_text(int file, int variable, const char* name, char* text,
                                 size_t room) {
  nc_type type = NC_NAT;
  size_t length = 0;
  char* string = NULL;
  memset(text, 0, room);
  nc_inq_att(file, variable, name, &type, &length);
  if (type == NC_CHAR && length < room) {
    nc_get_att_text(file, variable, name, text);
  } else if (type == NC_STRING && length == 1 &&
             nc_get_att_string(file, variable, name, &string) == NC_NOERR) {
    if (string && strlen(string) < room) {
      memcpy(text, string, strlen(string) + 1);
    }
    nc_free_string(1, &string);
  }
}

/* Some writers give a number as text. */
static bool read_spelt_number(const variable_facts* variable, const char* name, double* value) {
  char text[64];
  uslip_netcdf_attribute_text(variable->file, variable->id, name, text, sizeof text);
  const char* rest = uslip_skip_blanks(text);
  *value = NAN;
  return uslip_after_words(text, "nan") ||
         (uslip_parse_number(&rest, value) && !*uslip_skip_blanks(rest));
}

static uslip_status read_attribute(const variable_facts* variable, const char* name, size_t least,
                                   size_t most, attribute* found) {
  size_t count = 0;
  *found = (attribute){0};
  if (nc_inq_att(variable->file, variable->id, name, &found->type, &count) != NC_NOERR) {
    return USLIP_OK;
  }
  const bool is_text = found->type == NC_CHAR || found->type == NC_STRING;
  count = is_text ? 1 : count;
  if (count < least || count > most ||
      !(is_text ? read_spelt_number(variable, name, found->values)
                : nc_get_att_double(variable->file, variable->id, name, found->values) == 0)) {
    return USLIP_REFUSE(variable->context,
                        "The attribute %s of '%s' should be %s. Correct or remove it.", name,
                        variable->name, least == 2 ? "two numbers" : "a number");
  }
  found->count = (int)count;
  return USLIP_OK;
}

static bool is_real(nc_type type) {
  return type == NC_FLOAT || type == NC_DOUBLE;
}

/* What the library leaves where nothing was written. Bytes are too few to spare one. */
static double default_fill(nc_type type) {
  static const double fills[] = {[NC_BYTE] = NAN,
                                 [NC_UBYTE] = NAN,
                                 [NC_SHORT] = NC_FILL_SHORT,
                                 [NC_USHORT] = NC_FILL_USHORT,
                                 [NC_INT] = NC_FILL_INT,
                                 [NC_UINT] = NC_FILL_UINT,
                                 [NC_INT64] = (double)NC_FILL_INT64,
                                 [NC_UINT64] = (double)NC_FILL_UINT64,
                                 [NC_FLOAT] = NC_FILL_FLOAT,
                                 [NC_DOUBLE] = NC_FILL_DOUBLE};
  return fills[type];
}

/* Classic files have no unsigned types, so an attribute marks the signed ones that are meant so. */
static double read_wrap(const variable_facts* variable) {
  static const double wraps[NC_STRING] = {
      [NC_BYTE] = 0x1p8, [NC_SHORT] = 0x1p16, [NC_INT] = 0x1p32, [NC_INT64] = 0x1p64};
  char text[16];
  uslip_netcdf_attribute_text(variable->file, variable->id, "_Unsigned", text, sizeof text);
  return uslip_after_words(text, "true") ? wraps[variable->type] : 0;
}

static double unwrap(const uslip_netcdf_packing* packing, double stored) {
  return stored < 0 && packing->wrap > 0 ? stored + packing->wrap : stored;
}

/* An attribute's number as the variable would hold it, so that the two can be equal. */
static double as_stored(const variable_facts* variable, const uslip_netcdf_packing* packing,
                        double value) {
  return variable->type == NC_FLOAT ? (float)value : unwrap(packing, value);
}

static uslip_status read_scaling(const variable_facts* variable, uslip_netcdf_packing* packing) {
  attribute scale;
  attribute offset;
  USLIP_TRY(read_attribute(variable, "scale_factor", 1, 1, &scale));
  USLIP_TRY(read_attribute(variable, "add_offset", 1, 1, &offset));
  packing->scale = scale.count ? scale.values[0] : 1;
  packing->offset = offset.count ? offset.values[0] : 0;
  if (!isfinite(packing->scale + packing->offset) || packing->scale == 0) {
    return USLIP_REFUSE(variable->context,
                        "'%s' has a scale_factor of %g and an add_offset of %g. Correct them.",
                        variable->name, packing->scale, packing->offset);
  }
  const nc_type unpacked = scale.count ? scale.type : offset.count ? offset.type : variable->type;
  const bool is_single = unpacked == NC_FLOAT && variable->type != NC_DOUBLE;
  packing->type = is_single ? USLIP_FLOAT32 : USLIP_FLOAT64;
  return USLIP_OK;
}

static uslip_status read_marks(const variable_facts* variable, uslip_netcdf_packing* packing) {
  attribute fill;
  attribute missing;
  USLIP_TRY(read_attribute(variable, "_FillValue", 1, 1, &fill));
  USLIP_TRY(read_attribute(variable, "missing_value", 0, USLIP_MOST_MISSING_VALUES, &missing));
  double* mark = packing->marks;
  if (fill.count) {
    *mark++ = as_stored(variable, packing, fill.values[0]);
  }
  if (!fill.count || is_real(variable->type)) {
    *mark++ = as_stored(variable, packing, default_fill(variable->type));
  }
  for (int n = 0; n < missing.count; ++n) {
    *mark++ = as_stored(variable, packing, missing.values[n]);
  }
  packing->mark_count = (int)(mark - packing->marks);
  return USLIP_OK;
}

/* A limit is on the stored numbers, unless it is a real and they are integers. */
static void apply_limit(const variable_facts* variable, const attribute* limit, int index, int end,
                        uslip_netcdf_packing* packing) {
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

static uslip_status read_limits(const variable_facts* variable, uslip_netcdf_packing* packing) {
  attribute range;
  USLIP_TRY(read_attribute(variable, "valid_range", 2, 2, &range));
  packing->valid[0] = -INFINITY;
  packing->valid[1] = INFINITY;
  for (int end = 0; end < 2; ++end) {
    attribute limit;
    USLIP_TRY(read_attribute(variable, end ? "valid_max" : "valid_min", 1, 1, &limit));
    apply_limit(variable, range.count ? &range : &limit, range.count ? end : 0, end, packing);
  }
  return USLIP_OK;
}

uslip_status uslip_netcdf_read_packing(uslip_context* context, int file, int variable,
                                       uslip_netcdf_packing* packing) {
  variable_facts facts = {.context = context, .file = file, .id = variable};
  nc_inq_var(file, variable, facts.name, &facts.type, NULL, NULL, NULL);
  packing->wrap = read_wrap(&facts);
  USLIP_TRY(read_scaling(&facts, packing));
  USLIP_TRY(read_marks(&facts, packing));
  return read_limits(&facts, packing);
}

void uslip_netcdf_unpack(const uslip_netcdf_packing* packing, int64_t count, double* values) {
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
