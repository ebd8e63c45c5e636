#include "support/survey.h"

#include "geometry/coordinates.h"
#include "support/check.h"

static void* take(survey* run, int64_t count, size_t item_size) {
  void* memory = uslip_pool_take(&run->context, &run->pool, count, item_size);
  check_that(memory, "%s", run->context.message);
  return memory;
}

survey* survey_new(uslip_scheme scheme) {
  survey* run = calloc(1, sizeof *run);
  check_that(run, "out of memory");
  run->physics = uslip_default_slippage_options();
  run->physics.scheme = scheme;
  run->last_quantity = USLIP_SIGMA_ALPHA_MAGNITUDE;
  return run;
}

void survey_free(survey* run) {
  uslip_pool_release(&run->pool);
  free(run);
}

static double node_value(const survey_axis* axis, int64_t index) {
  const double share = axis->count > 1 ? (double)index / (double)(axis->count - 1) : 0;
  const double even = axis->first + (axis->last - axis->first) * share;
  return axis->stretch ? axis->stretch(even) : even;
}

static int coordinate_along(const survey_mesh* mesh, int a) {
  return mesh->order[0] + mesh->order[1] + mesh->order[2] == 0 ? a : mesh->order[a];
}

static vec3* make_places(survey* run, const survey_mesh* mesh, bool centres, int64_t* count) {
  uslip_lattice lattice = {.geometry = mesh->geometry};
  for (int a = 0; a < 3; ++a) {
    const survey_axis* axis = &mesh->axes[lattice.coordinate[a] = coordinate_along(mesh, a)];
    const bool between = centres && axis->count > 1;
    double* values = take(run, lattice.size[a] = axis->count - between, sizeof(double));
    for (int64_t i = 0; i < lattice.size[a]; ++i) {
      values[i] = (node_value(axis, i) + node_value(axis, i + between)) / 2;
    }
    lattice.values[a] = values;
  }
  *count = lattice.size[0] * lattice.size[1] * lattice.size[2];
  vec3* places = take(run, *count, sizeof *places);
  check_ok(&run->context,
           uslip_lattice_points(&run->context, &lattice, (uslip_output){places, USLIP_FLOAT64}));
  for (int64_t n = 0; n < *count && mesh->warp; ++n) {
    places[n] = mesh->warp(places[n]);
  }
  return places;
}

uslip_input survey_sample(survey* run, int64_t block, vector_field field, int components) {
  const uslip_output array = {take(run, run->samples[block], components * sizeof(double)),
                              run->type};
  for (int64_t n = 0; n < run->samples[block]; ++n) {
    const vec3 value = field(run->places[block][n]);
    for (int c = 0; c < components; ++c) {
      uslip_set(array, n * components + c, value.e[c]);
    }
  }
  return uslip_as_input(array);
}

/* Results start out enormous, so that a sample left unwritten shows. */
static void add_results(survey* run, int64_t block) {
  for (int quantity = 0; quantity <= run->last_quantity; ++quantity) {
    const size_t bytes = uslip_quantity_components((uslip_quantity)quantity) *
                         uslip_type_size(run->type) * run->samples[block];
    run->arrays[block].results[quantity] =
        (uslip_output){memset(take(run, 1, bytes), 0x7e, bytes), run->type};
  }
}

void survey_add(survey* run, survey_mesh mesh, vector_field b) {
  const int64_t index = run->count++;
  check_that(index < SURVEY_MOST_BLOCKS, "too many blocks");
  uslip_block* block = &run->blocks[index];
  run->places[index] = make_places(run, &mesh, run->grid.cell_centred, &run->samples[index]);
  for (int a = 0; a < 3; ++a) {
    const survey_axis* axis = &mesh.axes[coordinate_along(&mesh, a)];
    double* values = take(run, block->size[a] = axis->count, sizeof(double));
    for (int64_t i = 0; i < axis->count; ++i) {
      values[i] = node_value(axis, i);
    }
    block->axes[a] = values;
  }
  if (mesh.geometry != USLIP_CARTESIAN || mesh.warp || mesh.order[0] + mesh.order[1] > 0) {
    int64_t nodes = 0;
    block->points.data =
        run->grid.cell_centred ? make_places(run, &mesh, false, &nodes) : run->places[index];
  }
  block->b = survey_sample(run, index, b, 3);
  add_results(run, index);
}

survey_mesh survey_part(survey_mesh mesh, const int parts[3], int part) {
  for (int c = 0; c < 3; part /= parts[c++]) {
    survey_axis* axis = &mesh.axes[c];
    const double width = (axis->last - axis->first) / parts[c];
    axis->count = (axis->count - 1) / parts[c] + 1;
    axis->first += width * (part % parts[c]);
    axis->last = axis->first + width;
  }
  return mesh;
}

void survey_add_cut(survey* run, survey_mesh mesh, const int parts[3], vector_field b) {
  for (int part = 0; part < parts[0] * parts[1] * parts[2]; ++part) {
    survey_add(run, survey_part(mesh, parts, part), b);
  }
}

int64_t survey_mask(survey* run, int64_t block, bool (*is_masked)(vec3)) {
  uint8_t* mask = take(run, run->samples[block], 1);
  const uslip_output b = {(void*)run->blocks[block].b.data, run->type};
  int64_t count = 0;
  for (int64_t n = 0; n < run->samples[block]; ++n) {
    mask[n] = is_masked(run->places[block][n]);
    if (mask[n]) {
      vec3_set(b, n, (vec3){{-999, 0, (double)n}});
      ++count;
    }
  }
  run->masks[block] = mask;
  return count;
}

uslip_status survey_try(survey* run) {
  uslip_domain* domain = NULL;
  uslip_status status = uslip_domain_create_masked(&run->context, run->blocks, run->masks,
                                                   run->count, &run->grid, &domain);
  if (status == USLIP_OK) {
    run->summary = uslip_domain_summarise(domain);
    status = run->wants_causes ? uslip_compute_slippage_with_causes(
                                     &run->context, domain, &run->physics, run->arrays, run->causes)
                               : uslip_compute_slippage(&run->context, domain, &run->physics,
                                                        run->arrays, &run->undefined);
  }
  uslip_domain_destroy(domain);
  return status;
}

uslip_status survey_job(uslip_context* context, void* data) {
  survey* run = data;
  run->context = *context;
  const uslip_status status = survey_try(run);
  *context = run->context;
  return status;
}

void survey_compute(survey* run) {
  check_ok(&run->context, survey_try(run));
}

vec3 survey_value(const survey* run, int64_t block, int quantity, int64_t sample) {
  const uslip_input array = uslip_as_input(run->arrays[block].results[quantity]);
  return uslip_quantity_components((uslip_quantity)quantity) == 3
             ? vec3_get(array, sample)
             : (vec3){{uslip_get(array, sample), 0, 0}};
}

static double larger(double a, double b) {
  return isnan(a) || a > b ? a : b;
}

survey_error survey_compare(const survey* run, int quantity, vector_field exact) {
  double worst = 0, largest = 0, squared_error = 0, squared = 0;
  for (int64_t block = 0; block < run->count; ++block) {
    for (int64_t n = 0; n < run->samples[block]; ++n) {
      const vec3 expected = exact(run->places[block][n]);
      if (!isnan(expected.e[0])) {
        const double error =
            vec3_length(vec3_subtract(survey_value(run, block, quantity, n), expected));
        worst = larger(worst, error);
        largest = fmax(largest, vec3_length(expected));
        squared_error += error * error;
        squared += vec3_dot(expected, expected);
      }
    }
  }
  return (survey_error){worst / largest, sqrt(squared_error / squared), worst};
}

typedef struct {
  int64_t key;
  vec3 value;
} keyed_value;

/* The odd offset keeps round coordinates away from the edges of the bins. */
static int64_t key_of(vec3 place) {
  int64_t key = 0;
  for (int c = 0; c < 3; ++c) {
    key = key * 2000003 + (int64_t)floor(place.e[c] * 16384 + 0.3137);
  }
  return key;
}

static int by_key(const void* a, const void* b) {
  const int64_t first = ((const keyed_value*)a)->key;
  const int64_t second = ((const keyed_value*)b)->key;
  return (first > second) - (first < second);
}

double survey_difference(const survey* run, const survey* reference, int quantity) {
  int64_t count = 0;
  for (int64_t block = 0; block < reference->count; ++block) {
    count += reference->samples[block];
  }
  keyed_value* table = calloc(count + 1, sizeof *table);
  check_that(table, "out of memory");
  for (int64_t block = 0, next = 0; block < reference->count; ++block) {
    for (int64_t n = 0; n < reference->samples[block]; ++n) {
      table[next++] = (keyed_value){key_of(reference->places[block][n]),
                                    survey_value(reference, block, quantity, n)};
    }
  }
  qsort(table, count, sizeof *table, by_key);
  double worst = 0;
  for (int64_t block = 0; block < run->count; ++block) {
    for (int64_t n = 0; n < run->samples[block]; ++n) {
      const keyed_value own = {key_of(run->places[block][n]),
                               survey_value(run, block, quantity, n)};
      const keyed_value* match = bsearch(&own, table, count, sizeof own, by_key);
      worst = larger(worst, match ? vec3_length(vec3_subtract(own.value, match->value)) : NAN);
    }
  }
  free(table);
  return worst;
}
