#include "io/lare3d_log.h"

#include "base/vector.h"
#include "io/text.h"

enum {
  LENGTH,
  SPEED
};

static const struct {
  const char* label;
  const char* name;
} entries[] = {
    [LENGTH] = {"normalising L =", "NormalisingL"},
    [SPEED] = {"normalising speed =", "NormalisingSpeed"},
    {"normalising B =", "NormalisingB"},
    {"normalising density =", "NormalisingDensity"},
    {"normalising time =", "NormalisingTime"},
    {"normalising temperature =", "NormalisingTemperature"},
    {"eta_background =", "EtaBackground"},
    {"eta0 =", "Eta0"},
    {"j_max =", "JMax"},
};

enum {
  ENTRY_COUNT = sizeof entries / sizeof entries[0]
};

/* A restart appends to the log, so later lines replace earlier ones. */
static uslip_status parse(uslip_context* context, uslip_text* text, double* values) {
  for (const char* line; (line = uslip_text_next_line(text));) {
    for (int i = 0; i < ENTRY_COUNT; ++i) {
      const char* rest = uslip_after_words(line, entries[i].label);
      if (rest && !(uslip_parse_number(&rest, &values[i]) && !*rest && isfinite(values[i]))) {
        return USLIP_REFUSE(context,
                            "Line %" PRId64 ", '%.80s', should end in one number, with a point "
                            "for decimals. Correct it.",
                            text->line_number, uslip_skip_blanks(line));
      }
    }
  }
  return USLIP_OK;
}

static uslip_status load(uslip_context* context, uslip_snapshot* snapshot, const char* path) {
  double values[ENTRY_COUNT];
  for (int i = 0; i < ENTRY_COUNT; ++i) {
    values[i] = NAN;
  }
  uslip_text text;
  USLIP_TRY(uslip_text_load_path(context, &snapshot->pool, path, &text));
  USLIP_TRY(parse(context, &text, values));
  uslip_constant* constants =
      uslip_pool_take(context, &snapshot->pool, ENTRY_COUNT + 1, sizeof *constants);
  USLIP_NEED(constants);
  int count = 0;
  for (int i = 0; i < ENTRY_COUNT; ++i) {
    if (!isnan(values[i])) {
      constants[count++] = (uslip_constant){entries[i].name, values[i]};
    }
  }
  if (count == 0) {
    return USLIP_REFUSE(context, "It has no line such as 'normalising L = 1.0'. Use the log that "
                                 "Lare3d wrote.");
  }
  const double resistivity = 4e-7 * USLIP_PI * values[LENGTH] * values[SPEED];
  if (!isnan(resistivity)) {
    constants[count++] = (uslip_constant){"NormalisingResistivity", resistivity};
  }
  snapshot->contents.constants = constants;
  snapshot->contents.constant_count = count;
  return USLIP_OK;
}

uslip_status uslip_lare3d_read_log(uslip_context* context, uslip_snapshot* snapshot,
                                   const char* name) {
  const char* path = uslip_path_ending_in(context, &snapshot->pool, snapshot->path,
                                          uslip_base_name(snapshot->path), name);
  USLIP_NEED(path);
  const uslip_status status =
      uslip_system_file_exists(path) ? load(context, snapshot, path) : USLIP_OK;
  if (status != USLIP_BAD_FILE) {
    return status;
  }
  uslip_set_message(context, "The normalisation in %s is left out. %s", name, context->message);
  uslip_snapshot_warn(context, snapshot);
  return USLIP_OK;
}
