/* Filling a brick. Each array is read through the halo, turned into the geometry's own components,
 * and scaled by a power of two. */
#include "sample/brick.h"

#include "base/status.h"
#include "halo/lending.h"
#include "sample/bends.h"

#include <string.h>

enum {
  CACHE_LINE = 64
};

typedef struct {
  uslip_context* context;
  const uslip_sampler* sampler;
  uslip_brick_scratch* scratch;
  int64_t block;
  const uslip_grid* grid;
  const uslip_range* window;
  int64_t nodes;
  int64_t node_bytes;
  uslip_brick* brick;
  /* From a lent domain, the window of every source is fetched beforehand, with one question. */
  uslip_field sources[USLIP_HELD_COUNT + 2];
  int source_count;
  double* fetched;
} filling;

static inline vec3 vector_at(const double* values, int64_t stride) {
  return (vec3){{values[0], values[stride], values[2 * stride]}};
}

static inline void turn(const uslip_basis* basis, double* values, int64_t stride) {
  const vec3 turned = uslip_into_basis(basis, vector_at(values, stride));
  for (int c = 0; c < 3; ++c) {
    values[c * stride] = turned.e[c];
  }
}

/* A vector, or a tensor of nine. */
static inline void turn_sample(const uslip_basis* basis, double* values, int components) {
  for (int first = 0; first < components; first += 3) {
    turn(basis, values + first, 1);
  }
  for (int column = 0; components == 9 && column < 3; ++column) {
    turn(basis, values + column, 3);
  }
}

static void turn_into_own_components(const filling* job, const uslip_range window[3],
                                     int components, double* values) {
  const uslip_axis* axes = job->grid->axes;
  vec3(*along)[USLIP_PADDED_SIDE] = job->scratch->factors;
  for (int a = 0; a < 3; ++a) {
    for (int64_t i = 0; i < uslip_range_length(window[a]); ++i) {
      along[a][i] = uslip_position_factors(job->grid->geometry, axes[a].coordinate,
                                           axes[a].values[window[a].low + i]);
    }
  }
  vec3 factors[3];
  uslip_basis basis;
  for (int64_t k = 0; k < uslip_range_length(window[2]); ++k) {
    factors[axes[2].coordinate] = along[2][k];
    for (int64_t j = 0; j < uslip_range_length(window[1]); ++j) {
      factors[axes[1].coordinate] = along[1][j];
      for (int64_t i = 0; i < uslip_range_length(window[0]); ++i, values += components) {
        if (i == 0 || axes[0].coordinate != 0) { /* the basis is the same at every radius */
          factors[axes[0].coordinate] = along[0][i];
          basis = uslip_basis_to_world(job->grid->frame,
                                       uslip_basis_from_factors(job->grid->geometry, factors));
        }
        turn_sample(&basis, values, components);
      }
    }
  }
}

static bool has_bends(const filling* job) {
  return job->sampler->held.components[USLIP_HELD_BENDS] > 0;
}

static void list_source(filling* job, const uslip_input* source, int components) {
  if (source && components > 0) {
    job->sources[job->source_count++] = (uslip_field){source, components};
  }
}

static uslip_status fetch_sources(uslip_pool* pool, filling* job) {
  const uslip_sampler* sampler = job->sampler;
  list_source(job, sampler->domain->points, 3);
  list_source(job, has_bends(job) ? NULL : sampler->domain->b, 3); /* or it is read padded */
  for (int held = 0; held < USLIP_HELD_COUNT; ++held) {
    list_source(job, sampler->sources[held], sampler->held.components[held]);
  }
  if (job->source_count == 0) {
    return USLIP_OK;
  }
  uslip_patch patch = uslip_window_patch(sampler->domain, job->block, job->window);
  return uslip_read_patches(job->context, pool, sampler->domain, job->sources, job->source_count,
                            &patch, 1, &job->fetched);
}

static const double* fetched_values(const filling* job, const uslip_input* source) {
  const double* values = job->fetched;
  for (const uslip_field* field = job->sources; field->arrays != source; ++field) {
    values += job->nodes * field->components;
  }
  return values;
}

/* Vectors and tensors come in the geometry's own components. */
static uslip_status read_source(const filling* job, const uslip_range window[3],
                                const uslip_input* source, int components, double* values) {
  if (job->fetched && window == job->window) {
    memcpy(values, fetched_values(job, source), job->nodes * components * sizeof *values);
  } else {
    USLIP_TRY(uslip_domain_read_window(job->context, job->sampler->domain, job->block, window,
                                       source, components, values));
  }
  if (components > 1 && uslip_has_own_basis(job->sampler->domain)) {
    turn_into_own_components(job, window, components, values);
  }
  return USLIP_OK;
}

/* A power of two near the largest finite value, so that dividing by it rounds nothing. It is read
 * from the exponents' bits, which unlike fmax becomes vector code. */
static double scale_of(const double* values, int64_t count) {
  int16_t largest = 1;
  for (int64_t i = 0; i < count; ++i) {
    uint64_t bits;
    memcpy(&bits, &values[i], sizeof bits);
    const int16_t exponent = (int16_t)(((bits >> 52) + 1) & 0x7ff); /* 0 unless finite */
    largest = (int16_t)(exponent > largest ? exponent : largest);
  }
  return ldexp(1, (int)uslip_clamp(largest - 1024, -1000, 1000));
}

static uslip_node* node_at(const filling* job, int64_t node) {
  return (uslip_node*)(job->brick->nodes + node * job->node_bytes);
}

/* Stores the scratch values, times a factor, from a channel on. */
static void store_channels(const filling* job, int channel, int components, double factor) {
  const double* values = job->scratch->values;
  const double scale = scale_of(values, job->nodes * components);
  const double inverse = 1 / scale;
  for (int64_t n = 0; n < job->nodes; ++n, values += components) {
    uslip_node* node = node_at(job, n);
    float* later_channels = (float*)node->rows;
    if (channel == 0) {
      node->first_channel = (float)(values[0] * inverse);
    }
    for (int c = channel == 0; c < components; ++c) {
      later_channels[channel + c - 1] = (float)(values[c] * inverse);
    }
  }
  for (int c = 0; c < components; ++c) {
    job->brick->scales[channel + c] = scale * factor;
  }
}

static void store_field(const filling* job) {
  const double* field = job->scratch->field;
  job->brick->field_scale = scale_of(field, 3 * job->nodes);
  const double inverse = 1 / job->brick->field_scale;
  for (int64_t n = 0; n < job->nodes; ++n) {
    for (int c = 0; c < 3; ++c) {
      node_at(job, n)->field[c] = field[3 * n + c] * inverse;
    }
  }
}

static uslip_status fill_field(const filling* job) {
  USLIP_TRY(read_source(job, job->window, job->sampler->domain->b, 3, job->scratch->field));
  store_field(job);
  return USLIP_OK;
}

static uslip_status fill_field_and_bends(const filling* job) {
  const uslip_surroundings around = uslip_surround(job->grid, job->window, job->scratch->padded);
  USLIP_TRY(read_source(job, around.padded, job->sampler->domain->b, 3, job->scratch->padded));
  uslip_copy_window(&around, job->scratch->field);
  store_field(job);
  uslip_find_bends(&around, 1 / job->brick->field_scale, job->brick->bends);
  return USLIP_OK;
}

/* Undoes the division by |B| in the table of the gradient. */
static void multiply_by_strength(const filling* job) {
  const double stand_in = job->sampler->strength / job->brick->field_scale;
  for (int64_t node = 0; node < job->nodes; ++node) {
    const vec3 field = vector_at(node_at(job, node)->field, 1);
    const bool is_zero = field.e[0] == 0 && field.e[1] == 0 && field.e[2] == 0;
    const double strength = is_zero ? stand_in : sqrt(vec3_dot(field, field));
    for (int i = 0; i < 9; ++i) {
      job->scratch->values[9 * node + i] *= strength;
    }
  }
}

/* Derivatives of B share the brick's unit of B, and integrals come out in their final units. */
static double factor_for(const filling* job, int held) {
  switch (held) {
  case USLIP_HELD_GRADIENT:
    return 1 / job->sampler->size;
  case USLIP_HELD_CURL:
    return 1 / job->brick->field_scale;
  case USLIP_HELD_RESISTIVITY:
    return 1;
  default:
    return job->sampler->length_unit;
  }
}

/* Through single precision, so that it is the same as from a table. */
static uslip_status make_gradient(const filling* job) {
  const uslip_sampler* sampler = job->sampler;
  uslip_brick_scratch* scratch = job->scratch;
  USLIP_TRY(sampler->make_gradient(job->context, sampler->domain, sampler->size, sampler->strength,
                                   job->block, job->window,
                                   (uslip_output){scratch->gradient, USLIP_FLOAT32}));
  for (int64_t i = 0; i < 9 * job->nodes; ++i) {
    scratch->values[i] = scratch->gradient[i];
  }
  if (uslip_has_own_basis(sampler->domain)) {
    turn_into_own_components(job, job->window, 9, scratch->values);
  }
  return USLIP_OK;
}

static uslip_status fill_held(const filling* job, int held) {
  const uslip_channels* layout = &job->sampler->held;
  const int components = layout->components[held];
  const uslip_input* source = job->sampler->sources[held];
  USLIP_TRY(source ? read_source(job, job->window, source, components, job->scratch->values)
                   : make_gradient(job));
  if (held == USLIP_HELD_GRADIENT) {
    multiply_by_strength(job);
  }
  store_channels(job, layout->channel[held], components, factor_for(job, held));
  return USLIP_OK;
}

static uslip_status fill(const filling* job) {
  const uslip_domain* domain = job->sampler->domain;
  if (domain->points) {
    USLIP_TRY(read_source(job, job->window, domain->points, 3, job->brick->points));
  }
  USLIP_TRY(has_bends(job) ? fill_field_and_bends(job) : fill_field(job));
  for (int held = 0; held < USLIP_HELD_BENDS; ++held) {
    if (job->sampler->held.components[held] > 0) {
      USLIP_TRY(fill_held(job, held));
    }
  }
  return USLIP_OK;
}

static size_t padded(size_t bytes) {
  return bytes == 0 ? 0 : (bytes + 2 * CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

static uslip_brick* new_brick(uslip_context* context, uslip_sampler* sampler, int64_t nodes) {
  const size_t used[4] = {sizeof(uslip_brick), nodes * uslip_node_bytes(&sampler->held),
                          nodes * sampler->held.components[USLIP_HELD_BENDS] * sizeof(float),
                          sampler->domain->points ? nodes * sizeof(vec3) : 0};
  size_t starts[5] = {0};
  for (int i = 0; i < 4; ++i) {
    starts[i + 1] = starts[i] + padded(used[i]);
  }
  char* memory = sampler->shelf.capacity > 0
                     ? uslip_shelf_take(context, &sampler->shelf, starts[4])
                     : uslip_store_take(context, &sampler->store, starts[4]);
  if (!memory) {
    return NULL;
  }
  memset(memory, 0, starts[4]);
  uslip_brick* brick = (uslip_brick*)memory;
  *brick = (uslip_brick){.nodes = memory + starts[1],
                         .bends = (float*)(memory + starts[2]),
                         .points = (double*)(memory + starts[3])};
  return brick;
}

uslip_status uslip_make_brick(uslip_context* context, uslip_sampler* sampler,
                              uslip_brick_scratch* scratch, int64_t block,
                              const uslip_range window[3], uslip_brick** brick) {
  *brick = new_brick(context, sampler, uslip_window_nodes(window));
  USLIP_NEED(*brick);
  filling job = {.context = context,
                 .sampler = sampler,
                 .scratch = scratch,
                 .block = block,
                 .grid = &sampler->domain->grids[block],
                 .window = window,
                 .nodes = uslip_window_nodes(window),
                 .node_bytes = uslip_node_bytes(&sampler->held),
                 .brick = *brick};
  uslip_pool pool = {0};
  uslip_status status = uslip_is_lent(sampler->domain) ? fetch_sources(&pool, &job) : USLIP_OK;
  if (status == USLIP_OK) {
    status = fill(&job);
  }
  uslip_pool_release(&pool);
  return status;
}
