#include "trace/brick.h"

#include "base/status.h"

#include <sched.h>
#include <string.h>

enum {
  CACHE_LINE = 64
};

struct uslip_brick_scratch {
  double values[9 * USLIP_MOST_BRICK_NODES];
  double alpha[USLIP_MOST_BRICK_NODES];
  vec3 factors[3][USLIP_BRICK_CELLS + 1]; /* of position, along each direction of storage */
  uslip_basis bases[USLIP_MOST_BRICK_NODES];
};

typedef struct {
  uslip_context* context;
  const uslip_tracer* tracer;
  struct uslip_brick_scratch* scratch;
  int64_t block;
  uslip_range window[3];
  int64_t nodes;
  bool turns; /* the geometry's components are not Cartesian */
  uslip_brick* brick;
} filling;

uslip_status uslip_reader_create(uslip_context* context, uslip_pool* pool, uslip_tracer* tracer,
                                 uslip_reader* reader) {
  *reader = (uslip_reader){.tracer = tracer, .context = context};
  reader->scratch = uslip_pool_take(context, pool, 1, sizeof *reader->scratch);
  USLIP_NEED(reader->scratch);
  return USLIP_OK;
}

static size_t padded(size_t bytes) {
  return bytes == 0 ? 0 : (bytes + 2 * CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

static uslip_brick* new_brick(uslip_context* context, uslip_tracer* tracer, int64_t nodes) {
  const size_t vectors = nodes * sizeof(vec3);
  const size_t used[4] = {sizeof(uslip_brick), vectors,
                          nodes * tracer->layout.channels * sizeof(float),
                          tracer->sources.points ? vectors : 0};
  size_t starts[5] = {0};
  for (int i = 0; i < 4; ++i) {
    starts[i + 1] = starts[i] + padded(used[i]);
  }
  char* memory = uslip_store_take(context, &tracer->store, starts[4]);
  if (!memory) {
    return NULL;
  }
  for (int i = 0; i < 4; ++i) {
    memset(memory + starts[i] + used[i], 0, padded(used[i]) - used[i]);
  }
  uslip_brick* brick = (uslip_brick*)memory;
  *brick = (uslip_brick){.field = (double*)(memory + starts[1]),
                         .channels = (float*)(memory + starts[2]),
                         .points = (double*)(memory + starts[3])};
  return brick;
}

static uslip_status read_source(const filling* job, const uslip_input* source, int components,
                                double* values) {
  return uslip_domain_read_window(job->context, job->tracer->domain, job->block, job->window,
                                  source, components, values);
}

static void find_bases(const filling* job) {
  const uslip_grid* grid = &job->tracer->domain->grids[job->block];
  const uslip_axis* axes = grid->axes;
  vec3(*along)[USLIP_BRICK_CELLS + 1] = job->scratch->factors;
  for (int a = 0; a < 3; ++a) {
    for (int64_t i = 0; i < uslip_range_length(job->window[a]); ++i) {
      along[a][i] = uslip_position_factors(grid->geometry, axes[a].coordinate,
                                           axes[a].values[job->window[a].low + i]);
    }
  }
  uslip_basis* basis = job->scratch->bases;
  vec3 factors[3];
  for (int64_t k = 0; k < uslip_range_length(job->window[2]); ++k) {
    factors[axes[2].coordinate] = along[2][k];
    for (int64_t j = 0; j < uslip_range_length(job->window[1]); ++j) {
      factors[axes[1].coordinate] = along[1][j];
      for (int64_t i = 0; i < uslip_range_length(job->window[0]); ++i) {
        factors[axes[0].coordinate] = along[0][i];
        *basis++ = uslip_basis_from_factors(grid->geometry, factors);
      }
    }
  }
}

static inline vec3 vector_at(const double* values, int64_t stride) {
  return (vec3){{values[0], values[stride], values[2 * stride]}};
}

static inline void turn(const uslip_basis* basis, double* values, int64_t stride) {
  const vec3 turned = uslip_into_basis(basis, vector_at(values, stride));
  for (int c = 0; c < 3; ++c) {
    values[c * stride] = turned.e[c];
  }
}

static void turn_into_bases(const filling* job, double* values, int components) {
  for (int64_t node = 0; job->turns && components > 1 && node < job->nodes; ++node) {
    const uslip_basis basis = job->scratch->bases[node];
    double* own = values + node * components;
    if (components == 3) {
      turn(&basis, own, 1);
      continue;
    }
    for (int row = 0; row < 3; ++row) {
      turn(&basis, own + 3 * row, 1);
    }
    for (int column = 0; column < 3; ++column) {
      turn(&basis, own + column, 3);
    }
  }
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

/* Stores the scratch values, times a factor, from a channel on. */
static void store_channels(const filling* job, int channel, int components, double factor) {
  double* values = job->scratch->values;
  turn_into_bases(job, values, components);
  const double scale = scale_of(values, job->nodes * components);
  const double inverse = 1 / scale;
  const int stride = job->tracer->layout.channels;
  float* stored = job->brick->channels + channel;
  for (int64_t node = 0; node < job->nodes; ++node) {
    for (int c = 0; c < components; ++c) {
      stored[node * stride + c] = (float)(values[node * components + c] * inverse);
    }
  }
  for (int c = 0; c < components; ++c) {
    job->brick->scales[channel + c] = scale * factor;
  }
}

static uslip_status copy_channels(const filling* job, const uslip_input* source, int channel,
                                  int components, double factor) {
  USLIP_TRY(read_source(job, source, components, job->scratch->values));
  store_channels(job, channel, components, factor);
  return USLIP_OK;
}

/* The component along B of the source's vectors. `parallel` may be the scratch values. */
static uslip_status read_parallel(const filling* job, const uslip_input* source, double* parallel) {
  USLIP_TRY(read_source(job, source, 3, job->scratch->values));
  for (int64_t node = 0; node < job->nodes; ++node) {
    const vec3 field = vector_at(job->brick->field + 3 * node, 1);
    const vec3 unit = vec3_scale(field, 1 / vec3_length(field));
    parallel[node] = vec3_dot(vector_at(job->scratch->values + 3 * node, 1), unit);
  }
  return USLIP_OK;
}

static double strength_at(const filling* job, int64_t node) {
  return vec3_length(vector_at(job->brick->field + 3 * node, 1));
}

static uslip_status read_alpha(const filling* job, double* alpha) {
  const uslip_sources* sources = &job->tracer->sources;
  if (!sources->curl_b) {
    return read_source(job, sources->alpha, 1, alpha);
  }
  USLIP_TRY(read_parallel(job, sources->curl_b, alpha));
  for (int64_t node = 0; node < job->nodes; ++node) {
    alpha[node] /= strength_at(job, node);
  }
  return USLIP_OK;
}

static uslip_status fill_voltage(const filling* job, int channel) {
  const uslip_sources* sources = &job->tracer->sources;
  const uslip_unit_factors* factors = &job->tracer->factors;
  double* values = job->scratch->values;
  if (sources->non_ideal) {
    USLIP_TRY(read_parallel(job, sources->non_ideal, values));
    store_channels(job, channel, 1, factors->length);
    return USLIP_OK;
  }
  USLIP_TRY(read_alpha(job, job->scratch->alpha));
  if (sources->resistivity) {
    USLIP_TRY(read_source(job, sources->resistivity, 1, values));
  }
  for (int64_t node = 0; node < job->nodes; ++node) {
    const double current = job->scratch->alpha[node] * strength_at(job, node);
    values[node] = sources->resistivity ? values[node] * current : current;
  }
  store_channels(job, channel, 1, factors->length * factors->resistive_field);
  return USLIP_OK;
}

/* In the units in which the brick stores B. */
static uslip_status fill_gradient(const filling* job) {
  double* values = job->scratch->values;
  USLIP_TRY(read_source(job, job->tracer->sources.gradient, 9, values));
  for (int64_t node = 0; node < job->nodes; ++node) {
    const double strength = strength_at(job, node) / job->brick->field_scale;
    for (int i = 0; i < 9; ++i) {
      values[9 * node + i] *= strength;
    }
  }
  store_channels(job, 0, 9, 1 / job->tracer->size);
  return USLIP_OK;
}

/* Every factor is folded into the channels' scales, so integrals come out in their final units. */
static uslip_status fill_channels(const filling* job) {
  const uslip_tracer* tracer = job->tracer;
  const uslip_layout* layout = &tracer->layout;
  if (layout->gradient_channels > 0) {
    USLIP_TRY(fill_gradient(job));
  }
  for (int part = USLIP_PART_SLIP; part <= USLIP_PART_SLIP_ALPHA; ++part) {
    if (layout->first[part]) {
      USLIP_TRY(copy_channels(
          job, part == USLIP_PART_SLIP ? tracer->sources.sigma : tracer->sources.sigma_alpha,
          uslip_channel_of(layout, part), 3, tracer->factors.length));
    }
  }
  if (layout->first[USLIP_PART_TWIST]) {
    USLIP_TRY(read_alpha(job, job->scratch->values));
    store_channels(job, uslip_channel_of(layout, USLIP_PART_TWIST), 1, 1 / (4 * USLIP_PI));
  }
  if (layout->first[USLIP_PART_VOLTAGE]) {
    USLIP_TRY(fill_voltage(job, uslip_channel_of(layout, USLIP_PART_VOLTAGE)));
  }
  return USLIP_OK;
}

static uslip_status fill(const filling* job) {
  uslip_brick* brick = job->brick;
  if (job->tracer->sources.points) {
    USLIP_TRY(read_source(job, job->tracer->sources.points, 3, brick->points));
  }
  if (job->turns) {
    find_bases(job);
  }
  USLIP_TRY(read_source(job, job->tracer->domain->b, 3, brick->field));
  brick->field_scale = scale_of(brick->field, 3 * job->nodes);
  USLIP_TRY(fill_channels(job));
  turn_into_bases(job, brick->field, 3);
  const double inverse = 1 / brick->field_scale;
  for (int64_t i = 0; i < 3 * job->nodes; ++i) {
    brick->field[i] *= inverse;
  }
  return USLIP_OK;
}

static uslip_brick* make_brick(uslip_reader* reader, const uslip_chart* chart, int64_t number) {
  filling job = {.context = reader->context,
                 .tracer = reader->tracer,
                 .scratch = reader->scratch,
                 .block = chart->block,
                 .turns = uslip_azimuth_of(reader->tracer->domain->geometry) >= 0};
  uslip_brick_window(chart, number, job.window);
  job.nodes = uslip_range_length(job.window[0]) * uslip_range_length(job.window[1]) *
              uslip_range_length(job.window[2]);
  job.brick = new_brick(reader->context, reader->tracer, job.nodes);
  reader->status = job.brick ? fill(&job) : USLIP_OUT_OF_MEMORY;
  return reader->status == USLIP_OK ? job.brick : NULL;
}

const uslip_brick* uslip_fetch_brick(uslip_reader* reader, const uslip_chart* chart,
                                     int64_t number) {
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): a mark, never followed. */
  uslip_brick* const in_progress = (uslip_brick*)(uintptr_t)USLIP_BRICK_IN_PROGRESS;
  while (reader->status == USLIP_OK) {
    uslip_brick* brick = NULL;
    if (atomic_compare_exchange_strong(&chart->bricks[number], &brick, in_progress)) {
      brick = make_brick(reader, chart, number);
      atomic_store(&chart->bricks[number], brick);
      return brick;
    }
    if (brick != in_progress) {
      return brick;
    }
    sched_yield();
  }
  return NULL;
}
