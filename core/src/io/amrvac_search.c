#include "io/amrvac_search.h"

#include "io/calendar.h"

typedef struct {
  uslip_context* context;
  uslip_snapshot* snapshot;
  const char* folder; /* ends in a slash */
  uslip_status status;
  int matches;
  bool disagree;
  uslip_amrvac_parameters found;
} search;

static bool ends_like(const char* name, const char* pattern) {
  const size_t length = strlen(name);
  return length > strlen(pattern) && uslip_starts_like(name + length - strlen(pattern), pattern);
}

/* AMRVAC makes datanew0001.dat from data0001.dat by adding the backgrounds. */
static bool is_converted(const char* name, const char* base_name) {
  return ends_like(name, "new9999.dat") && strlen(name) != strlen(base_name) + strlen("9999.dat");
}

static bool names_series(const char* name, const char* base_name) {
  return strncmp(name, base_name, strlen(base_name)) == 0 &&
         uslip_starts_like(name + strlen(base_name),
                           is_converted(name, base_name) ? "new9999." : "9999.");
}

static bool are_alike(const uslip_amrvac_parameters* a, const uslip_amrvac_parameters* b) {
  bool alike = a->splits_field == b->splits_field && a->splits_density == b->splits_density &&
               a->relativistic == b->relativistic;
  for (int axis = 0; axis < 3; ++axis) {
    const uslip_stretch first = a->stretch[axis];
    const uslip_stretch second = b->stretch[axis];
    alike = alike && first.kind == second.kind && first.ratio == second.ratio &&
            first.blocks == second.blocks;
  }
  return alike;
}

/* A file that nobody named is passed over if it cannot be read. */
static uslip_status consider(search* state, const char* name) {
  uslip_pool* pool = &state->snapshot->pool;
  const char* path = uslip_path_ending_in(state->context, pool, state->folder,
                                          state->folder + strlen(state->folder), name);
  USLIP_NEED(path);
  uslip_amrvac_parameters parameters;
  const uslip_status status = uslip_amrvac_read_parameters(state->context, pool, path, &parameters);
  if (status == USLIP_OK &&
      names_series(uslip_base_name(state->snapshot->path), parameters.base_name)) {
    state->disagree |= state->matches++ > 0 && !are_alike(&state->found, &parameters);
    state->found = parameters;
  }
  return status == USLIP_BAD_FILE ? USLIP_OK : status;
}

static bool visit(void* data, const char* name) {
  search* state = data;
  state->status = ends_like(name, ".par") ? consider(state, name) : USLIP_OK;
  return state->status == USLIP_OK;
}

/* Runs often write into a folder below the one in which they are started. */
static uslip_status seek(uslip_context* context, uslip_snapshot* snapshot,
                         uslip_amrvac_parameters* parameters) {
  static const char* const folders[] = {"./", "../"};
  search state = {.context = context, .snapshot = snapshot};
  for (int i = 0; i < 2; ++i) {
    state.folder = uslip_path_ending_in(context, &snapshot->pool, snapshot->path,
                                        uslip_base_name(snapshot->path), folders[i]);
    USLIP_NEED(state.folder);
    uslip_system_visit_folder(state.folder, visit, &state);
    USLIP_TRY(state.status);
  }
  if (state.matches > 0 && !state.disagree) {
    *parameters = state.found;
    return USLIP_OK;
  }
  uslip_set_message(context,
                    "A snapshot does not record whether its mesh is stretched, or whether B lacks "
                    "a background field, and %s. It is read as unstretched and whole. Set "
                    "ParameterFile to the run's .par file, or to None to confirm that.",
                    state.disagree ? "the parameter files that name it disagree"
                                   : "no parameter file was found for it");
  uslip_snapshot_warn(context, snapshot);
  return USLIP_OK;
}

static uslip_status read_named(uslip_context* context, uslip_pool* pool, const char* path,
                               uslip_amrvac_parameters* parameters) {
  const uslip_status status = uslip_amrvac_read_parameters(context, pool, path, parameters);
  if (status == USLIP_BAD_FILE) {
    uslip_set_message(context, "Check its ParameterFile, '%s'. %s", path, context->message);
  }
  return status;
}

uslip_status uslip_amrvac_find_parameters(uslip_context* context, uslip_snapshot* snapshot,
                                          uslip_amrvac_parameters* parameters) {
  *parameters = (uslip_amrvac_parameters){.base_name = ""};
  const char* path = uslip_text_setting(snapshot, "ParameterFile");
  if (strcmp(path, "None") != 0) {
    USLIP_TRY(*path ? read_named(context, &snapshot->pool, path, parameters)
                    : seek(context, snapshot, parameters));
  }
  if (is_converted(uslip_base_name(snapshot->path), parameters->base_name)) {
    parameters->splits_field = parameters->splits_density = false;
  }
  return USLIP_OK;
}
