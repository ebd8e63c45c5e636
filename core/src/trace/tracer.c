#include "trace/tracer.h"

#include "base/status.h"
#include "slippage/line_tables.h"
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
  uslip_sources* to = &tracer->sources;
  if (tracer->domain->geometry == USLIP_CURVILINEAR) {
    const uslip_grid* grids = tracer->domain->grids;
    USLIP_TRY(list_source(context, tracer, "points", &grids->points, sizeof *grids, &to->points));
  }
  if (!arrays) {
    return USLIP_OK;
  }
  const size_t stride = sizeof *arrays;
  USLIP_TRY(list_source(context, tracer, "Sigma", &arrays->sigma, stride, &to->sigma));
  USLIP_TRY(
      list_source(context, tracer, "SigmaAlpha", &arrays->sigma_alpha, stride, &to->sigma_alpha));
  USLIP_TRY(list_source(context, tracer, "a resistivity", &arrays->resistivity, stride,
                        &to->resistivity));
  USLIP_TRY(list_source(context, tracer, "a curl of B", &arrays->curl_b, stride, &to->curl_b));
  return list_source(context, tracer, "a non-ideal term", &arrays->non_ideal, stride,
                     &to->non_ideal);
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

static uslip_status set_up(uslip_context* context, uslip_tracer* tracer,
                           const uslip_tracer_arrays* arrays, const uslip_units* units) {
  const uslip_domain* domain = tracer->domain;
  if (domain->local_count != domain->block_count) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Tracing needs the whole domain in one process. Gather its blocks first.");
  }
  const uslip_units default_units = uslip_default_units();
  USLIP_TRY(uslip_units_factors(context, units ? units : &default_units, &tracer->factors));
  USLIP_TRY(list_sources(context, tracer, arrays));
  measure(tracer);
  find_walls(tracer);
  tracer->charts =
      uslip_pool_take(context, &tracer->pool, domain->block_count, sizeof *tracer->charts);
  USLIP_NEED(tracer->charts);
  for (int64_t block = 0; block < domain->block_count; ++block) {
    USLIP_TRY(uslip_chart_create(context, &tracer->pool, domain, block, tracer->size,
                                 &tracer->charts[block]));
  }
  for (int c = 0; c < 3; ++c) {
    tracer->even[c] = true;
    for (int64_t block = 0; block < domain->block_count; ++block) {
      tracer->even[c] = tracer->even[c] && tracer->charts[block].rulers[c].even;
    }
  }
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
    uslip_pool_release(&tracer->pool);
  }
}

/* One allocation for all blocks. */
static uslip_status make_table(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                               int components, uslip_type type, uslip_input** table) {
  int64_t samples = 0;
  for (int64_t block = 0; block < domain->block_count; ++block) {
    samples += uslip_grid_samples(&domain->grids[block]);
  }
  const size_t sample_bytes = components * uslip_type_size(type);
  USLIP_TRY(uslip_require_memory(context, (double)samples * (double)sample_bytes,
                                 "A table of the field's derivatives"));
  *table = uslip_pool_take(context, pool, domain->block_count, sizeof **table);
  USLIP_NEED(*table);
  char* values = uslip_pool_take(context, pool, samples, sample_bytes);
  USLIP_NEED(values);
  for (int64_t block = 0; block < domain->block_count; ++block) {
    (*table)[block] = (uslip_input){values, type};
    values += uslip_grid_samples(&domain->grids[block]) * sample_bytes;
  }
  return USLIP_OK;
}

static uslip_output writable(const uslip_input* table, int64_t block) {
  return table ? (uslip_output){(void*)table[block].data, table[block].type} : (uslip_output){0};
}

/* The tracer takes up the tables only once they are complete. */
static uslip_status compute_tables(uslip_context* context, uslip_tracer* tracer, bool gradient,
                                   bool alpha) {
  const uslip_domain* domain = tracer->domain;
  uslip_sources made = {0};
  if (gradient) {
    USLIP_TRY(make_table(context, &tracer->pool, domain, 9, USLIP_FLOAT32, &made.gradient));
  }
  if (alpha) {
    USLIP_TRY(make_table(context, &tracer->pool, domain, 1, USLIP_FLOAT64, &made.alpha));
  }
  uslip_line_tables* tables =
      uslip_pool_take(context, &tracer->pool, domain->block_count, sizeof *tables);
  USLIP_NEED(tables);
  for (int64_t block = 0; block < domain->block_count; ++block) {
    tables[block] = (uslip_line_tables){.relative_gradient = writable(made.gradient, block),
                                        .alpha = writable(made.alpha, block)};
  }
  USLIP_TRY(uslip_compute_line_tables(context, domain, tracer->size, tables));
  tracer->sources.gradient = gradient ? made.gradient : tracer->sources.gradient;
  tracer->sources.alpha = alpha ? made.alpha : tracer->sources.alpha;
  return USLIP_OK;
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
  const uslip_sources* sources = &tracer->sources;
  if ((wanted[USLIP_PART_SLIP] && !sources->sigma) ||
      (wanted[USLIP_PART_SLIP_ALPHA] && !sources->sigma_alpha)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The slip along a line needs the slippage rate. Compute that first, and give "
                      "it to the tracer.");
  }
  const uslip_layout layout = uslip_lay_out(wanted);
  if (memcmp(&layout, &tracer->layout, sizeof layout) != 0) {
    discard_bricks(tracer);
    tracer->layout = layout;
  }
  const bool gradient = layout.gradient_channels > 0 && !sources->gradient;
  const bool uses_alpha =
      wanted[USLIP_PART_TWIST] || (wanted[USLIP_PART_VOLTAGE] && !sources->non_ideal);
  const bool alpha = uses_alpha && !sources->curl_b && !sources->alpha;
  return gradient || alpha ? compute_tables(context, tracer, gradient, alpha) : USLIP_OK;
}
