#include "io/amrvac_variables.h"

#include <stdio.h>

typedef struct {
  const uslip_amrvac_header* header;
  uslip_amrvac_variables* variables;
  bool in_vector[USLIP_AMRVAC_MOST_NAMES];
} listing;

static int find_stored(const uslip_amrvac_header* header, const char* name) {
  for (int i = 0; i < header->name_count; ++i) {
    if (strcmp(header->names[i], name) == 0) {
      return i;
    }
  }
  return USLIP_NOT_STORED;
}

/* Does nothing if the name is empty or taken. */
static void add(listing* list, const char* name, int components, uslip_amrvac_recipe recipe) {
  uslip_amrvac_variables* variables = list->variables;
  bool is_free = *name;
  for (int i = 0; i < variables->count; ++i) {
    is_free = is_free && strcmp(variables->items[i].name, name) != 0;
  }
  if (is_free) {
    variables->recipes[variables->count] = recipe;
    variables->items[variables->count++] = (uslip_variable){name, components, USLIP_FLOAT64};
  }
}

/* From the variables called `stem` and then 1, 2 and 3, if the run has them. */
static void add_vector(listing* list, const char* name, const char* stem, int divisor) {
  const uslip_amrvac_header* header = list->header;
  uslip_amrvac_recipe recipe = {{USLIP_NOT_STORED, USLIP_NOT_STORED, USLIP_NOT_STORED}, divisor};
  for (int axis = 0; axis < header->directions; ++axis) {
    uslip_amrvac_name component;
    snprintf(component, sizeof component, "%s%c", stem, '1' + axis);
    const int stored = find_stored(header, component);
    if (stored == USLIP_NOT_STORED) {
      return;
    }
    recipe.components[header->axes[axis].coordinate] = stored;
  }
  for (int c = 0; c < 3; ++c) {
    if (recipe.components[c] != USLIP_NOT_STORED) {
      list->in_vector[recipe.components[c]] = true;
    }
  }
  add(list, name, 3, recipe);
}

/* The first that the run has becomes V. Of two fluids, the field moves with the charged one. */
static void add_velocity(listing* list, bool plain_momentum) {
  static const char* const conserved[][2] = {{"m", "rho"}, {"m_c", "rho_c"}};
  add_vector(list, "V", "v", USLIP_NOT_STORED);
  if (strcmp(list->header->physics, "mf") == 0) { /* magnetofriction has no density */
    add_vector(list, "V", "m", USLIP_NOT_STORED);
  }
  for (int i = 0; i < 2 && plain_momentum; ++i) {
    const int density = find_stored(list->header, conserved[i][1]);
    if (density != USLIP_NOT_STORED) {
      add_vector(list, "V", conserved[i][0], density);
    }
  }
}

/* Numbered names may be scalars too, as the tracers trc1 to trc3 are. So vectors go by name. */
static void add_others(listing* list) {
  static const char* const vectors[] = {"m", "m_c", "m_n", "j"};
  for (size_t i = 0; i < sizeof vectors / sizeof vectors[0]; ++i) {
    add_vector(list, vectors[i], vectors[i], USLIP_NOT_STORED);
  }
  for (int i = 0; i < list->header->name_count; ++i) {
    if (!list->in_vector[i] && strcmp(list->header->names[i], "Level") != 0) {
      add(list, list->header->names[i], 1, (uslip_amrvac_recipe){{i}, USLIP_NOT_STORED});
    }
  }
}

uslip_status uslip_amrvac_list_variables(uslip_context* context, uslip_pool* pool,
                                         const uslip_amrvac_header* header, bool plain_momentum,
                                         uslip_amrvac_variables* variables) {
  const int most = header->name_count + 1; /* V takes the place of a component */
  USLIP_NEED(variables->items = uslip_pool_take(context, pool, most, sizeof *variables->items));
  USLIP_NEED(variables->recipes = uslip_pool_take(context, pool, most, sizeof *variables->recipes));
  listing list = {.header = header, .variables = variables};
  add_vector(&list, "B", "b", USLIP_NOT_STORED);
  if (variables->count == 0) {
    return USLIP_REFUSE(context,
                        "This run of the physics '%s' has no magnetic field b1, b2, b3. Choose a "
                        "snapshot of a magnetised run.",
                        header->physics);
  }
  add_velocity(&list, plain_momentum);
  add_others(&list);
  variables->items[variables->count++] = (uslip_variable){"Level", 1, USLIP_FLOAT32};
  return USLIP_OK;
}
