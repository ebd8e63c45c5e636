#include "trace/tracer.h"

#include "base/status.h"
#include "stencil/gradient.h"
#include "trace/walk.h"

#include <string.h>

uslip_trace_limits uslip_default_trace_limits(void) {
  return (uslip_trace_limits){.tolerance = 1e-3, .maximum_length = 0, .maximum_steps = 100000};
}

/* Picks one member out of each block's arrays. */
static uslip_status list_source(uslip_context* context, uslip_tracer* tracer, const char* name,
                                const uslip_input* first, size_t stride, uslip_input** list) {
  const int64_t count = tracer->domain->block_count;
  uslip_input* items = uslip_pool_take(context, &tracer->pool, count, sizeof *items);
  USLIP_NEED(items);
  for (int64_t block = 0; block < count; ++block) {
    memcpy(&items[block], (const char*)first + block * stride, sizeof *items);
    if (!items[block].data != !first->data) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "Only some blocks have %s. Give it for all of them or for none.", name);
    }
  }
  *list = first->data ? items : NULL;
  return USLIP_OK;
}

static uslip_status list_sources(uslip_context* context, uslip_tracer* tracer,
                                 const uslip_tracer_arrays* arrays) {
  if (!arrays) {
    return USLIP_OK;
  }
  const struct {
    const char* name;
    const uslip_input* first;
  } given[USLIP_HELD_COUNT] = {[USLIP_HELD_SIGMA] = {"Sigma", &arrays->sigma},
                               [USLIP_HELD_SIGMA_ALPHA] = {"SigmaAlpha", &arrays->sigma_alpha},
                               [USLIP_HELD_CURL] = {"a curl of B", &arrays->curl_b},
                               [USLIP_HELD_RESISTIVITY] = {"a resistivity", &arrays->resistivity},
                               [USLIP_HELD_NON_IDEAL] = {"a non-ideal term", &arrays->non_ideal}};
  for (int held = USLIP_HELD_SIGMA; held < USLIP_HELD_COUNT; ++held) {
    USLIP_TRY(list_source(context, tracer, given[held].name, given[held].first, sizeof *arrays,
                          &tracer->sources[held]));
  }
  return USLIP_OK;
}

/* The diagonal of a box round the samples; on a curved lattice, round all that they sweep out. */
static void measure(uslip_tracer* tracer) {
  const uslip_domain* domain = tracer->domain;
  vec3 low = {{domain->low[0], domain->low[1], domain->low[2]}};
  vec3 high = {{domain->high[0], domain->high[1], domain->high[2]}};
  tracer->anchor = uslip_position_at(domain->geometry, low);
  const double across = 2 * high.e[0];
  if (domain->geometry == USLIP_CURVILINEAR) {
    tracer->anchor = vec3_get(domain->grids[0].points, 0);
    low = high = tracer->anchor;
    for (int64_t block = 0; block < domain->block_count; ++block) {
      const uslip_grid* grid = &domain->grids[block];
      for (int64_t sample = 0; sample < uslip_grid_samples(grid); ++sample) {
        uslip_widen_box(&low, &high, vec3_get(grid->points, sample));
      }
    }
  }
  const vec3 sides = vec3_subtract(high, low);
  const double size =
      vec3_length(domain->geometry == USLIP_SPHERICAL     ? (vec3){{across, across, across}}
                  : domain->geometry == USLIP_CYLINDRICAL ? (vec3){{across, across, sides.e[2]}}
                                                          : sides);
  tracer->size = size > 0 ? size : 1; /* a single sample has no scale */
}

static void find_walls(uslip_tracer* tracer) {
  const uslip_domain* domain = tracer->domain;
  for (int c = 0; c < 3; ++c) {
    tracer->walls[c][0] = uslip_has_wall(domain, c, 0) ? domain->low[c] : -INFINITY;
    tracer->walls[c][1] = uslip_has_wall(domain, c, 1) ? domain->high[c] : INFINITY;
  }
  const int azimuth = uslip_azimuth_of(domain->geometry);
  tracer->middle_phi = azimuth < 0 ? 0 : (domain->low[azimuth] + domain->high[azimuth]) / 2;
  tracer->middle_turn[0] = cos(tracer->middle_phi);
  tracer->middle_turn[1] = sin(tracer->middle_phi);
}

static uslip_status make_charts(uslip_context* context, uslip_tracer* tracer) {
  const uslip_domain* domain = tracer->domain;
  tracer->charts =
      uslip_pool_take(context, &tracer->pool, domain->block_count, sizeof *tracer->charts);
  USLIP_NEED(tracer->charts);
  const bool reaches = uslip_has_cells_between_blocks(domain);
  tracer->even[0] = tracer->even[1] = tracer->even[2] = true;
  for (int64_t block = 0; block < domain->block_count; ++block) {
    uslip_chart* chart = &tracer->charts[block];
    USLIP_TRY(
        uslip_chart_create(context, &tracer->pool, domain, block, tracer->size, reaches, chart));
    for (int c = 0; c < 3; ++c) {
      tracer->even[c] = tracer->even[c] && chart->rulers[c].even;
    }
  }
  return USLIP_OK;
}

static uslip_status set_up(uslip_context* context, uslip_tracer* tracer,
                           const uslip_tracer_arrays* arrays, const uslip_units* units) {
  const uslip_domain* domain = tracer->domain;
  if (domain->local_count != domain->block_count) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Tracing needs the whole domain in one process. Gather its blocks first.");
  }
  USLIP_TRY(uslip_require_field(context, domain));
  const uslip_units default_units = uslip_default_units();
  USLIP_TRY(uslip_units_factors(context, units ? units : &default_units, &tracer->factors));
  USLIP_TRY(list_sources(context, tracer, arrays));
  measure(tracer);
  find_walls(tracer);
  USLIP_TRY(make_charts(context, tracer));
  return domain->geometry == USLIP_CURVILINEAR ? uslip_place_landmarks(context, tracer) : USLIP_OK;
}

uslip_status uslip_tracer_create(uslip_context* context, const uslip_domain* domain,
                                 const uslip_tracer_arrays* arrays, const uslip_units* units,
                                 uslip_tracer** tracer) {
  *tracer = NULL;
  uslip_pool pool = {0};
  uslip_tracer* made = uslip_pool_take(context, &pool, 1, sizeof *made);
  USLIP_NEED(made);
  *made = (uslip_tracer){
      .pool = pool, .domain = domain, .store = {.subject = "The next part of the tracer's tables"}};
  const uslip_status status = set_up(context, made, arrays, units);
  if (status == USLIP_OK) {
    *tracer = made;
  } else {
    uslip_tracer_destroy(made);
  }
  return status;
}

void uslip_tracer_destroy(uslip_tracer* tracer) {
  if (tracer) {
    uslip_store_empty(&tracer->store);
    uslip_pool_release(&tracer->table_pool);
    uslip_pool_release(&tracer->pool);
  }
}

static uslip_status fill_gradient_table(uslip_context* context, uslip_tracer* tracer) {
  const uslip_domain* domain = tracer->domain;
  uslip_pool* pool = &tracer->table_pool;
  int64_t samples = 0;
  for (int64_t block = 0; block < domain->block_count; ++block) {
    samples += uslip_grid_samples(&domain->grids[block]);
  }
  USLIP_TRY(uslip_require_memory(context, 9 * sizeof(float) * (double)samples,
                                 "The table of the field's gradient"));
  float* values = uslip_pool_take(context, pool, samples, 9 * sizeof *values);
  USLIP_NEED(values);
  uslip_input* to_read = uslip_pool_take(context, pool, domain->block_count, sizeof *to_read);
  USLIP_NEED(to_read);
  uslip_output* to_write = uslip_pool_take(context, pool, domain->block_count, sizeof *to_write);
  USLIP_NEED(to_write);
  for (int64_t block = 0; block < domain->block_count; ++block) {
    to_read[block] = (uslip_input){values, USLIP_FLOAT32};
    to_write[block] = (uslip_output){values, USLIP_FLOAT32};
    values += 9 * uslip_grid_samples(&domain->grids[block]);
  }
  USLIP_TRY(uslip_compute_relative_gradient(context, domain, tracer->size, to_write));
  tracer->sources[USLIP_HELD_GRADIENT] = to_read;
  return USLIP_OK;
}

static void lay_out_state(const bool wanted[USLIP_PART_COUNT], uslip_layout* layout) {
  layout->state_size = 3;
  for (int part = 0; part < USLIP_PART_COUNT; ++part) {
    if (part == USLIP_PART_SLIP) {
      layout->first_integral = layout->state_size;
    }
    layout->first[part] = wanted[part] ? layout->state_size : 0;
    layout->state_size += wanted[part] ? uslip_part_size(part) : 0;
  }
}

static uslip_layout lay_out(const uslip_tracer* tracer, const bool wanted[USLIP_PART_COUNT]) {
  uslip_layout layout = {0};
  lay_out_state(wanted, &layout);
  uslip_input* const* sources = tracer->sources;
  const bool resistive = wanted[USLIP_PART_VOLTAGE] && !sources[USLIP_HELD_NON_IDEAL];
  const bool curl = wanted[USLIP_PART_TWIST] || resistive;
  const int angles = uslip_max(0, uslip_azimuth_of(tracer->domain->geometry));
  int* components = layout.components;
  components[USLIP_HELD_GRADIENT] =
      9 * (layout.first_integral > 3 || (curl && !sources[USLIP_HELD_CURL]));
  components[USLIP_HELD_BENDS] = 3 * angles;
  components[USLIP_HELD_SIGMA] = 3 * wanted[USLIP_PART_SLIP];
  components[USLIP_HELD_SIGMA_ALPHA] = 3 * wanted[USLIP_PART_SLIP_ALPHA];
  components[USLIP_HELD_CURL] = 3 * (curl && sources[USLIP_HELD_CURL]);
  components[USLIP_HELD_RESISTIVITY] = resistive && sources[USLIP_HELD_RESISTIVITY];
  components[USLIP_HELD_NON_IDEAL] = 3 * (wanted[USLIP_PART_VOLTAGE] && !resistive);
  for (int held = 0; held < USLIP_HELD_COUNT; ++held) {
    layout.channel[held] = layout.channels;
    layout.channels += components[held];
  }
  return layout;
}

static void discard_bricks(uslip_tracer* tracer) {
  for (int64_t block = 0; block < tracer->domain->block_count; ++block) {
    const uslip_chart* chart = &tracer->charts[block];
    for (int64_t brick = 0; brick < chart->brick_count; ++brick) {
      chart->bricks[brick] = NULL;
    }
  }
  uslip_store_empty(&tracer->store);
}

uslip_status uslip_tracer_prepare(uslip_context* context, uslip_tracer* tracer,
                                  const bool wanted[USLIP_PART_COUNT]) {
  uslip_input* const* sources = tracer->sources;
  if ((wanted[USLIP_PART_SLIP] && !sources[USLIP_HELD_SIGMA]) ||
      (wanted[USLIP_PART_SLIP_ALPHA] && !sources[USLIP_HELD_SIGMA_ALPHA])) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The slip along a line needs the slippage rate. Compute that first, and give "
                      "it to the tracer.");
  }
  const uslip_layout layout = lay_out(tracer, wanted);
  if (memcmp(layout.components, tracer->layout.components, sizeof layout.components) != 0) {
    discard_bricks(tracer);
  }
  tracer->layout = layout;
  if (sources[USLIP_HELD_GRADIENT] || !layout.components[USLIP_HELD_GRADIENT]) {
    return USLIP_OK;
  }
  const uslip_status status = fill_gradient_table(context, tracer);
  if (status != USLIP_OK) {
    uslip_pool_release(&tracer->table_pool);
  }
  return status;
}
