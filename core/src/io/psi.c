/* The fields of Predictive Science's MAS, POT3D and MapFL. Each component of each quantity has a
 * file of its own, and only the file's name says which it is: br002.h5, or bt_pfss.h5. */
#include "base/system.h"
#include "io/psi_mesh.h"
#include "io/staggered_curl.h"

#include <stdio.h>

typedef struct {
  const char* name;
  const char* components[3]; /* their words in the files' names; null for a scalar */
} quantity;

static const quantity quantities[] = {{"B", {"br", "bt", "bp"}},
                                      {"V", {"vr", "vt", "vp"}},
                                      {"J", {"jr", "jt", "jp"}},
                                      {"rho", {NULL}},
                                      {"p", {NULL}},
                                      {"t", {NULL}},
                                      {"te", {NULL}},
                                      {"tp", {NULL}},
                                      {"ep", {NULL}},
                                      {"em", {NULL}},
                                      {"zp", {NULL}},
                                      {"zm", {NULL}},
                                      {"heat", {NULL}}};

enum {
  QUANTITY_COUNT = sizeof quantities / sizeof quantities[0],
  MOST_VARIABLES = QUANTITY_COUNT + 1
};

typedef struct {
  const char* word; /* the "br", "bt" or "bp" within the snapshot's path */
  int named;        /* the component that it stands for */
  uslip_psi_file files[QUANTITY_COUNT][3];
  uslip_lattice nodes;
  uslip_variable variables[MOST_VARIABLES];
  uslip_psi_file* sources[MOST_VARIABLES]; /* null for the curl */
} psi_run;

static bool is_letter(char character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

/* Null if the file's name has no such word. */
static const char* component_word(const char* path) {
  const char* name = uslip_base_name(path);
  for (const char* at = strchr(name, 'b'); at; at = strchr(at + 1, 'b')) {
    if ((at == name || !is_letter(at[-1])) && at[1] && strchr("rtp", at[1]) && !is_letter(at[2])) {
      return at;
    }
  }
  return NULL;
}

static bool recognises(uslip_context* context, uslip_snapshot* snapshot) {
  (void)context;
  return component_word(snapshot->path) && uslip_psi_may_have_rank(snapshot->path, 3);
}

static int component_count(int index) {
  return quantities[index].components[0] ? 3 : 1;
}

static void find_path(const uslip_snapshot* snapshot, int index, int component,
                      char path[USLIP_PATH_SIZE]) {
  const char* word = ((const psi_run*)snapshot->state)->word;
  const char* other = quantities[index].components[component];
  snprintf(path, USLIP_PATH_SIZE, "%.*s%s%s", (int)(word - snapshot->path), snapshot->path,
           other ? other : quantities[index].name, word + 2);
}

static uslip_status open_component(uslip_context* context, uslip_snapshot* snapshot, int index,
                                   int component) {
  psi_run* run = snapshot->state;
  uslip_psi_file* file = &run->files[index][component];
  const uslip_psi_file* named = &run->files[0][run->named];
  char path[USLIP_PATH_SIZE];
  find_path(snapshot, index, component, path);
  uslip_status status = uslip_psi_open(context, &snapshot->pool, path, 3, file);
  if (status == USLIP_OK) {
    status = uslip_psi_check_reach(context, file, named);
  }
  if (status == USLIP_BAD_FILE && file != named) {
    uslip_set_message(context, "%s needs '%s' beside it. %s", quantities[index].name,
                      uslip_base_name(path), context->message);
  }
  return status;
}

static void list_variable(uslip_snapshot* snapshot, uslip_variable variable,
                          uslip_psi_file* source) {
  psi_run* run = snapshot->state;
  run->sources[snapshot->contents.variable_count] = source;
  run->variables[snapshot->contents.variable_count++] = variable;
}

static void list_quantity(uslip_snapshot* snapshot, int index) {
  psi_run* run = snapshot->state;
  uslip_psi_file* files = run->files[index];
  uslip_variable variable = {quantities[index].name, component_count(index), USLIP_FLOAT32};
  for (int c = 0; c < variable.components; ++c) {
    variable.type = files[c].data.type == USLIP_STORED_DOUBLE ? USLIP_FLOAT64 : variable.type;
  }
  list_variable(snapshot, variable, files);
}

static uslip_status open_field(uslip_context* context, uslip_snapshot* snapshot) {
  psi_run* run = snapshot->state;
  run->named = run->word[1] == 'r' ? 0 : run->word[1] == 't' ? 1 : 2;
  for (int c = run->named; c < run->named + 3; ++c) {
    USLIP_TRY(open_component(context, snapshot, 0, c % 3));
  }
  USLIP_TRY(uslip_psi_find_nodes(context, &snapshot->pool, run->files[0], &run->nodes));
  list_quantity(snapshot, 0);
  if (uslip_psi_is_staggered(run->files[0], &run->nodes)) {
    list_variable(snapshot, (uslip_variable){"StaggeredCurlB", 3, run->variables[0].type}, NULL);
  }
  return USLIP_OK;
}

static uslip_status open_companion(uslip_context* context, uslip_snapshot* snapshot, int index) {
  bool is_present = false;
  for (int c = 0; c < component_count(index); ++c) {
    char path[USLIP_PATH_SIZE];
    find_path(snapshot, index, c, path);
    is_present |= uslip_system_file_exists(path);
  }
  if (!is_present) {
    return USLIP_OK;
  }
  for (int c = 0; c < component_count(index); ++c) {
    USLIP_TRY(open_component(context, snapshot, index, c));
  }
  list_quantity(snapshot, index);
  return USLIP_OK;
}

/* B is of use without the others, so a fault in their files is only a warning. */
static uslip_status open_companions(uslip_context* context, uslip_snapshot* snapshot) {
  char left_out[64] = "";
  for (int index = 1; index < QUANTITY_COUNT; ++index) {
    const uslip_status status = open_companion(context, snapshot, index);
    if (status == USLIP_BAD_FILE) {
      const size_t used = strlen(left_out);
      snprintf(left_out + used, sizeof left_out - used, "%s%s", used ? ", " : "",
               quantities[index].name);
      uslip_set_message(context, "The reader leaves out %s. %s", left_out, context->message);
      uslip_snapshot_warn(context, snapshot);
    } else {
      USLIP_TRY(status);
    }
  }
  return USLIP_OK;
}

static uslip_status open_snapshot(uslip_context* context, uslip_snapshot* snapshot) {
  psi_run* run = uslip_pool_take_zeroed(context, &snapshot->pool, 1, sizeof *run);
  USLIP_NEED(run);
  snapshot->state = run;
  run->word = component_word(snapshot->path);
  if (!run->word) {
    return USLIP_REFUSE(context, "The name does not say which component of B this is. Open the "
                                 "file of br, bt or bp, such as br002.h5.");
  }
  snapshot->contents.blocks = &run->nodes;
  snapshot->contents.block_count = 1;
  snapshot->contents.variables = run->variables;
  USLIP_TRY(open_field(context, snapshot));
  return open_companions(context, snapshot);
}

static void close_snapshot(uslip_snapshot* snapshot) {
  psi_run* run = snapshot->state;
  for (int index = 0; run && index < QUANTITY_COUNT; ++index) {
    for (int c = 0; c < 3; ++c) {
      uslip_psi_close(&run->files[index][c]);
    }
  }
}

static uslip_status read_values(uslip_context* context, psi_run* run,
                                const uslip_window_request* request) {
  uslip_psi_file* files = run->sources[request->variable];
  if (!files) {
    uslip_staggered_mesh mesh;
    USLIP_TRY(uslip_psi_stagger(context, request->scratch, run->files[0], &run->nodes, &mesh));
    return uslip_read_staggered_curl(context, &mesh, request);
  }
  const int count = run->variables[request->variable].components;
  uslip_component components[3];
  for (int c = 0; c < count; ++c) {
    components[c] = (uslip_component){uslip_psi_read_plane, &files[c], {0}};
    /* Extrapolating a scalar could make a density negative. */
    USLIP_TRY(uslip_aim_at_lattice(context, request->scratch, files[c].scales, &run->nodes,
                                   count == 3, &components[c]));
  }
  return uslip_resample(context, request->scratch, components, count, &request->window,
                        request->values);
}

static uslip_status read_variable(uslip_context* context, uslip_snapshot* snapshot,
                                  const uslip_window_request* request) {
  psi_run* run = snapshot->state;
  const uslip_status status = read_values(context, run, request);
  if (status == USLIP_BAD_FILE) {
    uslip_set_message(context, "One of the files of %s cannot be read. %s",
                      run->variables[request->variable].name, context->message);
  }
  return status;
}

const uslip_format_reader uslip_psi_reader = {.open = open_snapshot,
                                              .read = read_variable,
                                              .close = close_snapshot,
                                              .recognises = recognises};
